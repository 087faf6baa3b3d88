import { type Attachment, type Change, keyOf } from '../../../model/item/change.js';
import { isSame, type Values } from '../../../model/item/item.js';
import { showPath } from '../../../model/item/names.js';
import { user } from '../../../model/roles/user.js';
import { checkDepth } from '../../write/operations/checks.js';
import { reinstate } from '../../write/operations/reinstate.js';
import type { Transaction } from '../../write/transaction.js';
import { lastChangeTo } from '../log.js';
import { type Conflict, parentKeyOf } from './conflicts.js';
import type { ChangeToUndo } from './undo-change.js';

export async function undoRemoval({ transaction, change, attachment, laterLog }: ChangeToUndo): Promise<Conflict> {
  const { id, type, keys, path, before = {} } = change;
  const parent = await transaction.loader.item(parentKeyOf(keys));
  if (!parent) return `${showPath(path.slice(0, -1))} was removed`;
  // The item may since have been restored, changed and removed again.
  const last = await lastChangeTo(transaction.writer, id, laterLog);
  if (last && !isSame(removedStateOf(change, attachment), removedStateOf(last.change, await last.attachment())))
    return `${showPath(path)} came back, and changed before it was removed again`;

  await checkDepth(transaction, parent, 1);
  const { position = 0, createdAt = 0 } = before;
  const given = type === user.type ? await withoutLostManager(transaction, before.given ?? {}) : (before.given ?? {});
  const kind = transaction.catalog.named(type) ? 'role' : 'collection';
  // A higher version, so that an ifVersion from before the removal is stale.
  const stamp = { version: ((last?.change ?? change).before?.version ?? 0) + 1, createdAt, updatedAt: transaction.now };
  const item = { key: keyOf(change), id, kind, type, name: path.at(-1) ?? '', position, given, ...stamp } as const;
  await reinstate(transaction, parent, {
    ...item,
    attributes: attachment.before,
    provenance: attachment.provenance,
    unverified: attachment.unverified,
  });
  return undefined;
}

/** Removing the manager would have cleared the field, had this user been there. */
async function withoutLostManager({ tree }: Transaction, given: Values): Promise<Values> {
  const { manager, ...others } = given;
  return typeof manager === 'string' && !(await tree.withId(manager)) ? others : given;
}

function removedStateOf({ type, keys, path, before }: Change, attachment: Attachment): unknown[] {
  return [type, parentKeyOf(keys), path.at(-1), before?.given, attachment.before ?? []];
}
