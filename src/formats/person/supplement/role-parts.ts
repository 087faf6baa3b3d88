import type { RoleRecord } from '../../record.js';
import { labelOf } from '../naming.js';
import { ATTRIBUTE, FIELD } from './record-cells.js';
import { fingerprintOf } from './supplement.js';

/** What one standard property can hold of a role: a field, an attribute, one phone number, or the postal address. */
export interface Part {
  readonly role: RoleRecord;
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
export const EMAIL_ADDRESS = `${FIELD}address`;
/** Starts the slot of an item of a list field. */
export const ITEM = '+';

export function partsOf(role: RoleRecord): Part[] {
  const parts: Part[] = [];
  let postal: Record<string, unknown> | undefined;
  for (const field of POSTAL_FIELDS) {
    if (role.fields[field] === undefined) continue;
    postal ??= {};
    postal[field] = role.fields[field];
  }
  if (postal) parts.push({ role, slot: POSTAL, value: postal });
  for (const field in role.fields) {
    const value = role.fields[field] ?? [];
    if (typeof value !== 'string') for (const item of value) parts.push({ role, slot: ITEM + field, value: item });
    else if (!POSTAL_FIELDS.includes(field)) parts.push({ role, slot: FIELD + field, value });
  }
  for (const { key, values } of role.attributes) parts.push({ role, slot: ATTRIBUTE + key, value: values });
  return parts;
}

/** Finds a part again after others were added or removed: its label, a colon, and a fingerprint. */
export function markOf({ role, slot, value }: Part): string {
  return `${labelOf(role.name)}:${fingerprintOf([role.type, slot, value])}`;
}

export function labelIn(mark: string): string {
  return mark.slice(0, mark.lastIndexOf(':'));
}
