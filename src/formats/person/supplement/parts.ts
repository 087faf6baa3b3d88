import type { RoleRecord } from '../../record.js';
import { labelOf } from '../naming.js';
import { POSTAL_FIELDS } from '../postal.js';
import { ATTRIBUTE, FIELD } from './cells.js';
import { fingerprintOf } from './shape.js';

/** What one standard property can hold of a role: a field, an attribute, one phone number, or the postal address. */
export interface Part {
  readonly role: RoleRecord;
  readonly slot: string;
  readonly value: unknown;
}

export const POSTAL = 'postal';
export const EMAIL_ADDRESS = `${FIELD}address`;
/** Starts the slot of an item of a list field. */
export const ITEM = '+';

export function partsOf(role: RoleRecord): Part[] {
  const parts: Part[] = [];
  const postal = POSTAL_FIELDS.filter((field) => field in role.fields).map((field) => [field, role.fields[field]]);
  if (postal.length > 0) parts.push({ role, slot: POSTAL, value: Object.fromEntries(postal) });
  for (const [field, value] of Object.entries(role.fields)) {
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
