import type { Attribute, Item, Key } from '../../model/item/item.js';

/** The items that one removal deleted, kept so that the mutation's result can show them as they were. */
export interface RemovedItems {
  /** The path of the item that owned them, and is still there. */
  readonly ownerPath: readonly string[];
  readonly items: ReadonlyMap<Key, Item>;
  readonly attributes: ReadonlyMap<Key, readonly Attribute[]>;
}

/** An item that is returned to a caller. It has `removedWith` if it is no longer in the store. */
export interface ReturnedItem extends Item {
  readonly removedWith?: RemovedItems;
}

export function removedItem(removedWith: RemovedItems | undefined, key: Key): ReturnedItem | undefined {
  const item = removedWith?.items.get(key);
  return item && { ...item, removedWith };
}

export function pathBeforeRemoval({ ownerPath, items }: RemovedItems, item: Item): string[] {
  const names: string[] = [];
  for (let next: Item | undefined = item; next; next = items.get(next.parent ?? 0)) names.unshift(next.name);
  return [...ownerPath, ...names];
}
