import { packBatch, packChange } from '../../formats/change-log.js';
import { RolebookError } from '../../model/errors.js';
import { type Change, isUnder, keyOf, linkedKeyOf } from '../../model/item/change.js';
import type { ItemRef, Key } from '../../model/item/item.js';
import { user } from '../../model/roles/user.js';
import type { Writer } from '../../store/repository.js';
import { setReplacedAt } from '../access/replacements.js';
import { revokeTokens } from '../access/tokens.js';
import type { Transaction } from '../write/transaction.js';
import { batchesOf, type LoggedBatch, lastChangeTo } from './log.js';

/** It keeps the place, so that the cursors of the other changes stay valid. */
const TOMBSTONE: Change = { kind: 'ERASED', id: '', type: '', keys: [], path: [] };

/** Removes a user, and their names and values from the whole log. Returns their id. */
export async function eraseUser(transaction: Transaction, ref: ItemRef): Promise<string> {
  const { tree, writer, journal } = transaction;
  const present = await tree.resolve(ref);
  const last = present || !ref.id ? undefined : (await lastChangeTo(writer, ref.id))?.change;
  const subject = present ?? last;
  // Once their removal is pruned, only tokens can be left of them.
  if (!subject && ref.id && (await revokeTokensOf(writer, ref.id))) return ref.id;
  if (!subject) {
    const message = 'There is no such user in the directory or its change log, so there is nothing to erase.';
    throw new RolebookError('NOT_FOUND', message);
  }
  if (subject.type !== user.type) {
    const message = `Cannot erase an item of the type ${subject.type}. Name the user who owns it.`;
    throw new RolebookError('WRONG_ROLE_TYPE', message);
  }
  const owner = keyOf(subject);
  const gone = new Set([owner, ...(await removedItemsOf(writer, owner))]);
  for (const { key } of present ? await transaction.descendants(present) : []) gone.add(key);
  const scrub = (change: Change): Change | undefined => scrubbed(change, owner, gone);

  const done = new Set<number>();
  for (const key of gone) {
    for await (const batch of batchesOf(writer, { key }, done)) {
      await scrubBatch(writer, batch, owner, scrub);
      done.add(batch.position);
    }
    await transaction.yieldToEventLoop();
  }
  await revokeTokensOf(writer, subject.id);
  await setReplacedAt(writer, owner, undefined);

  journal.censor = scrub;
  if (transaction.rights.user?.key === owner) journal.forgetActor();
  if (present) await transaction.removals.remove(present);
  // Copies that kept something of a removed user learn from this that it has to go.
  else if (last) await journal.note([[{ ...last, kind: 'REMOVED' }]]);
  await transaction.rederiver.flush();
  return subject.id;
}

function revokeTokensOf(writer: Writer, id: string): Promise<boolean> {
  return revokeTokens(writer, (token) => token.user?.id === id);
}

/** The items that were the user's at some time, and no longer exist. */
async function removedItemsOf(writer: Writer, owner: Key): Promise<Key[]> {
  const keys: Key[] = [];
  for await (const { changes } of batchesOf(writer, { key: owner })) {
    const owned = changes.filter((change) => isUnder(change, owner)).map(keyOf);
    const items = await writer.items(owned);
    keys.push(...owned.filter((_, index) => !items[index]));
  }
  return keys;
}

/**
 * Of what is gone, only its removal stays, from its owner and from the collections that linked it. What went on to
 * another owner keeps the fact that it changed.
 */
function scrubbed(change: Change, owner: Key, gone: ReadonlySet<Key>): Change | undefined {
  const { kind, id, type, keys, before, after } = change;
  const [isGone, linksGone] = [gone.has(keyOf(change)), gone.has(linkedKeyOf(change) ?? 0)];
  if (isGone ? kind !== 'REMOVED' : linksGone && kind !== 'UNLINKED') return undefined;
  const isTheirs = isGone || isUnder(change, owner);
  if (!isTheirs && !linksGone) return change;
  const [from, role] = [before?.line && { line: { keys: before.line.keys, path: [] } }, (before ?? after)?.role];
  const sides = role === undefined ? { before: from } : { [before ? 'before' : 'after']: { role } };
  return { kind, id, type, keys, path: isTheirs ? [] : change.path, ...sides, mark: 'erased' };
}

async function scrubBatch(
  writer: Writer,
  batch: LoggedBatch,
  owner: Key,
  scrub: (change: Change) => Change | undefined,
): Promise<void> {
  const changes = batch.changes.map((change) => scrub(change) ?? TOMBSTONE);
  const author = batch.actorKey === owner ? { transaction: batch.transaction, at: batch.at } : batch;
  const text = packBatch(author, changes.map(packChange));
  if (text === packBatch(batch, batch.changes.map(packChange))) return;
  const attached = Object.entries(await batch.attachments()).filter(
    ([index]) => changes[Number(index)]?.mark === 'attached',
  );
  const attachment = attached.length > 0 ? JSON.stringify(Object.fromEntries(attached)) : undefined;
  await writer.rewriteLog(batch.position, { text, attachment });
}
