import { fieldValue, type Item, isSame, isUser, type Values } from '../../model/item/item.js';
import { patchAttributes, patchGiven } from '../../model/roles/given.js';
import type { Draft } from '../write/drafts.js';
import { rewriteRole } from '../write/operations/place-role.js';
import type { Transaction } from '../write/transaction.js';
import { withoutRepeatedName } from './names.js';
import type { PreviousImports, SuppliedRecord, SuppliedValues } from './provenance.js';

export function hasAllValues(role: Item, given: Values): boolean {
  return Object.entries(given).every(([field, value]) => isSame(fieldValue(role, field), value));
}

/** What a record supplies to a role that it creates. */
export function allValues({ given, attributes }: Draft): SuppliedValues {
  return { fields: Object.keys(given), attributes: attributes.map(({ key }) => key) };
}

/**
 * Sets the values that the record has, clears those that only its previous version supplied, and leaves the rest.
 * `partOf` picks what an earlier record supplied to this role.
 */
export async function mergeValues(
  transaction: Transaction,
  before: Item,
  draft: Draft,
  previous: PreviousImports,
  partOf: (earlier: SuppliedRecord) => SuppliedValues | undefined,
): Promise<{ role: Item; values: SuppliedValues }> {
  const own = previous.own && partOf(previous.own);
  const byOthers = (kind: keyof SuppliedValues, name: string): boolean =>
    previous.others.some((earlier) => partOf(earlier)?.[kind].includes(name));
  const withdrawn = (kind: keyof SuppliedValues): string[] =>
    previous.mayWithdraw ? (own?.[kind] ?? []).filter((name) => !byOthers(kind, name)) : [];

  const dropped = withdrawn('fields').filter((field) => draft.given[field] === undefined && field !== 'externalId');
  const cleared = Object.fromEntries(dropped.map((field) => [field, null]));
  // An export writes derived values too. Reading them back must not make them given.
  const same = dropped.length === 0 && hasAllValues(before, draft.given);
  const patched = same ? before.given : patchGiven(draft.roleType, { ...cleared, ...draft.given }, before.given);
  const setsName = !same || own?.fields.includes('fullName') || byOthers('fields', 'fullName');
  const given = isUser(before) && setsName ? withoutRepeatedName(patched) : patched;
  const current = await transaction.tree.attributesOf(before);
  const attributes = patchAttributes(
    [...withdrawn('attributes').map((key) => ({ key, values: [] })), ...draft.attributes],
    current,
  );
  const role = await rewriteRole(transaction, before, given, attributes);

  // A value that a caller entered does not become the record's just because the record repeats it.
  const isSupplied = (kind: keyof SuppliedValues, name: string, changed: boolean): boolean =>
    changed || own?.[kind].includes(name) || (!previous.source.isExport && byOthers(kind, name));
  const currentValues = new Map(current.map(({ key, values }) => [key, values]));
  return {
    role,
    values: {
      fields: Object.keys(draft.given).filter((field) =>
        isSupplied('fields', field, !isSame(given[field], before.given[field])),
      ),
      attributes: draft.attributes
        .filter(({ key, values }) => isSupplied('attributes', key, !isSame(values, currentValues.get(key))))
        .map(({ key }) => key),
    },
  };
}
