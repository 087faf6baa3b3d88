import type { PersonRecord } from '../../formats/record.js';
import type { Item, Values } from '../../model/item/item.js';
import { joinName } from '../../model/person/names.js';
import { fold, isFilled } from '../../model/text.js';
import type { Draft } from '../write/drafts.js';
import type { SuppliedValues } from './provenance.js';

/** The shown name that a user with these values would derive. Undefined unless both parts are given. */
export function joinedName({ firstName, prefix, surname }: Values): string | undefined {
  if (typeof firstName !== 'string' || typeof surname !== 'string') return undefined;
  return isFilled(firstName) && isFilled(surname) ? joinName(firstName, prefix?.toString(), surname) : undefined;
}

/** A shown name that only repeats the parts is not stored, so that it follows a later change of surname. */
export function withoutRepeatedName(given: Values): Values {
  if (given.fullName === undefined || given.fullName !== joinedName(given)) return given;
  const { fullName: _, ...rest } = given;
  return rest;
}

/** What the record says itself, without the parts that were inferred from its whole name. */
export function withoutInferredParts({ inferred }: PersonRecord, draft: Draft): Draft {
  if (!inferred) return draft;
  const given = Object.entries(draft.given).filter(([field]) => !inferred.includes(field));
  return { ...draft, given: Object.fromEntries(given) };
}

/** An inferred part gives way to a stored one, unless this record supplied that, and now has another whole name. */
export function withStoredParts(record: PersonRecord, draft: Draft, stored: Item, own?: SuppliedValues): Draft {
  if (!record.inferred) return draft;
  const shown = String(stored.given.fullName ?? stored.derived.fullName);
  const isRenamed = fold(shown) !== fold(String(draft.given.fullName));
  // A first name that repeats the whole name only stands in for an unknown one.
  const stays = (field: string): boolean =>
    stored.given[field] !== undefined && stored.given[field] !== shown && !(isRenamed && own?.fields.includes(field));
  const kept = record.inferred.filter((field) => field !== 'prefix' && stays(field));
  if (kept.includes('surname')) kept.push('prefix');
  const given = { ...draft.given, ...Object.fromEntries(kept.map((field) => [field, stored.given[field]])) };
  return { ...draft, given: Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}
