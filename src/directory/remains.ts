import type { Attribute, Item, Key } from '../model/item.js';

/** What a removal took out of the store, so that its answer can show the item as it stood. */
export interface Remains {
  /** The item that was removed. It owned the others. */
  readonly top: Key;
  readonly topPath: readonly string[];
  readonly items: ReadonlyMap<Key, Item>;
  readonly attributes: ReadonlyMap<Key, readonly Attribute[]>;
}

/** An item in an answer. It has `remains` if it is no longer in the store. */
export interface Found extends Item {
  readonly remains?: Remains;
}

export function fromRemains(remains: Remains | undefined, key: Key): Found | undefined {
  const item = remains?.items.get(key);
  return item && { ...item, remains };
}

export function pathInRemains(remains: Remains, item: Item): string[] {
  const names: string[] = [];
  for (
    let next: Item | undefined = item;
    next && next.key !== remains.top;
    next = remains.items.get(next.parent ?? 0)
  ) {
    names.unshift(next.name);
  }
  return [...remains.topPath, ...names];
}
