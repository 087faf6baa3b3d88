import { createHash, randomBytes } from 'node:crypto';
import { type StoredToken, tokenOf } from '../../formats/backup/entries.js';
import type { Reader, Writer } from '../../store/repository.js';
import type { Caller } from './caller.js';

/** Lets secret scanners, and the server, tell a token from a JWT. */
export const TOKEN_PREFIX = 'rolebook_';
const TOKENS = 'token/';
/** This setting is written with the first token and never cleared, so revoking every token does not open the store. */
const GUARDED = 'guarded';

/** A new token's text, and the hash by which the store knows it. */
export function newToken(): [token: string, hash: string] {
  const token = TOKEN_PREFIX + randomBytes(32).toString('base64url');
  return [token, hashOf(token)];
}

/** Undefined if the token is unknown, revoked or expired. It reads the store each time. */
export async function callerOfToken(reader: Reader, token: string): Promise<Caller | undefined> {
  const [text] = await reader.settings([TOKENS + hashOf(token)]);
  if (text === undefined) return undefined;
  const stored: StoredToken = JSON.parse(text);
  return Date.now() < (stored.expiresAt ?? Infinity) ? callerOf(stored) : undefined;
}

export function callerOf({ name, scope, user, hash }: StoredToken): Caller {
  return { name, scope, user, confined: user !== undefined, tokenHash: hash };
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
