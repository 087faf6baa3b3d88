import type { Attribute, Item, Key } from '../../model/item/item.js';

/** What a removal took out of the store, so that its answer can show the item as it stood. */
export interface Remains {
  /** The path of the item that owned them, and is still there. */
  readonly ownerPath: readonly string[];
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

export function pathInRemains({ ownerPath, items }: Remains, item: Item): string[] {
  const names: string[] = [];
  for (let next: Item | undefined = item; next; next = items.get(next.parent ?? 0)) names.unshift(next.name);
  return [...ownerPath, ...names];
}
