import { RolebookError } from '../../../model/errors.js';
import type { Attribute } from '../../../model/item/item.js';
import { checkName } from '../../../model/item/names.js';
import { limits } from '../../../model/limits.js';
import { isPortable } from '../../../model/roles/fields.js';
import { checkField, patchAttributes } from '../../../model/roles/given.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { fileLimits } from '../../limits.js';
import { appendTo } from '../../multimap.js';
import type { GroupRecord, PersonRecord, RecordFields, RoleRecord } from '../../record.js';
import type { Warn } from '../record-values.js';
import { type MergedRole, mergeRoles } from './merge-roles.js';
import { damagedSupplement, isTexts, parseSupplement } from './parse.js';
import {
  ATTRIBUTE_PREFIX,
  cellFingerprint,
  cellsOf,
  entriesOf,
  FIELD_PREFIX,
  type RecordCells,
} from './record-cells.js';
import { LIST_ITEM_PREFIX, POSTAL } from './role-parts.js';
import { ROLE_TYPES, type Supplement } from './supplement.js';

/** Restores the exact record from what the standard properties gave and the supplement's JSON, which is not trusted. */
export function withSupplement<Read extends PersonRecord | GroupRecord>(read: Read, json: string, warn: Warn): Read {
  try {
    const supplement = parseSupplement(json);
    const cells = changedCells(read, supplement);
    const key = checkedText('externalId', cells.get('key'));
    const changes = read.kind === 'person' ? personChanges(read, cells, supplement) : groupChanges(cells);
    return Object.assign({}, read, changes, {
      key,
      // Groups list their members by what the standard properties say.
      aliases: read.key === undefined || read.key === key ? read.aliases : [read.key],
      name: checkedName(cells.get('name')),
      attributes: checkedAttributes(cells),
    });
  } catch (error) {
    if (!(error instanceof RolebookError)) throw error;
    warn("Rolebook's supplement to this record is damaged and is left out, so some names and details may be missing.");
    return read;
  }
}

function changedCells(read: PersonRecord | GroupRecord, { cells: changes = [] }: Supplement): RecordCells {
  const before = cellsOf(read);
  const cells = new Map(before);
  for (const [cell, fingerprint, value] of changes) {
    if (fingerprint !== cellFingerprint(before, cell)) continue;
    if (value === null) cells.delete(cell);
    else cells.set(cell, value);
  }
  return cells;
}

function groupChanges(cells: RecordCells): Partial<GroupRecord> {
  return { description: checkedText('description', cells.get('description')) };
}

function personChanges(read: PersonRecord, cells: RecordCells, supplement: Supplement): Partial<PersonRecord> {
  const groups = cells.get('groups');
  const fields = checkedFields(user, entriesOf(cells, FIELD_PREFIX));
  if (!isTexts(groups) || groups.length > fileLimits.groupsOfPerson || !fields.fullName) throw damagedSupplement();
  return {
    fields,
    groups: [...new Set(groups.map(checkedName))],
    roles: supplement.roles ? checkedRoles(mergeRoles(supplement, read.roles)) : read.roles,
  };
}

function checkedRoles(merged: readonly MergedRole[]): RoleRecord[] {
  const roles: RoleRecord[] = [];
  for (const [type, roleType] of ROLE_TYPES) {
    const ofType = merged.filter((role) => role.type === type).map((role) => checkedRole(roleType, role));
    const names = new Set(ofType.map(({ name }) => name));
    if (names.size < ofType.length || names.size > limits.rolesInDefaultCollection) throw damagedSupplement();
    roles.push(...ofType);
  }
  if (roles.length < merged.length) throw damagedSupplement();
  return roles;
}

function checkedRole(roleType: RoleType, { type, name, parts }: MergedRole): RoleRecord {
  const slots = parts.map(({ slot, value }) => [slot, value] as const);
  const lists = new Map<string, unknown[]>();
  for (const [field, item] of entriesOf(slots, LIST_ITEM_PREFIX)) appendTo(lists, field, item);
  const postal = Object.entries(slots.find(([slot]) => slot === POSTAL)?.[1] ?? {});
  const fields = checkedFields(roleType, [...postal, ...entriesOf(slots, FIELD_PREFIX), ...lists]);
  return { type, name: checkedName(name), fields, attributes: checkedAttributes(slots) };
}

function checkedFields(roleType: RoleType, entries: readonly [string, unknown][]): RecordFields {
  const fields: Record<string, string | readonly string[]> = {};
  for (const [field, sent] of entries) {
    if (field === 'externalId' || !Object.hasOwn(roleType.fields, field) || !isPortable(roleType.fields[field]))
      throw damagedSupplement();
    const value = checkField(roleType, field, sent);
    if (value !== undefined) fields[field] = value;
  }
  return fields;
}

function checkedAttributes(cells: Iterable<readonly [string, unknown]>): Attribute[] {
  const attributes = entriesOf(cells, ATTRIBUTE_PREFIX).map(([key, values]) => {
    if (!isTexts(values)) throw damagedSupplement();
    return { key, values };
  });
  return attributes.length === 0 ? attributes : patchAttributes(attributes);
}

function checkedText(field: string, value: unknown): string | undefined {
  return value === undefined ? undefined : String(checkField(user, field, value));
}

function checkedName(name: unknown): string {
  if (typeof name !== 'string') throw damagedSupplement();
  return checkName(name, 'role');
}
