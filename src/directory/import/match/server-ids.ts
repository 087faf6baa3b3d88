import { keyOfServerId, SERVER_IDS } from '../../../formats/ldif/server-id.js';
// An LDIF entry without its directory server's own id is keyed by its DN, as most were in release 1. A DN changes when
// the person moves, and may later be given to a namesake.

import type { Item } from '../../../model/item/item.js';
import type { Tree } from '../../read/tree.js';
import { keysFrom, UNNAMED } from './keys.js';

export function isDn(text: string): boolean {
  return /^[\w.-]+=/.test(text);
}

export function isKeyedByDn(user: Item): boolean {
  const keys = keysFrom(user, UNNAMED);
  return keys.length > 0 && keys.every(isDn);
}

/** Whether a user who is keyed by their DN has this id among their attributes, where release 1 kept it. Undefined if they have none. */
export async function hadServerId(tree: Tree, user: Item, id: string): Promise<boolean | undefined> {
  const attributes = (await tree.attributesOf(user)).filter(({ key }) => SERVER_IDS.includes(key));
  return attributes.length === 0 ? undefined : attributes.some(({ values }) => values.map(keyOfServerId).includes(id));
}
