import { type Attribute, type Item, isSame, type Key, type Values } from '../../../model/item/item.js';
import type { Transaction } from '../../write/transaction.js';
import { provenanceOf, type SuppliedRecord, suppliedRecordsOf } from '../provenance.js';
import { MERGE_ORIGIN, marksOfUser } from './marks.js';

/**
 * Gives the kept user of a merge the records of all its `members`, so that an import finds each of them unchanged.
 * `replacements` has the kept item for each one that goes. Call it before the others are removed.
 */
export async function mergeProvenance(
  transaction: Transaction,
  keep: Item,
  members: readonly { readonly item: Item; readonly attributes: readonly Attribute[] }[],
  merged: { readonly given: Values; readonly attributes: readonly Attribute[] },
  replacements: ReadonlyMap<Key, Key>,
): Promise<void> {
  const kept = (key: Key): Key => replacements.get(key) ?? key;
  const valuesOf = (all: readonly Attribute[], key: string): unknown => all.find((each) => each.key === key)?.values;
  const nothing = { fingerprint: '', fields: [], attributes: [], roles: [], links: [] };
  const supplies: SuppliedRecord[] = [];
  for (const { item, attributes } of members) {
    const records = await suppliedRecordsOf(transaction.writer, item.key);
    const isMarked = records.some(({ origin, member }) => origin === MERGE_ORIGIN && member === item.key);
    if (!isMarked) supplies.push({ origin: MERGE_ORIGIN, member: item.key, aliases: marksOfUser(item), ...nothing });
    for (const record of records) {
      supplies.push({
        ...record,
        member: record.member ?? item.key,
        // A record may later withdraw what it supplied, which must not be a value that won over its own.
        fields: record.fields.filter(
          (field) =>
            isSame(item.given[field], merged.given[field]) &&
            (field !== 'fullName' || field in item.given || item.key === keep.key),
        ),
        attributes: record.attributes.filter((key) =>
          isSame(valuesOf(attributes, key), valuesOf(merged.attributes, key)),
        ),
        roles: record.roles.map((role) =>
          replacements.has(role.key)
            ? { ...role, key: kept(role.key), adopted: true, fields: [], attributes: [] }
            : role,
        ),
        links: record.links.map(([collection, role]) => [kept(collection), kept(role)]),
      });
    }
  }
  // A source that misses one of them may list another. Its next run must merge that record, to bring the user back.
  const missed = new Set(supplies.flatMap(({ origin, missing }) => (missing ? origin : [])));
  const current = supplies.map((each) => (missed.has(each.origin) ? { ...each, fingerprint: '' } : each));
  await transaction.setProvenance(keep, provenanceOf(current));
}
