import { numberedName } from '../../../model/item/names.js';
import type { RoleRecord } from '../../record.js';
import { labelOf } from '../naming.js';
import { EMAIL_ADDRESS, ITEM, labelIn, markOf, partsOf } from './role-parts.js';
import type { Supplement } from './supplement.js';

/** A part whose value is undefined was edited or removed in the standard properties. */
interface MergedPart {
  readonly slot: string;
  value: unknown;
  mark: string | null;
}

export interface MergedRole {
  readonly type: string;
  readonly name: string;
  parts: MergedPart[];
}

/** The roles that a supplement states, with whatever was since edited, added or removed in the standard properties. */
export function mergeRoles(supplement: Supplement, readRoles: readonly RoleRecord[]): MergedRole[] {
  const read = readRoles.flatMap(partsOf).map((part) => Object.assign(part, { mark: markOf(part) }));
  const values = new Map(read.map(({ mark, value }) => [mark, value]));
  const known = new Set<string | null>(supplement.implied);
  const vacancies = new Map<string, MergedPart[]>();
  const roles = (supplement.roles ?? []).map(([type, name, stated]): MergedRole => {
    const parts = stated.map(([slot, mark, value]) => {
      known.add(mark);
      if (mark === null || values.has(mark)) return { slot, mark, value: value ?? values.get(mark ?? '') };
      const part = { slot, mark, value: undefined };
      const place = placeOf(type, slot, mark);
      (vacancies.get(place) ?? vacancies.set(place, []).get(place))?.push(part);
      return part;
    });
    return { type, name, parts };
  });

  for (const parts of vacancies.values()) parts.reverse();
  const added = new Map<RoleRecord, MergedPart[]>();
  for (const { role, slot, value, mark } of read.filter((part) => !known.has(part.mark))) {
    const edited = vacancies.get(placeOf(role.type, slot, mark))?.pop();
    if (edited) Object.assign(edited, { value, mark });
    else (added.get(role) ?? added.set(role, []).get(role))?.push({ slot, value, mark });
  }
  const merged = roles.filter(isStillThere);
  for (const role of merged) role.parts = role.parts.filter(({ value }) => value !== undefined);
  if (added.size > 0) addParts(merged, added);
  return withPreferredFirst(merged, supplement.preferred, read);
}

function placeOf(type: string, slot: string, mark: string): string {
  return `${type} ${slot} ${labelIn(mark)}`;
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
    if (namesake && parts.every(({ slot }) => slot.startsWith(ITEM) || !filled.has(slot))) {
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

function withPreferredFirst(roles: MergedRole[], then: string | undefined, read: readonly MergedPart[]): MergedRole[] {
  const now = read.find(({ slot }) => slot === EMAIL_ADDRESS)?.mark;
  if (then === undefined || now === then) return roles;
  const preferred = roles.find(({ parts }) => parts.some(({ mark }) => mark === now));
  return preferred ? [preferred, ...roles.filter((role) => role !== preferred)] : roles;
}
