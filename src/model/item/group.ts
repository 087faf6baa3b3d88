// The settings of a collection that no user owns: a group or a mailing list. They are given values, as its description is.

import type { Item } from './item.js';

/** The ids of the users who manage its members. Some may have been removed. */
export function ownerIdsOf({ given: { owners } }: Pick<Item, 'given'>): readonly string[] {
  return typeof owners === 'object' ? owners : [];
}

/** Under a policy, it exists only for its members, its owners and maintainers. */
export function isPrivate({ given }: Pick<Item, 'given'>): boolean {
  return given.private === 'true';
}
