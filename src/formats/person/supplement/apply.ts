import { RolebookError } from '../../../model/errors.js';
import { checkField, patchAttributes, patchGiven } from '../../../model/given.js';
import type { Attribute } from '../../../model/item.js';
import { limits } from '../../../model/limits.js';
import { checkName } from '../../../model/names.js';
import type { RoleType } from '../../../model/role-type.js';
import { user } from '../../../model/roles/user.js';
import { fileLimits } from '../../limits.js';
import type { GroupRecord, PersonRecord, RecordFields, RoleRecord } from '../../record.js';
import type { Warn } from '../record-values.js';
import { ATTRIBUTE, type Cells, cellFingerprint, cellsOf, entriesOf, FIELD } from './cells.js';
import { type MergedRole, mergeRoles } from './merge-roles.js';
import { damaged, isTexts, parseSupplement } from './parse.js';
import { ITEM, POSTAL } from './parts.js';
import { ROLE_TYPES, type Supplement } from './shape.js';

/** The exact record, from what the standard properties gave and the supplement's JSON, which is not trusted. */
export function withSupplement<Read extends PersonRecord | GroupRecord>(read: Read, json: string, warn: Warn): Read {
  try {
    const supplement = parseSupplement(json);
    const cells = changedCells(read, supplement);
    const { key: readKey, ...rest } = read;
    const key = checkedText('externalId', cells.get('key'));
    return {
      ...rest,
      ...(key !== undefined && { key }),
      // Groups list their members by what the standard properties say.
      ...(readKey !== undefined && readKey !== key && { aliases: [...(read.aliases ?? []), readKey] }),
      name: checkedName(cells.get('name')),
      attributes: checkedAttributes(cells),
      ...(read.kind === 'person' ? personChanges(read, cells, supplement) : groupChanges(cells)),
    } as Read;
  } catch (error) {
    if (!(error instanceof RolebookError)) throw error;
    warn("Rolebook's supplement to this record is damaged and is left out, so some names and details may be missing.");
    return read;
  }
}

function changedCells(read: PersonRecord | GroupRecord, { cells: changes = [] }: Supplement): Cells {
  const before = cellsOf(read);
  const cells = new Map(before);
  for (const [cell, fingerprint, value] of changes) {
    if (fingerprint !== cellFingerprint(before, cell)) continue;
    if (value === null) cells.delete(cell);
    else cells.set(cell, value);
  }
  return cells;
}

function groupChanges(cells: Cells): Partial<GroupRecord> {
  return { description: checkedText('description', cells.get('description')) };
}

function personChanges(read: PersonRecord, cells: Cells, supplement: Supplement): Partial<PersonRecord> {
  const groups = cells.get('groups');
  const fields = checkedFields(user, Object.fromEntries(entriesOf(cells, FIELD)));
  if (!isTexts(groups) || groups.length > fileLimits.groupsOfPerson || !fields.fullName) throw damaged();
  return {
    fields,
    groups: [...new Set(groups.map(checkedName))],
    roles: supplement.roles ? checkedRoles(mergeRoles(supplement, read.roles)) : read.roles,
  };
}

function checkedRoles(merged: readonly MergedRole[]): RoleRecord[] {
  const roles = [...ROLE_TYPES].flatMap(([type, roleType]) => {
    const ofType = merged.filter((role) => role.type === type).map((role) => checkedRole(roleType, role));
    const names = new Set(ofType.map(({ name }) => name));
    if (names.size < ofType.length || names.size > limits.rolesInDefaultCollection) throw damaged();
    return ofType;
  });
  if (roles.length < merged.length) throw damaged();
  return roles;
}

function checkedRole(roleType: RoleType, { type, name, parts }: MergedRole): RoleRecord {
  const slots = parts.map(({ slot, value }) => [slot, value] as const);
  const lists = new Map<string, unknown[]>();
  for (const [field, item] of entriesOf(slots, ITEM)) (lists.get(field) ?? lists.set(field, []).get(field))?.push(item);
  const postal = Object.entries(slots.find(([slot]) => slot === POSTAL)?.[1] ?? {});
  const fields = checkedFields(roleType, Object.fromEntries([...postal, ...entriesOf(slots, FIELD), ...lists]));
  return { type, name: checkedName(name), fields, attributes: checkedAttributes(slots) };
}

function checkedFields(roleType: RoleType, input: Readonly<Record<string, unknown>>): RecordFields {
  // Only text and lists of text pass the check.
  return patchGiven(roleType, { ...input, externalId: undefined }) as RecordFields;
}

function checkedAttributes(cells: Iterable<readonly [string, unknown]>): Attribute[] {
  const attributes = entriesOf(cells, ATTRIBUTE).map(([key, values]) => {
    if (!isTexts(values)) throw damaged();
    return { key, values };
  });
  return patchAttributes(attributes);
}

function checkedText(field: string, value: unknown): string | undefined {
  return value === undefined ? undefined : String(checkField(user, field, value));
}

function checkedName(name: unknown): string {
  if (typeof name !== 'string') throw damaged();
  return checkName(name, 'role');
}
