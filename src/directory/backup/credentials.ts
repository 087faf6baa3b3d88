import type { AccessEntry } from '../../formats/backup/entries.js';
import { quote } from '../../model/errors.js';
import type { Reader, Writer } from '../../store/repository.js';
import { accessChanges, storeAccessChange } from '../access/audit.js';
import { checkStoredPolicy } from '../access/policy/parse.js';
import { POLICY_SETTING, readPolicy } from '../access/policy/policy.js';
import { replacements, setReplacedAt } from '../access/replacements.js';
import { needsCredentials, requireCredentials, storedTokens, storeToken } from '../access/tokens.js';

export async function* accessEntries(reader: Reader): AsyncGenerator<AccessEntry> {
  if (await needsCredentials(reader)) yield { guarded: true };
  for (const token of await storedTokens(reader)) yield { token };
  for (const replaced of await replacements(reader)) yield { replaced };
  const policy = await readPolicy(reader);
  if (policy) yield { policy: JSON.stringify(policy.stored) };
  for (const accessChange of await accessChanges(reader)) yield { accessChange };
}

/** Returns a function that restores one entry. The store's own tokens stay, since the caller is using one of them. */
export async function accessRestorer(
  writer: Writer,
  warn: (message: string) => void,
): Promise<(entry: AccessEntry) => Promise<void>> {
  const hashes = new Map((await storedTokens(writer)).map(({ name, hash }) => [name, hash]));
  for (const { user } of await replacements(writer)) await setReplacedAt(writer, user, undefined);
  return async (entry) => {
    if ('guarded' in entry) return requireCredentials(writer);
    if ('policy' in entry) return writer.setSetting(POLICY_SETTING, checkStoredPolicy(entry.policy));
    if ('accessChange' in entry) {
      await writer.skipKeys(entry.accessChange.key);
      return storeAccessChange(writer, entry.accessChange);
    }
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
