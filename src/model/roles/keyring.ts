import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { RolebookError } from '../errors.js';

export const KEY_VARIABLE = 'ROLEBOOK_SECRET_KEY';
const HOW_TO_SET = `set ${KEY_VARIABLE} in the server's environment to 32 random bytes, such as from "openssl rand -base64 32"`;

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const SEALED_PREFIX = 'sealed1:';

export function isSealed(text: unknown): text is string {
  return typeof text === 'string' && text.startsWith(SEALED_PREFIX) && !/[^\w-]/.test(text.slice(SEALED_PREFIX.length));
}

/** Encrypts (seals) secrets with the first key, and decrypts them with any, so that keys can be rotated. */
export class Keyring {
  readonly #keys: readonly Buffer[];

  /** `keys` are separated by commas. Each is 32 bytes in base64 or hex. */
  constructor(keys = '') {
    this.#keys = keys.trim() === '' ? [] : keys.split(',').map((key) => parseKey(key.trim()));
  }

  /** Returns `before` if that is the same text under the first key, so that the write changes nothing. */
  seal(field: string, text: string, before?: string): string {
    const [key] = this.#keys;
    if (!key) {
      const message = `Cannot set a ${field}, since there is no key to seal it with: ${HOW_TO_SET}.`;
      throw new RolebookError('BAD_USER_INPUT', message, { field });
    }
    if (before !== undefined && openWith(key, field, before) === text) return before;
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(field));
    const body = Buffer.concat([cipher.update(text), cipher.final()]);
    return SEALED_PREFIX + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url');
  }

  open(field: string, sealed: string): string {
    for (const key of this.#keys) {
      const text = openWith(key, field, sealed);
      if (text !== undefined) return text;
    }
    const message = `Cannot read this ${field}: the server lacks the key that sealed it. Add that key to ${KEY_VARIABLE}.`;
    throw new RolebookError('BAD_USER_INPUT', message, { field });
  }
}

/** Undefined if the text was sealed with another key. */
function openWith(key: Buffer, field: string, sealed: string): string | undefined {
  const bytes = Buffer.from(sealed.slice(SEALED_PREFIX.length), 'base64url');
  const bodyStart = NONCE_BYTES + TAG_BYTES;
  try {
    const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES), { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(field)).setAuthTag(bytes.subarray(NONCE_BYTES, bodyStart));
    return Buffer.concat([decipher.update(bytes.subarray(bodyStart)), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

function parseKey(typed: string): Buffer {
  if (/^[0-9a-f]{64}$/i.test(typed)) return Buffer.from(typed, 'hex');
  if (/^[\w+/-]{43}=?$/.test(typed)) return Buffer.from(typed, 'base64');
  throw new RolebookError('BAD_USER_INPUT', `A key is not 32 bytes in base64 or hex: ${HOW_TO_SET}.`);
}
