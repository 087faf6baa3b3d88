import { createHash, randomBytes } from 'node:crypto';
import { type StoredToken, tokenOf } from '../../formats/backup/entries.js';
import { quote, RolebookError } from '../../model/errors.js';
import { USERS_KEY } from '../../model/item/item.js';
import { nameFault, normaliseName } from '../../model/item/names.js';
import type { Scope } from '../../model/scope.js';
import { compareText } from '../../model/text.js';
import type { Reader, Repository, Writer } from '../../store/repository.js';
import { boundUserOf, type Caller } from './caller.js';
import { replacedAt } from './replacements.js';
import { checkScope } from './rights.js';

interface TokenInput {
  readonly name: string;
  readonly scope: Scope;
  /** The name of the user to bind it to. */
  readonly user?: string;
  /** Milliseconds since 1970. */
  readonly expiresAt?: number;
}

export interface TokenInfo extends Omit<TokenInput, 'user'> {
  readonly createdAt: number;
  /** Null if the user it was bound to was removed or replaced. */
  readonly user?: string | null;
}

/** Lets secret scanners, and the server, tell a token from a JWT. */
export const TOKEN_PREFIX = 'rolebook_';
const TOKENS = 'token/';
/** This setting is written with the first token and never cleared, so revoking every token does not open the store. */
const GUARDED = 'guarded';

/** The store's bearer tokens. Only their hashes are kept. */
export class Tokens {
  constructor(
    private readonly repository: Repository,
    private readonly caller: Caller,
  ) {}

  /** Returns the token's text, which cannot be read again later. */
  async create({ name: typed, scope, user, expiresAt }: TokenInput): Promise<string> {
    checkScope(this.caller, 'admin', 'create a token');
    const name = normaliseName(typed);
    const fault = name === '' ? 'it is blank' : nameFault(name);
    if (fault) throw new RolebookError('BAD_USER_INPUT', `Cannot call a token ${quote(typed)}: ${fault}.`);
    const token = TOKEN_PREFIX + randomBytes(32).toString('base64url');
    await this.repository.write(async (writer) => {
      if ((await storedTokens(writer)).some((other) => other.name === name)) {
        throw new RolebookError(
          'NAME_TAKEN',
          `There is a token ${quote(name)} already. Revoke it, or pick another name.`,
        );
      }
      const binding = user === undefined ? undefined : await bind(writer, user);
      await storeToken(writer, { hash: hashOf(token), name, scope, user: binding, createdAt: Date.now(), expiresAt });
    });
    return token;
  }

  async list(): Promise<TokenInfo[]> {
    checkScope(this.caller, 'admin', 'list tokens');
    const tokens = (await storedTokens(this.repository)).sort((left, right) => compareText(left.name, right.name));
    const infos: TokenInfo[] = [];
    for (const { name, scope, user, createdAt, expiresAt } of tokens) {
      const bound = user && ((await boundUserOf(this.repository, { scope, user }))?.name ?? null);
      infos.push({ name, scope, user: bound, createdAt, expiresAt });
    }
    return infos;
  }

  async revoke(name: string): Promise<void> {
    checkScope(this.caller, 'admin', 'revoke a token');
    await this.repository.write(async (writer) => {
      if (await revokeTokens(writer, (token) => token.name === normaliseName(name))) return;
      throw new RolebookError('NOT_FOUND', `There is no token ${quote(name)}. "rolebook token list" shows them.`);
    });
  }
}

/** Undefined if the token is unknown, revoked or expired. It reads the store each time. */
export async function callerOfToken(reader: Reader, token: string): Promise<Caller | undefined> {
  const [text] = await reader.settings([TOKENS + hashOf(token)]);
  if (text === undefined) return undefined;
  const { name, scope, user, expiresAt = Infinity }: StoredToken = JSON.parse(text);
  return Date.now() < expiresAt ? { name, scope, user, confined: user !== undefined } : undefined;
}

export async function needsCredentials(reader: Reader): Promise<boolean> {
  return (await reader.settings([GUARDED]))[0] !== undefined;
}

export async function requireCredentials(writer: Writer): Promise<void> {
  await writer.setSetting(GUARDED, 'true');
}

export async function storedTokens(reader: Reader): Promise<StoredToken[]> {
  return (await reader.settingsUnder(TOKENS)).map(({ value }) => JSON.parse(value));
}

export async function storeToken(writer: Writer, token: StoredToken): Promise<void> {
  await writer.setSetting(TOKENS + token.hash, JSON.stringify(tokenOf(token)));
  await requireCredentials(writer);
}

/** Returns whether any token matched. */
export async function revokeTokens(writer: Writer, matches: (token: StoredToken) => boolean): Promise<boolean> {
  const tokens = (await storedTokens(writer)).filter(matches);
  for (const { hash } of tokens) await writer.setSetting(TOKENS + hash, undefined);
  return tokens.length > 0;
}

/** A token has 256 random bits, so a quick hash is as safe as a slow one. */
function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

async function bind(writer: Writer, userName: string): Promise<StoredToken['user']> {
  const [user] = await writer.children([{ parent: USERS_KEY, name: normaliseName(userName) }]);
  if (user?.kind !== 'role') {
    throw new RolebookError(
      'NOT_FOUND',
      `There is no user ${quote(userName)} to bind the token to. Check the spelling.`,
    );
  }
  return { id: user.id, replacedAt: await replacedAt(writer, user.key) };
}
