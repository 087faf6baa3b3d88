import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { system } from '../../../model/roles/system.js';

/**
 * What an export adds to a card or entry, so that reading it gives the exact record: the difference between that record
 * and what the standard properties say. Each change names, by a fingerprint, what was read when it was written. If that
 * reads otherwise now, someone has edited the standard properties, and they win.
 */
export interface Supplement {
  readonly cells?: readonly CellChange[];
  /** All roles, in order. Left out if the standard properties give them exactly. */
  readonly roles?: readonly StatedRole[];
  /** The ids of parts that the standard properties imply, and that the record does not have. */
  readonly implied?: readonly string[];
  /** The part id of the email address that was read first. */
  readonly preferred?: string;
}

/** Null clears the cell. */
export type CellChange = readonly [cell: string, fingerprint: string, value: unknown];

export type StatedRole = readonly [type: string, name: string, parts: readonly StatedPart[]];

/** `partId` is null if no standard property holds the part. `value` is left out if that property holds it exactly. */
export type StatedPart = readonly [slot: string, partId: string | null, value?: unknown];

/** The first character of a cell's or a slot's name. */
export const FIELD_PREFIX = '.';
export const ATTRIBUTE_PREFIX = '@';
export const LIST_ITEM_PREFIX = '+';

export const ROLE_TYPES: ReadonlyMap<string, RoleType> = new Map(
  [email, location, system].map((roleType) => [roleType.type, roleType as RoleType]),
);

/** FNV-1a. It only has to notice an edit. */
export function fingerprintOf(value: unknown): string {
  const text = JSON.stringify(value);
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}
