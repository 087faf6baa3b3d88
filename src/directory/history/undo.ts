import { type Attachment, type Change, keyOf } from '../../model/change.js';
import { quote, RolebookError } from '../../model/errors.js';
import type { Transaction } from '../transaction.js';
import { Conflicts } from './conflicts.js';
import { batchesOf } from './log.js';
import { reverse } from './reverse.js';
import { takeBack } from './take-back.js';

/** Reverses a transaction's changes, last first. Returns the id of the new transaction. */
export async function undo(transaction: Transaction, id: string): Promise<string> {
  const { writer, rights, journal } = transaction;
  const conflicts = new Conflicts();
  let [isKnown, isReversible] = [false, false];
  for await (const batch of batchesOf(writer, { key: keyOf({ id }), backward: true })) {
    if (batch.transaction !== id) break;
    isKnown = true;
    const attachments = await batch.attachments();
    const additions: [Change, Attachment?][] = [];
    for (const [index, change] of [...batch.changes.entries()].reverse()) {
      if (change.kind === 'ERASED' || change.mark === 'erased') continue;
      isReversible = true;
      if (!rights.mayWritePast(change)) rights.checkUnconfined('undo this transaction');
      if (change.kind === 'ADDED') {
        additions.push([change, attachments[index]]);
        continue;
      }
      await takeBack(transaction, additions.splice(0), conflicts);
      await reverse(transaction, change, attachments[index] ?? {}, conflicts);
      await transaction.breathe();
    }
    await takeBack(transaction, additions, conflicts);
    await transaction.breathe();
  }
  if (!isKnown) {
    const message = `There is no transaction ${quote(id)} in the change log. It may have been pruned.`;
    throw new RolebookError('NOT_FOUND', message);
  }
  if (!isReversible)
    throw new RolebookError('BAD_USER_INPUT', 'Cannot undo this: what it changed was erased, and is gone for good.');
  conflicts.check();
  await transaction.settler.settle();
  if (journal.id !== undefined) return journal.id;
  throw new RolebookError(
    'VERSION_CONFLICT',
    'Cannot undo this: it was undone already, or later changes did the same.',
  );
}
