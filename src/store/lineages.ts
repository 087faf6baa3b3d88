import type { Item, Key } from '../model/item/item.js';

/** An item and its owners, as far up as `find` has them. */
export function lineageOf(key: Key, find: (key: Key) => Item | undefined): Item[] {
  const lineage: Item[] = [];
  for (let item = find(key); item; item = item.parent === undefined ? undefined : find(item.parent)) lineage.push(item);
  return lineage;
}
