import { numberedName } from '../../../model/item/names.js';
import { appendTo } from '../../maps.js';
import type { RoleRecord } from '../../record.js';
import { labelOf } from '../naming.js';
import { EMAIL_ADDRESS, partIdOf, partsOf } from './role-parts.js';
import { LIST_ITEM_PREFIX, type Supplement } from './supplement.js';

/** A part whose value is undefined was edited or removed in the standard properties. */
interface MergedPart {
  readonly slot: string;
  value: unknown;
  partId: string | null;
}

export interface MergedRole {
  readonly type: string;
  readonly name: string;
  parts: MergedPart[];
}

/** The roles that a supplement states, with whatever was since edited, added or removed in the standard properties. */
export function mergeRoles(supplement: Supplement, readRoles: readonly RoleRecord[]): MergedRole[] {
  const read = readRoles.flatMap(partsOf).map((part) => Object.assign(part, { partId: partIdOf(part) }));
  const values = new Map(read.map(({ partId, value }) => [partId, value]));
  const known = new Set<string | null>(supplement.implied);
  const vacancies = new Map<string, MergedPart[]>();
  const roles = (supplement.roles ?? []).map(([type, name, stated]): MergedRole => {
    const parts = stated.map(([slot, partId, value]) => {
      known.add(partId);
      if (partId === null || values.has(partId)) return { slot, partId, value: value ?? values.get(partId ?? '') };
      const part = { slot, partId, value: undefined };
      appendTo(vacancies, vacancyKey(type, slot, partId), part);
      return part;
    });
    return { type, name, parts };
  });

  for (const parts of vacancies.values()) parts.reverse();
  const added = new Map<RoleRecord, MergedPart[]>();
  for (const { role, slot, value, partId } of read.filter((part) => !known.has(part.partId))) {
    const edited = vacancies.get(vacancyKey(role.type, slot, partId))?.pop();
    if (edited) Object.assign(edited, { value, partId });
    else appendTo(added, role, { slot, value, partId });
  }
  const merged = roles.filter(isStillThere);
  for (const role of merged) role.parts = role.parts.filter(({ value }) => value !== undefined);
  if (added.size > 0) addParts(merged, added);
  // If another address is read first than at the export, someone has made that one the preferred.
  const firstId = read.find(({ slot }) => slot === EMAIL_ADDRESS)?.partId;
  if (supplement.preferred === undefined || firstId === supplement.preferred) return merged;
  const preferred = merged.find(({ parts }) => parts.some(({ partId }) => partId === firstId));
  return preferred ? [preferred, ...merged.filter((role) => role !== preferred)] : merged;
}

/** A stated part that is no longer read leaves a vacancy. A new part of that slot and label counts as its edit. */
function vacancyKey(type: string, slot: string, partId: string): string {
  return `${type} ${slot} ${partId.slice(0, partId.lastIndexOf(':'))}`;
}

function isStillThere({ parts }: MergedRole): boolean {
  const lost = parts.filter(({ value }) => value === undefined);
  return lost.length === 0 || (lost.length < parts.length && !lost.some(({ slot }) => slot === EMAIL_ADDRESS));
}

/** New parts join the role of their label if it has room for them, and make a new role otherwise. */
function addParts(roles: MergedRole[], added: ReadonlyMap<RoleRecord, MergedPart[]>): void {
  const named = new Map(roles.map((role) => [`${role.type} ${role.name}`, role]));
  for (const [{ type, name }, parts] of added) {
    const namesake = named.get(`${type} ${name}`);
    const filled = new Set(namesake?.parts.map(({ slot }) => slot));
    if (namesake && parts.every(({ slot }) => slot.startsWith(LIST_ITEM_PREFIX) || !filled.has(slot))) {
      namesake.parts = [...namesake.parts, ...parts];
      continue;
    }
    // Without its address, a part of an email would make an email that nobody wrote.
    if (type === 'email' && !parts.some(({ slot }) => slot === EMAIL_ADDRESS)) continue;
    const label = labelOf(name);
    let free = name;
    for (let count = 2; named.has(`${type} ${free}`); count++) free = numberedName(label, count);
    const role = { type, name: free, parts };
    named.set(`${type} ${free}`, role);
    roles.push(role);
  }
}
