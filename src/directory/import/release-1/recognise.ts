import type { PersonRecord, RecordFields } from '../../../formats/record.js';
import { digest } from '../../../model/digest.js';
import { type Item, textOf, USERS_KEY } from '../../../model/item/item.js';
import { email } from '../../../model/roles/email.js';
import { user } from '../../../model/roles/user.js';
import { fold } from '../../../model/text.js';
import type { Draft } from '../../write/drafts.js';
import type { ImportContext } from '../context.js';
import type { UserMatch } from '../match/matcher.js';
import { sameText } from '../match/resemblance.js';
import { withoutInferredParts } from '../names.js';
import { type SuppliedRecord, suppliedRecordsOf } from '../provenance.js';
import { FINGERPRINT_PREFIX, formatOf } from '../record-identity.js';

// Release 1 read many records otherwise, so their fingerprints have changed. This finds the people that it made of them.

/** The fingerprint that release 1 gave the record. Its stores hold these, so the recipe must never change. */
export function release1Fingerprint(record: PersonRecord): string {
  const { key, aliases, name, fields, attributes, roles, groups, links } = { ...record, ...record.inRelease1 };
  const targets = links?.map((link) => [link.user, link.type, link.name]);
  return digest([key, aliases, name, fields, attributes, roles, groups, targets]);
}

export function isFromRelease1({ fingerprint }: SuppliedRecord): boolean {
  return fingerprint !== '' && !fingerprint.startsWith(FINGERPRINT_PREFIX);
}

/** Matches a record as usual, and also with what release 1 made of it. */
export async function matchWithRelease1(
  context: ImportContext,
  record: PersonRecord,
  draft: Draft,
): Promise<UserMatch> {
  const match = await context.matcher.match(record, withoutInferredParts(record, draft));
  // A named source has never been read by release 1, so the user whom it gave the key is the one.
  if (!context.matcher.storeHadUsers || (context.run && match.user && match.newKey === undefined)) return match;
  const user = await userFromRelease1(context, record);
  if (user) return { ...match, user, isUnsure: false, warning: undefined };
  const namesake = match.user
    ? undefined
    : ((await namesakeFromRelease1(context, record)) ?? (await misnamedByRelease1(context, record)));
  return namesake ? { ...match, user: namesake, isUnsure: true, warning: undefined } : match;
}

/** The unclaimed user whom release 1 made of this very record. */
async function userFromRelease1(
  { transaction, matcher }: ImportContext,
  record: PersonRecord,
): Promise<Item | undefined> {
  const [key] = await transaction.writer.marked([release1Fingerprint(record)]);
  return key === undefined || matcher.isClaimed(key) ? undefined : transaction.tree.get(key);
}

/**
 * The unclaimed user of the record's name whom release 1 made from a file of the same name, unless a key or an address
 * tells the two apart. It may have read too little of the record for anything else to match.
 */
async function namesakeFromRelease1(context: ImportContext, record: PersonRecord): Promise<Item | undefined> {
  const { transaction, matcher } = context;
  const found = await transaction.tree.child(USERS_KEY, record.inRelease1?.name ?? record.name);
  if (found?.kind !== 'role' || matcher.isClaimed(found.key)) return undefined;
  if (record.key !== undefined && textOf(found, 'externalId') !== undefined) return undefined;
  if (found.held?.[email.collection.name]?.length && record.roles.some(({ type }) => type === email.type))
    return undefined;
  return (await isFromSameFile(context, record, found)) ? found : undefined;
}

/** Bounds the work for a name that very many share. */
const MAX_CANDIDATES = 50;

/**
 * Where release 1 did not know the headers of a row's name, it named the user after another cell, and kept the unknown
 * ones as attributes. So that user holds the row's name and addresses somewhere.
 */
async function misnamedByRelease1(context: ImportContext, record: PersonRecord): Promise<Item | undefined> {
  if (formatOf(record) !== 'csv') return undefined;
  const { transaction, matcher } = context;
  const textsIn = (fields: RecordFields, ...names: string[]): string[] => names.flatMap((name) => fields[name] ?? []);
  const inRoles = (...names: string[]): string[] => record.roles.flatMap(({ fields }) => textsIn(fields, ...names));
  const parts = textsIn(record.fields, 'firstName', 'surname');
  const standIns = [...parts, ...textsIn(record.fields, 'nickname'), ...inRoles('address', 'phones', 'organization')];
  const where = sameText('fullName', standIns.slice(0, MAX_CANDIDATES));
  const query = { scope: 'type', type: user.type, where, order: 'ADDED', limit: MAX_CANDIDATES } as const;
  const wordsOf = (texts: readonly unknown[]): string[] => fold(texts.join(' ')).match(/[\p{L}\p{N}@.+_-]+/gu) ?? [];
  const wanted = wordsOf([...parts, ...inRoles('address')]);
  for (const { item } of await transaction.loader.list(query, [])) {
    if (matcher.isClaimed(item.key) || !(await isFromSameFile(context, record, item))) continue;
    const values = [item, ...Object.values(item.held ?? {}).flat()].flatMap(({ given }) => Object.values(given));
    const attributes = (await transaction.tree.attributesOf(item)).flatMap((attribute) => attribute.values);
    const held = new Set(wordsOf([...values, ...attributes]));
    if (wanted.length > 0 && wanted.every((word) => held.has(word))) return item;
  }
  return undefined;
}

async function isFromSameFile(
  { transaction, file }: ImportContext,
  record: PersonRecord,
  found: Item,
): Promise<boolean> {
  const isSameFile = (earlier: SuppliedRecord): boolean =>
    isFromRelease1(earlier) && earlier.scope === file && formatOf(earlier) === formatOf(record);
  return (await suppliedRecordsOf(transaction.writer, found.key)).some(isSameFile);
}
