import { digest } from '../../../model/digest.js';
import { RolebookError } from '../../../model/errors.js';
import { type Attachment, type Change, keyOf, linkedKeyOf } from '../../../model/item/change.js';
import { type Attribute, type Item, isSame } from '../../../model/item/item.js';
import { showPath } from '../../../model/item/names.js';
import { restoredGiven } from '../../../model/roles/given.js';
import { withoutFingerprints } from '../../import/provenance.js';
import { checkCollectionFits } from '../../write/operations/checks.js';
import { collectionFields, updateCollection } from '../../write/operations/collections.js';
import { moveTo } from '../../write/operations/move-item.js';
import { attributesOf, rewriteRole } from '../../write/operations/place-role.js';
import { rename } from '../../write/operations/rename.js';
import type { Transaction } from '../../write/transaction.js';
import { valuesByKey } from '../describe.js';
import type { Conflicts } from './conflicts.js';
import { changedAttributes, fieldsConflict, parentKeyOf } from './undo-addition.js';
import { type Since, undoRemoval } from './undo-removal.js';

/** Returns what stands in the way, if anything. */
type Reversal = (
  transaction: Transaction,
  item: Item,
  change: Change,
  attachment: Attachment,
) => Promise<string | undefined>;

const REVERSALS: Partial<Record<Change['kind'], Reversal>> = {
  UPDATED: updateBack,
  RENAMED: renameBack,
  MOVED: moveBack,
};

/** Refusals that are not the fault of a later change. */
const NO_CONFLICTS = ['FORBIDDEN', 'LIMIT_EXCEEDED', 'STORE_BUSY', 'STORE_FULL', 'STORE_UNAVAILABLE'];

/** Reverses one change of any kind but `ADDED`. */
export async function reverse(
  transaction: Transaction,
  change: Change,
  attachment: Attachment,
  conflicts: Conflicts,
  since: Since,
): Promise<void> {
  const key = keyOf(change);
  const item = await transaction.loader.item(key);
  const reversal = REVERSALS[change.kind];
  const type = change.kind === 'REMOVED' ? change.type : change.before?.type;
  if (type !== undefined) transaction.catalog.checkRestorable(type);
  let conflict: string | undefined;
  try {
    if (change.kind === 'REMOVED') {
      if (conflicts.has(parentKeyOf(change.keys))) await conflicts.add(key);
      else
        conflict = item
          ? `${showPath(change.path)} is back already`
          : await undoRemoval(transaction, change, attachment, since);
    } else if (reversal) {
      conflict = item ? await reversal(transaction, item, change, attachment) : `${showPath(change.path)} was removed`;
    } else if (item && change.kind === 'SUPPLIED') {
      await resupply(transaction, item, change, attachment);
    } else if (item && change.kind === 'REPLACED') {
      await transaction.markReplaced(item);
    } else if (item) {
      conflict = await relink(transaction, item, change);
    }
  } catch (error) {
    if (!(error instanceof RolebookError) || NO_CONFLICTS.includes(error.code)) throw error;
    // Its first sentence, without the advice.
    conflict = `c${error.message.slice(1).replace(/\. [A-Z][^"]*$/, '')}`;
  }
  if (conflict !== undefined) await conflicts.add(key, () => conflict);
}

/** A later import may have replaced it since. What that one remembers then stays, but no longer describes the item. */
async function resupply(transaction: Transaction, item: Item, change: Change, attachment: Attachment): Promise<void> {
  const [present = { marks: [] }] = await transaction.writer.provenance([item.key]);
  const isAsLeft = digest(present) === change.after?.digest;
  await transaction.setProvenance(
    item,
    isAsLeft ? (attachment.provenance ?? { marks: [] }) : withoutFingerprints(present),
  );
}

async function updateBack(
  transaction: Transaction,
  item: Item,
  change: Change,
  attachment: Attachment,
): Promise<string | undefined> {
  const { before = {}, after = {} } = change;
  const fields = Object.keys({ ...before.given, ...after.given });
  const present = attachment.order ? await attributesOf(transaction, item) : [];
  const changed = [
    ...(item.type === change.type ? [] : ['type']),
    ...fields.filter((field) => !isSame(item.given[field], after.given?.[field])),
    ...changedAttributes(present, attachment.after ?? [], [...(attachment.before ?? []), ...(attachment.after ?? [])]),
  ];
  if (changed.length > 0) return fieldsConflict(change, changed);
  const patch = Object.fromEntries(fields.map((field) => [field, before.given?.[field] ?? null]));
  if (item.kind === 'collection')
    return retype(transaction, item, before.type ?? item.type, { ...item.given, ...patch });
  const given = restoredGiven(transaction.catalog, transaction.catalog.of(item), patch, item.given);
  await rewriteRole(transaction, item, given, attachment.order && attributesBefore(present, attachment));
  return undefined;
}

/** Attributes that were added since stay, at the end. */
function attributesBefore(present: readonly Attribute[], { before = [], after, order = [] }: Attachment): Attribute[] {
  const values = valuesByKey(present);
  for (const { key } of after ?? []) values.delete(key);
  for (const { key, values: own } of before) values.set(key, own);
  return [...new Set([...order, ...values.keys()])].flatMap((key) => {
    const own = values.get(key);
    return own ? { key, values: own } : [];
  });
}

/** Replacing a collection can change its type. */
async function retype(
  transaction: Transaction,
  collection: Item,
  type: string,
  { description }: Readonly<Record<string, unknown>>,
): Promise<string | undefined> {
  const { catalog, loader, tree } = transaction;
  if (type !== collection.type) {
    const [member] = await loader.list({ scope: 'members', order: 'ADDED', limit: 1 }, [collection.key]);
    if (member) return `${await tree.show(member.item)} was put in ${await tree.show(collection)}`;
    checkCollectionFits(transaction, await tree.known(collection.parent), collection.name, catalog.of({ type }));
  }
  await transaction.change(collection, { type, given: collectionFields(description) });
  return undefined;
}

async function renameBack(transaction: Transaction, item: Item, change: Change): Promise<string | undefined> {
  const { name = '', namers } = change.before ?? {};
  if (item.name !== change.after?.name) return fieldsConflict(change, ['name']);
  if (item.kind === 'role') await rename(transaction, item, name, namers);
  else await updateCollection(transaction, { collection: { id: item.id }, name });
  return undefined;
}

async function moveBack(transaction: Transaction, item: Item, change: Change): Promise<string | undefined> {
  const { line = change, position = item.position } = change.before ?? {};
  if (item.parent !== parentKeyOf(change.keys)) return fieldsConflict(change, ['parent']);
  const to = await transaction.loader.item(parentKeyOf(line.keys));
  if (!to) return `${showPath(line.path.slice(0, -1))} was removed`;
  if (await transaction.writer.hasLink(to.key, item.key))
    return `${showPath(change.path)} was linked in ${await transaction.tree.show(to)}`;
  await (to.key === item.parent ? transaction.reposition(item, position) : moveTo(transaction, item, to, position));
  return undefined;
}

/** A link whose other end was removed since would have gone with it, so it is passed over. */
async function relink(transaction: Transaction, collection: Item, change: Change): Promise<string | undefined> {
  const { catalog, loader, tree, writer } = transaction;
  const role = await loader.item(linkedKeyOf(change) ?? 0);
  if (role?.type !== catalog.of(collection).type) return undefined;
  if (change.kind === 'UNLINKED') return void (await transaction.link(collection, role, change.before?.position));
  const link = (await writer.linksOf([role.key])).find((each) => each.collection === collection.key);
  if (link && link.position !== change.after?.position)
    return `${await tree.show(role)} was linked in ${await tree.show(collection)}`;
  if (link) await transaction.removals.unlink(collection, role);
  return undefined;
}
