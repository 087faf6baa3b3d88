import { type Item, isSame, isUser } from '../../../model/item/item.js';
import { SOURCE_KEYS } from '../../../model/person/source-keys.js';
import { patchAttributes, patchGiven } from '../../../model/roles/given.js';
import { valuesByKey } from '../../history/describe-changes.js';
import type { Draft } from '../../write/drafts.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import type { Transaction } from '../../write/transaction.js';
import { hasAllValues } from '../match/resemblance.js';
import { withoutRepeatedName } from '../names.js';
import type { PreviousImports, SuppliedRecord, SuppliedValues } from '../provenance.js';
import { Ownership, type PartOf } from './ownership.js';

/** A record that lacks its key or its status says nothing about them. Managers are set at the end of the file. */
const NEVER_WITHDRAWN: readonly string[] = ['externalId', 'active', 'manager'];

/** What a record supplies to a role that it creates. */
export function allValues({ given, attributes }: Draft): SuppliedValues {
  return {
    fields: Object.keys(given).filter((field) => field !== SOURCE_KEYS),
    attributes: attributes.map(({ key }) => key),
  };
}

/**
 * Sets the values that the record has, clears those that only its previous version supplied, and leaves the rest.
 * `emptied` are fields that the record says have no value.
 */
export async function mergeValues(
  transaction: Transaction,
  before: Item,
  stated: Draft,
  previous: PreviousImports,
  partOf: PartOf,
  emptied: readonly string[] = [],
): Promise<{ role: Item; values: SuppliedValues }> {
  const current = await transaction.tree.attributesOf(before);
  const currentValues = valuesByKey(current);
  const ownership = new Ownership(previous, partOf, stated, before);
  const draft = ownership.restricted(currentValues);
  const own = previous.own && partOf(previous.own);
  const suppliedBy = (records: readonly SuppliedRecord[], kind: keyof SuppliedValues, name: string): boolean =>
    records.some((earlier) => partOf(earlier)?.[kind].includes(name));
  const frozen = (kind: keyof SuppliedValues): string[] =>
    (own?.[kind] ?? []).filter((name) => ownership.isFrozen(kind, name));
  const withdrawn = (kind: keyof SuppliedValues): string[] =>
    (previous.mayWithdraw ? (own?.[kind] ?? []) : []).filter(
      (name) => !suppliedBy(previous.keepers, kind, name) && !ownership.isFrozen(kind, name),
    );

  const empty = emptied.filter((field) => ownership.allows('fields', field, undefined, before.given[field]));
  const dropped = [
    ...withdrawn('fields').filter((field) => stated.given[field] === undefined && !NEVER_WITHDRAWN.includes(field)),
    ...empty.filter((field) => field in before.given),
  ];
  const cleared = Object.fromEntries(dropped.map((field) => [field, null]));
  // An export writes derived values too. Reading them back must not make them given.
  const same = dropped.length === 0 && hasAllValues(before, draft.given);
  const patched = same ? before.given : patchGiven(draft.roleType, { ...cleared, ...draft.given }, before.given);
  const setsName = !same || own?.fields.includes('fullName') || suppliedBy(previous.others, 'fields', 'fullName');
  const given = isUser(before) && setsName ? withoutRepeatedName(patched) : patched;
  const attributes = patchAttributes(
    [...withdrawn('attributes').map((key) => ({ key, values: [] })), ...draft.attributes],
    current,
  );
  const role = await rewriteRole(transaction, before, given, attributes);

  // A value that a caller entered does not become an unnamed record's just because the record repeats it.
  const isSupplied = (kind: keyof SuppliedValues, name: string, changed: boolean): boolean =>
    changed ||
    previous.isNamed ||
    own?.[kind].includes(name) ||
    (!previous.source.isExport && suppliedBy(previous.others, kind, name));
  const fields = [...allValues(draft).fields, ...empty].filter((field) =>
    isSupplied('fields', field, !isSame(given[field], before.given[field])),
  );
  const keys = draft.attributes
    .filter(({ key, values }) => isSupplied('attributes', key, !isSame(values, currentValues.get(key))))
    .map(({ key }) => key);
  return {
    role,
    values: {
      fields: [...new Set([...fields, ...frozen('fields')])],
      attributes: [...new Set([...keys, ...frozen('attributes')])],
    },
  };
}
