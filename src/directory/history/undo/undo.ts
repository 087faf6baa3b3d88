import { quote, RolebookError } from '../../../model/errors.js';
import { type Attachment, type Change, keyOf } from '../../../model/item/change.js';
import { type Key, USERS_KEY } from '../../../model/item/item.js';
import { replacedAt } from '../../access/replacements.js';
import { checkRestricted } from '../../write/field-checks.js';
import type { Transaction } from '../../write/transaction.js';
import { batchesOf, firstBatch } from '../log.js';
import { Conflicts, parentKeyOf } from './conflicts.js';
import { undoAdditions } from './undo-addition.js';
import { undoChange } from './undo-change.js';

/** Reverses a transaction's changes, last first. Returns the id of the new transaction. */
export async function undo(transaction: Transaction, id: string): Promise<string> {
  const { writer, rights, journal } = transaction;
  const conflicts = new Conflicts();
  const before = ((await firstBatch(writer, { backward: true }))?.position ?? 0) + 1;
  let after: number | undefined;
  let isReversible = false;
  for await (const batch of batchesOf(writer, { key: keyOf({ id }), backward: true })) {
    if (batch.transaction !== id) break;
    after ??= batch.position;
    const attachments = await batch.attachments();
    const additions: [Change, Attachment?][] = [];
    for (const [index, change] of [...batch.changes.entries()].reverse()) {
      if (change.kind === 'ERASED' || change.mark === 'erased') continue;
      isReversible = true;
      if (!rights.couldHaveMade(change, id)) rights.checkUnconfined('undo this transaction');
      if (change.kind === 'ADDED') {
        additions.push([change, attachments[index]]);
        continue;
      }
      await undoAdditions(transaction, additions.splice(0), conflicts);
      await checkMayRestore(transaction, change, id);
      const attachment = attachments[index] ?? {};
      await undoChange({ transaction, id, change, attachment, laterLog: { after, before } }, conflicts);
      await transaction.yieldToEventLoop();
    }
    await undoAdditions(transaction, additions, conflicts);
    await transaction.yieldToEventLoop();
  }
  if (after === undefined) {
    const message = `There is no transaction ${quote(id)} in the change log. It may have been pruned.`;
    throw new RolebookError('NOT_FOUND', message);
  }
  if (!isReversible)
    throw new RolebookError('BAD_USER_INPUT', 'Cannot undo this: what it changed was erased, and is gone for good.');
  conflicts.check();
  await transaction.rederiver.flush();
  if (journal.id !== undefined) return journal.id;
  throw new RolebookError(
    'VERSION_CONFLICT',
    'Cannot undo this: it was undone already, or later changes did the same.',
  );
}

/** The rules on restricted fields and secrets apply to restored values, as they would if the caller sent them. */
async function checkMayRestore(transaction: Transaction, change: Change, id: string): Promise<void> {
  const { catalog, rights, loader } = transaction;
  const { kind, type, keys, before, after } = change;
  const roleType = catalog.named(type);
  if (!roleType || !before?.given || rights.scope === 'admin') return;
  for (const name of Object.keys({ ...before.given, ...after?.given })) {
    checkRestricted(rights, roleType, name, before.given[name], after?.given?.[name]);
    if (roleType.fields[name]?.kind !== 'secret' || !(name in before.given)) continue;
    const place = await loader.item(kind === 'REMOVED' ? parentKeyOf(keys) : keyOf(change));
    if (!place) continue;
    const owner = ownerIn([...(await transaction.ancestry.of(place)).keys, keyOf(change)]);
    const wasReplaced = owner !== undefined && (await replacedAt(transaction.writer, owner)) > keyOf({ id });
    if (wasReplaced || owner !== ownerIn(keys)) rights.checkAdmin(`move a ${name} to another owner`);
  }
}

function ownerIn(keys: readonly Key[]): Key | undefined {
  return keys[0] === USERS_KEY ? keys[1] : undefined;
}
