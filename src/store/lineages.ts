import type { Item, Key } from '../model/item/item.js';

/** `Reader.lineages` for a store whose `read` answers at once, from one state. It reads a level at a time. */
export function lineagesOf(keys: readonly Key[], read: (keys: readonly Key[]) => (Item | undefined)[]): Item[][] {
  const known = new Map<Key | undefined, Item>();
  for (let level = [...new Set(keys)]; level.length > 0; ) {
    const items = read(level).filter((item) => item !== undefined);
    for (const item of items) known.set(item.key, item);
    level = [...new Set(items.flatMap(({ parent }) => parent ?? []))].filter((key) => !known.has(key));
  }
  return keys.map((key) => {
    const line: Item[] = [];
    for (let item = known.get(key); item; item = known.get(item.parent)) line.push(item);
    return line;
  });
}
