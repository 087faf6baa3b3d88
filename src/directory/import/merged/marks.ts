// What tells the next version of a record which of a merged user's former selves it describes. These are digests, so
// that the store finds them as marks of the user's provenance, in one read for a whole batch.
import { digest } from '../../../model/digest.js';
import { type Item, textOf, textsOf, uriOfId } from '../../../model/item/item.js';
import { sourceKeysOf } from '../../../model/person/source-keys.js';
import { fold } from '../../../model/text.js';
import type { Draft } from '../../write/drafts.js';
import { KEYLESS } from '../match/keys.js';
import { joinedName } from '../names.js';

/** The origin of the entries in a provenance that hold these marks. */
export const MERGE_ORIGIN = 'merge';

/** Every merged user has it, so one read tells an import whether there are any. */
export const ANY_MERGE = 'merged user';

export function keyMark(key: string): string {
  return digest(['merged key', key]);
}

export function marksOfUser(user: Item): string[] {
  const listed = sourceKeysOf(user);
  const keys = [
    ...textsOf(user, 'externalId'),
    ...listed.flatMap(({ source, value }) => (source.startsWith('~') ? [] : value)),
  ];
  const roles = Object.values(user.held ?? {}).flat();
  const contacts = roles.flatMap((role) => [...textsOf(role, 'address'), ...textsOf(role, 'phones')]);
  const lists = contacts.length > 0 ? [] : listed.flatMap(({ source, value }) => (source === KEYLESS ? value : []));
  return [
    ANY_MERGE,
    ...[uriOfId(user.id), ...keys].map(keyMark),
    ...nameMarks([user.name, textOf(user, 'fullName')], [...keys, ...contacts, ...lists]),
  ];
}

/** The record's name, together with its key, each of its addresses and numbers, or else its named source. */
export function nameMarksOfRecord({ name, given, held }: Draft, source: string | undefined): string[] {
  const contacts = held.flatMap((role) => [role.given.address ?? [], role.given.phones ?? []].flat());
  const details = [given.externalId ?? [], contacts.length > 0 ? contacts : (source ?? [])].flat().map(String);
  return nameMarks([name, given.fullName?.toString() ?? joinedName(given)], details);
}

function nameMarks(names: readonly (string | undefined)[], details: readonly string[]): string[] {
  const folded = new Set(names.flatMap((name) => (name === undefined ? [] : fold(name))));
  return [...folded].flatMap((name) => details.map((detail) => digest(['merged name', name, fold(detail)])));
}
