import { packBatch, packChange } from '../../formats/log.js';
import { type Change, isUnder, keyOf, linkedKeyOf } from '../../model/change.js';
import { RolebookError } from '../../model/errors.js';
import type { ItemRef, Key } from '../../model/item.js';
import { user } from '../../model/roles/user.js';
import type { Writer } from '../../store/repository.js';
import { setReplacedAt } from '../access/replacements.js';
import { revokeTokens } from '../access/tokens.js';
import { notFound } from '../operations/checks.js';
import type { Transaction } from '../transaction.js';
import { batchesOf, type LoggedBatch, lastChangeTo } from './log.js';

const NOTHING: Change = { kind: 'ERASED', id: '', type: '', keys: [], path: [] };

/** Removes a user, and their names and values from the whole log. Returns their id. */
export async function eraseUser(transaction: Transaction, ref: ItemRef): Promise<string> {
  const { tree, writer, journal } = transaction;
  const present = await tree.resolve(ref);
  const last = present || !ref.id ? undefined : await lastChangeTo(writer, ref.id);
  const subject = present ?? last;
  if (!subject) throw notFound(ref);
  if (subject.type !== user.type) {
    const message = `Cannot erase an item of the type ${subject.type}. Name the user who owns it.`;
    throw new RolebookError('WRONG_ROLE_TYPE', message);
  }
  const owner = keyOf(subject);
  const gone = new Set([owner, ...(await removedBelow(writer, owner))]);
  for (const { key } of present ? await transaction.descendants(present) : []) gone.add(key);
  const scrub = (change: Change): Change => scrubbed(change, owner, gone);

  for (const key of gone) {
    for await (const batch of batchesOf(writer, { key })) await scrubBatch(writer, batch, owner, scrub);
    await transaction.breathe();
  }
  await revokeTokens(writer, (token) => token.user?.id === subject.id);
  await setReplacedAt(writer, owner, undefined);

  journal.censor = (change) => (scrub(change) === NOTHING ? undefined : scrub(change));
  if (transaction.rights.user?.key === owner) journal.forgetActor();
  if (present) await transaction.removals.remove(present);
  // Copies that kept something of a removed user learn from this that it has to go.
  else if (last) await journal.note([[{ ...last, kind: 'REMOVED' }]]);
  await transaction.settler.settle();
  return subject.id;
}

/** The items that were the user's when they were removed, and have not come back. */
async function removedBelow(writer: Writer, owner: Key): Promise<Key[]> {
  const keys: Key[] = [];
  for await (const { changes } of batchesOf(writer, { key: owner })) {
    const removed = changes.filter((change) => change.kind === 'REMOVED' && isUnder(change, owner)).map(keyOf);
    const items = removed.length > 0 ? await writer.items(removed) : [];
    keys.push(...removed.filter((_, index) => !items[index]));
  }
  return keys;
}

/** Of what is gone, only the removal stays. What went on to another owner keeps the fact that it changed. */
function scrubbed(change: Change, owner: Key, gone: ReadonlySet<Key>): Change {
  const { kind, id, type, keys, before, after } = change;
  const isGone = gone.has(keyOf(change)) || gone.has(linkedKeyOf(change) ?? 0);
  if (isGone && kind !== 'REMOVED') return NOTHING;
  if (!isGone && !isUnder(change, owner)) return change;
  const [from, role] = [before?.line && { line: { keys: before.line.keys, path: [] } }, (before ?? after)?.role];
  const sides = role === undefined ? { before: from } : { [before ? 'before' : 'after']: { role } };
  return { kind, id, type, keys, path: [], ...sides, mark: 'erased' };
}

async function scrubBatch(
  writer: Writer,
  batch: LoggedBatch,
  owner: Key,
  scrub: (change: Change) => Change,
): Promise<void> {
  const changes = batch.changes.map(scrub);
  const author = batch.actorKey === owner ? { transaction: batch.transaction, at: batch.at } : batch;
  const text = packBatch(author, changes.map(packChange));
  if (text === packBatch(batch, batch.changes.map(packChange))) return;
  const kept = Object.entries(await batch.attachments()).filter(
    ([index]) => changes[Number(index)]?.mark === 'attached',
  );
  const attachment = kept.length > 0 ? JSON.stringify(Object.fromEntries(kept)) : undefined;
  await writer.rewriteLog(batch.position, { text, attachment });
}
