import type { AccessEntry } from '../../formats/backup/entries.js';
import { quote } from '../../model/errors.js';
import type { Reader, Writer } from '../../store/repository.js';
import { replacements, setReplacedAt } from '../access/replacements.js';
import { isGuarded, markGuarded, storedTokens, storeToken } from '../access/tokens.js';

export async function* accessEntries(reader: Reader): AsyncGenerator<AccessEntry> {
  if (await isGuarded(reader)) yield { guarded: true };
  for (const token of await storedTokens(reader)) yield { token };
  for (const replaced of await replacements(reader)) yield { replaced };
}

/** Returns a function that restores one entry. The tokens that the store has already stay: one is doing the restore. */
export async function accessRestorer(
  writer: Writer,
  warn: (message: string) => void,
): Promise<(entry: AccessEntry) => Promise<void>> {
  const hashes = new Map((await storedTokens(writer)).map(({ name, hash }) => [name, hash]));
  for (const { user } of await replacements(writer)) await setReplacedAt(writer, user, undefined);
  return async (entry) => {
    if ('guarded' in entry) return markGuarded(writer);
    if ('replaced' in entry) {
      await writer.skipKeys(entry.replaced.key);
      return setReplacedAt(writer, entry.replaced.user, entry.replaced.key);
    }
    const { name, hash } = entry.token;
    if ((hashes.get(name) ?? hash) !== hash)
      return warn(`The store has a token ${quote(name)} already, so the backup's one of that name is left out.`);
    hashes.set(name, hash);
    await storeToken(writer, entry.token);
  };
}
