// What merges and marks of distinct people leave among a user's keys by source.
import type { Item } from '../item/item.js';
import { sourceKeysOf } from './source-keys.js';

/** The id of a user who was merged into this one. */
export const MERGED_ID = '~merged-id';
/** Their name. */
export const MERGED_NAME = '~merged-name';
/** A key of theirs. The user also has it under its own source, and this says that no write may use it. */
export const MERGED_KEY = '~merged-key';
/** A random mark. Users who have the same one are different people. */
export const DISTINCT = '~distinct';

export function valuesFrom(user: Pick<Item, 'given'>, source: string): string[] {
  return sourceKeysOf(user).flatMap((key) => (key.source === source ? key.value : []));
}

/** Whether the user has this key only through a merge. */
export function isMergedKey(user: Item, value: string): boolean {
  return user.given.externalId !== value && valuesFrom(user, MERGED_KEY).includes(value);
}
