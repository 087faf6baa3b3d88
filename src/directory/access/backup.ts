import type { BackupEntry, StoredToken } from '../../formats/backup/entries.js';
import { quote } from '../../model/errors.js';
import type { Reader, Writer } from '../../store/repository.js';
import { tieSetting } from './caller.js';
import { isGuarded, storedTokens, storeToken } from './tokens.js';

export async function* accessEntries(reader: Reader): AsyncGenerator<BackupEntry> {
  if (await isGuarded(reader)) yield { guarded: true };
  for (const token of await storedTokens(reader)) {
    const [tie] = token.user ? await reader.settings([tieSetting(token.user.id)]) : [];
    yield { token: { ...token, isTied: token.user && tie === token.user.tie } };
  }
}

/** Returns a function that restores one token. Those that the store has already stay: one is doing the restore. */
export async function tokenRestorer(
  writer: Writer,
  warn: (message: string) => void,
): Promise<(token: StoredToken & { readonly isTied?: boolean }) => Promise<void>> {
  const hashes = new Map((await storedTokens(writer)).map(({ name, hash }) => [name, hash]));
  return async (token) => {
    if ((hashes.get(token.name) ?? token.hash) !== token.hash)
      return warn(`The store has a token ${quote(token.name)} already, so the backup's one of that name is left out.`);
    hashes.set(token.name, token.hash);
    await storeToken(writer, token);
    if (token.user && token.isTied === true) await writer.setSetting(tieSetting(token.user.id), token.user.tie);
  };
}
