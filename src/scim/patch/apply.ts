import { RolebookError } from '../../model/errors.js';
import { limits } from '../../model/limits.js';
import { ScimError } from '../errors.js';
import { equalitiesOf, passes } from '../filter/evaluate.js';
import type { Attribute, Resource } from '../schema/attribute.js';
import { showPath } from '../schema/paths.js';
import type { Operation } from './operations.js';

/** Each operation may visit every entry of a list. */
const MOST_OPERATIONS = 1000;

/** Returns a changed copy. Applying the same operations again changes nothing more. */
export function applyOperations(resource: Resource, operations: readonly Operation[]): Resource {
  if (operations.length > MOST_OPERATIONS) throw tooMany(`A request changes at most ${MOST_OPERATIONS} attributes`);
  const result = structuredClone(resource);
  for (const operation of operations) {
    const { name, multiValued } = operation.path.at(-1) as Attribute;
    let holder = result;
    for (const step of operation.path.slice(0, -1)) {
      holder[step.name] ??= {};
      holder = holder[step.name] as Resource;
    }
    holder[name] = multiValued ? applyToList((holder[name] ?? []) as Resource[], operation) : operation.value;
  }
  return result;
}

function applyToList(before: readonly Resource[], operation: Operation): Resource[] {
  const most = limits.rolesInDefaultCollection;
  const { path, filter, part, entries = [] } = operation;
  const change = filter || part ? changeEntries : changeList;
  const [after, written] = entries.length > most ? [entries, []] : change(before, operation);
  if (after.length > most) throw tooMany(`${showPath(path)} holds at most ${most} entries`);
  // RFC 7644, section 3.5.2: a new primary entry takes that from the others.
  const primary = written.find((entry) => entry.primary === true);
  return after.map((entry) => (primary && entry !== primary && entry.primary ? { ...entry, primary: false } : entry));
}

type Changed = readonly [after: readonly Resource[], written: readonly Resource[]];

function changeList(before: readonly Resource[], { verb, entries }: Operation): Changed {
  if (verb === 'remove') {
    const isListed = (entry: Resource): boolean => entries?.some((listed) => isMeantBy(listed, entry)) ?? true;
    return [before.filter((entry) => !isListed(entry)), []];
  }
  const after = verb === 'add' ? [...before] : [];
  const places = new Map(after.map((entry, index) => [identityOf(entry), index]));
  const written = new Set<number>();
  for (const entry of entries ?? []) {
    const at = places.get(identityOf(entry)) ?? after.length;
    after[at] = { ...after[at], ...entry };
    places.set(identityOf(entry), at);
    written.add(at);
  }
  return [after, after.filter((_, index) => written.has(index))];
}

function changeEntries(before: readonly Resource[], operation: Operation): Changed {
  const { verb, filter, part, value, entries: [sent] = [] } = operation;
  const matches = new Set(before.filter((entry) => !filter || passes(filter, entry)));
  if (verb === 'remove' && !part) return [before.filter((entry) => !matches.has(entry)), []];
  const isNew = matches.size === 0 && verb !== 'remove';
  const all = isNew ? [...before, entryFor(operation)] : before;
  const written: Resource[] = [];
  const after = all.map((entry, index) => {
    if (!matches.has(entry) && index < before.length) return entry;
    const kept = part || verb === 'add' || isNew ? entry : { type: entry.type };
    written.push(part ? { ...kept, [part.name]: value } : { ...kept, ...sent });
    return written.at(-1) as Resource;
  });
  return [after, written];
}

/** Entra sets `emails[type eq "work"].value` whether or not there is such an entry, and expects it to be made. */
function entryFor({ verb, path, filter }: Operation): Resource {
  const tests = filter ? equalitiesOf(filter) : [];
  const entry = Object.fromEntries(tests.map((test) => [showPath(test.path), test.value]));
  if (!filter || (passes(filter, entry) && tests.length > 0 && (verb === 'add' || !('value' in entry)))) return entry;
  throw new ScimError('noTarget', `Cannot ${verb} in ${showPath(path)}: no entry passes the filter.`);
}

/** Entries that differ only in `primary` or `display` are one entry. */
function identityOf({ primary: _, display: __, type, ...parts }: Resource): string {
  const filled = Object.entries(parts).filter(([, value]) => value !== undefined);
  return JSON.stringify([String(type ?? '').toLowerCase(), filled.sort()]);
}

function isMeantBy({ primary: _, display: __, ...listed }: Resource, entry: Resource): boolean {
  const parts = Object.entries(listed);
  const isSame = (left: unknown, right: unknown): boolean => String(left).toLowerCase() === String(right).toLowerCase();
  return parts.length > 0 && parts.every(([name, value]) => isSame(value, entry[name]));
}

function tooMany(rule: string): RolebookError {
  return new RolebookError('LIMIT_EXCEEDED', `${rule}.`);
}
