import type { Item, Key } from '../model/item/item.js';
import type { Row } from '../store/repository.js';

/** Text that databases are apt to change, compare or order in a way of their own. */
export const ODD_TEXT = ' \'Zoë\' "Z\u0327" \\ 100% a_b\r\n\t山田😀 ';

export function item(key: Key, parent: Key | undefined, kind: Item['kind'], type: string, name: string): Item {
  const history = { version: 1, createdAt: 1_900_000_000_001, updatedAt: 1_900_000_000_002 };
  return { key, id: `id${key}`, kind, type, name, parent, position: key, ...history, given: {}, derived: {} };
}

export function userRow(key: Key, name: string, given: Item['given'] = {}): Row {
  return { item: { ...item(key, 2, 'role', 'user', name), user: key, given }, listing: { sortKey: name, words: ' w' } };
}

/** The root, `users`, the group `team` with key 3, and the users ada and bo with the keys 4 and 5. */
export const TREE: readonly Row[] = [
  { item: item(1, undefined, 'directory', 'directory', 'directory') },
  { item: item(2, 1, 'collection', 'people', 'users') },
  { item: item(3, 1, 'collection', 'people', 'team') },
  userRow(4, 'ada', { externalId: 'A1' }),
  userRow(5, 'bo'),
];
