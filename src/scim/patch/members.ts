import type { MemberChanges } from '../../directory/index.js';
import { ScimError } from '../errors.js';
import type { Filter } from '../filter/parse.js';
import { showPath } from '../schema/paths.js';
import type { Operation } from './operations.js';

/** The net effect of operations on `members`. It reads no member, so it costs the same for a group of any size. */
export function memberChangesOf(operations: readonly Operation[]): MemberChanges {
  const [add, remove] = [new Set<string>(), new Set<string>()];
  let dropsOthers = false;
  for (const { verb, filter, part, entries } of operations) {
    if (part) throw new ScimError('mutability', 'Cannot change a member. Remove one, and add the other.');
    const listed = entries?.map(({ value }) => {
      if (typeof value === 'string') return value;
      throw new ScimError('invalidValue', 'Each member needs a "value": the id of a user.');
    });
    const leaving = verb === 'add' ? [] : filter ? idsIn(filter) : verb === 'remove' ? listed : undefined;
    if (!leaving) {
      dropsOthers = true;
      add.clear();
    }
    for (const id of leaving ?? []) {
      add.delete(id);
      remove.add(id);
    }
    for (const id of verb === 'remove' ? [] : (listed ?? [])) {
      remove.delete(id);
      add.add(id);
    }
  }
  return { add, remove, dropsOthers };
}

function idsIn(filter: Filter): string[] {
  if (filter.is === 'or') return filter.of.flatMap(idsIn);
  if (filter.is === 'eq' && showPath(filter.path) === 'value') return [String(filter.value)];
  throw new ScimError('invalidFilter', 'A patch picks members by id, as in members[value eq "ID" or value eq "ID"].');
}
