// An LDIF entry without its directory server's own id is keyed by its DN, as most were in release 1. A DN changes when
// the person moves, and may later be given to a namesake.

import type { Item } from '../../../model/item/item.js';
import type { Tree } from '../../read/tree.js';
import { keysFrom, UNNAMED } from './keys.js';

/** Release 1 kept the server's id under one of these. */
const ID_ATTRIBUTES: readonly string[] = ['objectguid', 'nsuniqueid', 'ipauniqueid'];

export function isDn(text: string): boolean {
  return /^[\w.-]+=/.test(text);
}

export function isKeyedByDn(user: Item): boolean {
  const keys = keysFrom(user, UNNAMED);
  return keys.length > 0 && keys.every(isDn);
}

/** Whether a user who is keyed by their DN was imported with this id. Undefined if they were with none. */
export async function hadServerId(tree: Tree, user: Item, id: string): Promise<boolean | undefined> {
  const attributes = (await tree.attributesOf(user)).filter(({ key }) => ID_ATTRIBUTES.includes(key));
  return attributes.length === 0
    ? undefined
    : attributes.some(({ values }) => values.map(bytesOf).includes(bytesOf(id)));
}

/** Sorted, since Active Directory writes the first bytes of a GUID in another order than it stores them. */
function bytesOf(id: string): string {
  const base64 = /^data:[^,]*;base64,(.*)$/.exec(id)?.[1];
  const bytes = base64 === undefined ? Buffer.from(id.replace(/[{}-]/g, ''), 'hex') : Buffer.from(base64, 'base64');
  return bytes.length === 16 ? bytes.sort().toString('hex') : id.toLowerCase();
}
