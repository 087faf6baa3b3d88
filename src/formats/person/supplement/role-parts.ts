import type { RoleRecord } from '../../record.js';
import { labelOf } from '../naming.js';
import { ATTRIBUTE_PREFIX, FIELD_PREFIX, fingerprintOf, LIST_ITEM_PREFIX } from './supplement.js';

/** What one standard property can hold of a role: a field, an attribute, one phone number, or the postal address. */
export interface RolePart {
  readonly role: RoleRecord;
  /** Which value of the role: `.field`, `@attribute`, `+listField` or `postal`. */
  readonly slot: string;
  readonly value: unknown;
}

const POSTAL_FIELDS: readonly string[] = [
  'street',
  'postalCode',
  'poBox',
  'poBoxPostalCode',
  'city',
  'state',
  'country',
  'countryCode',
];
export const POSTAL = 'postal';
export const EMAIL_ADDRESS = `${FIELD_PREFIX}address`;

export function partsOf(role: RoleRecord): RolePart[] {
  const parts: RolePart[] = [];
  let postal: Record<string, unknown> | undefined;
  for (const field of POSTAL_FIELDS) {
    if (role.fields[field] === undefined) continue;
    postal ??= {};
    postal[field] = role.fields[field];
  }
  if (postal) parts.push({ role, slot: POSTAL, value: postal });
  for (const field in role.fields) {
    const value = role.fields[field] ?? [];
    if (typeof value !== 'string')
      for (const item of value) parts.push({ role, slot: LIST_ITEM_PREFIX + field, value: item });
    else if (!POSTAL_FIELDS.includes(field)) parts.push({ role, slot: FIELD_PREFIX + field, value });
  }
  for (const { key, values } of role.attributes) parts.push({ role, slot: ATTRIBUTE_PREFIX + key, value: values });
  return parts;
}

/** Identifies a part even after others were added or removed: its role's label, a colon, and a fingerprint. */
export function partIdOf({ role, slot, value }: RolePart): string {
  return `${labelOf(role.name)}:${fingerprintOf([role.type, slot, value])}`;
}
