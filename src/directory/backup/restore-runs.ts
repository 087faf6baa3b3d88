import type { NumberedBackupEntry } from '../../formats/backup/entries.js';
import { isUser, type Key } from '../../model/item/item.js';

const MAX_RUN_LENGTH = 1000;
const MAX_CHARACTERS = 8_000_000;

/**
 * Groups consecutive entries that can be restored together: users with what they own, links, or one other entry.
 * A backup lists a page of users, and then all that they own.
 */
export async function* runsOf(entries: AsyncIterable<NumberedBackupEntry>): AsyncGenerator<NumberedBackupEntry[]> {
  const run: NumberedBackupEntry[] = [];
  const owners = new Set<Key | undefined>();
  let characters = 0;
  const isOwned = (entry: NumberedBackupEntry): boolean => 'item' in entry && owners.has(entry.item.parent);
  try {
    for await (const entry of entries) {
      const last = run.at(-1);
      const continuesRun = last && (isOwned(entry) || (areOfOneKind(last, entry) && run.length < MAX_RUN_LENGTH));
      if (last && (!continuesRun || characters > MAX_CHARACTERS)) {
        yield run.splice(0);
        owners.clear();
        characters = 0;
      }
      if ('item' in entry && (isUser(entry.item) || isOwned(entry))) owners.add(entry.item.key);
      characters += entry.length;
      run.push(entry);
    }
  } catch (error) {
    // Restore what was read first, so that a fault in an earlier line is the one reported.
    yield run;
    throw error;
  }
  yield run;
}

function areOfOneKind(left: NumberedBackupEntry, right: NumberedBackupEntry): boolean {
  return [left, right].every((entry) => 'link' in entry) || [left, right].every(isUserEntry);
}

export function isUserEntry(entry: NumberedBackupEntry | undefined): boolean {
  return entry !== undefined && 'item' in entry && isUser(entry.item);
}
