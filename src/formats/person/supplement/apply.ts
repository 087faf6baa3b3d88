import { badInput, RolebookError } from '../../../model/errors.js';
import type { Attribute } from '../../../model/item/item.js';
import { checkName } from '../../../model/item/names.js';
import { limits } from '../../../model/limits.js';
import { isPortable } from '../../../model/roles/fields.js';
import { checkField, patchAttributes } from '../../../model/roles/given.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { isListOf } from '../../../model/untyped-values.js';
import { tryParseJson } from '../../json-checks.js';
import { fileLimits } from '../../limits.js';
import { appendTo } from '../../maps.js';
import type { GroupRecord, PersonRecord, RecordFields, RoleRecord, Warn } from '../../record.js';
import { type MergedRole, mergeRoles } from './merge-roles.js';
import { cellFingerprint, cellsOf, type RecordCells } from './record-cells.js';
import { POSTAL } from './role-parts.js';
import { ATTRIBUTE_PREFIX, FIELD_PREFIX, LIST_ITEM_PREFIX, ROLE_TYPES, type Supplement } from './supplement.js';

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
  const [manager, active] = [cells.get('manager'), cells.get('active')];
  if (manager !== undefined && typeof manager !== 'string') throw damagedSupplement();
  if (active !== undefined && typeof active !== 'boolean') throw damagedSupplement();
  return {
    fields,
    manager,
    active,
    inferred: read.inferred?.filter((field) => fields[field] === read.fields[field]),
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

/** The cells whose names start with `prefix`, under the rest of their names. */
function entriesOf(cells: Iterable<readonly [string, unknown]>, prefix: string): [string, unknown][] {
  const entries: [string, unknown][] = [];
  for (const [cell, value] of cells) if (cell.startsWith(prefix)) entries.push([cell.slice(prefix.length), value]);
  return entries;
}

function checkedText(field: string, value: unknown): string | undefined {
  return value === undefined ? undefined : String(checkField(user, field, value));
}

function checkedName(name: unknown): string {
  if (typeof name !== 'string') throw damagedSupplement();
  return checkName(name, 'role');
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): value is string[] => isListOf(value, isString);
const isCellChange = (change: unknown): boolean => Array.isArray(change) && isTexts([change[0], change[1]]);
const isStatedPart = (part: unknown): boolean =>
  Array.isArray(part) && isString(part[0]) && (part[1] === null || isString(part[1]));
const isStatedRole = (role: unknown): boolean =>
  Array.isArray(role) && isTexts([role[0], role[1]]) && isListOf(role[2], isStatedPart);

function damagedSupplement(): RolebookError {
  return badInput('The supplement is damaged.');
}

/** Checks the shape. The values in it are checked where they are used. */
function parseSupplement(json: string): Supplement {
  const parsed = hasTooManyItems(json) ? undefined : tryParseJson(json);
  if (typeof parsed !== 'object' || parsed === null) throw damagedSupplement();
  const supplement: Supplement = parsed;
  const { cells = [], roles = [], implied = [], preferred = '' } = supplement;
  const hasShape = isListOf(cells, isCellChange) && isListOf(roles, isStatedRole) && isTexts(implied);
  if (!hasShape || !isString(preferred)) throw damagedSupplement();
  // Each change costs a fingerprint of its cell, which may be a photo.
  if (new Set(cells.map(([cell]) => cell)).size < cells.length) throw damagedSupplement();
  return supplement;
}

/** Counts items before parsing, since small ones take many times their length in memory. */
function hasTooManyItems(json: string): boolean {
  if (json.length <= fileLimits.recordProperties) return false;
  let items = 0;
  let isInText = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '\\') index++;
    else if (character === '"') isInText = !isInText;
    else if (!isInText && (character === ',' || character === '[' || character === '{')) items++;
  }
  return items > fileLimits.recordProperties;
}
