import type { Key } from '../../model/item/item.js';
import type { Reader, Writer } from '../../store/repository.js';

// A user who is replaced keeps their id, but may now be another person, who must not inherit the tokens or the history
// of the first. So the store records each user's last replacement, as a key drawn at that moment. Keys rise, and a
// transaction's id holds one, so that key tells which transactions came later.

const REPLACED = 'replaced/';

/** 0 for a user who was never replaced. */
export async function replacedAt(reader: Reader, user: Key): Promise<Key> {
  return Number((await reader.settings([REPLACED + user]))[0] ?? 0);
}

/** Without a `key`, it forgets the replacement. */
export async function setReplacedAt(writer: Writer, user: Key, key: Key | undefined): Promise<void> {
  await writer.setSetting(REPLACED + user, key?.toString());
}

export async function replacements(reader: Reader): Promise<{ user: Key; key: Key }[]> {
  const settings = await reader.settingsUnder(REPLACED);
  return settings.map(({ name, value }) => ({ user: Number(name.slice(REPLACED.length)), key: Number(value) }));
}
