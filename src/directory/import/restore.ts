import type { BackedUpItem, BackupEntry } from '../../formats/backup/entries.js';
import { damaged } from '../../formats/backup/read.js';
import { RolebookError } from '../../model/errors.js';
import { isUser, type Link, ROOT_KEY, USERS_KEY } from '../../model/item.js';
import { accessRestorer } from '../access/backup.js';
import { isEmpty } from '../emptiness.js';
import { restoreBatch } from '../history/backup.js';
import { restartLog } from '../history/log.js';
import { checkRoleType } from '../operations/checks.js';
import { collectionFields } from '../operations/collections.js';
import { reinstate } from '../operations/reinstate.js';
import type { Transaction } from '../transaction.js';
import { highestKeyIn } from './provenance.js';
import { atLine, type Tally } from './tally.js';

/** Fills an empty store with a backup's items, as they were. */
export async function restore(
  transaction: Transaction,
  entries: AsyncIterable<BackupEntry & { readonly line: number }>,
  tally: Tally,
): Promise<void> {
  transaction.rights.checkAdmin('restore a backup');
  if (!(await isEmpty(transaction.writer))) {
    throw new RolebookError(
      'BAD_USER_INPUT',
      'A backup restores only into an empty store, and this one holds data. Name a new store with --db.',
    );
  }
  // The backup brings its own log, in which all of this has happened already.
  transaction.journal.censor = () => undefined;
  await restartLog(transaction.writer);
  const restoreAccess = await accessRestorer(transaction.writer, (message) => tally.warn(undefined, message));
  for await (const entry of entries) {
    const { line } = entry;
    if ('item' in entry) await atLine(line, restoreItem(transaction, entry.item, line, tally));
    else if ('link' in entry) await atLine(line, restoreLink(transaction, entry.link, line));
    else if ('log' in entry) await restoreBatch(transaction.writer, entry.log);
    else await restoreAccess(entry);
    await transaction.breathe();
  }
}

async function restoreItem(
  transaction: Transaction,
  backedUp: BackedUpItem,
  line: number,
  { report }: Tally,
): Promise<void> {
  const { source, writer } = transaction;
  const { key, id, kind, position, version, createdAt, updatedAt } = backedUp;
  const history = { id, version, createdAt, updatedAt };
  const present = await source.item(key);
  if (present && (key === ROOT_KEY || key === USERS_KEY)) {
    await writer.update({ item: { ...present, ...history, given: collectionFields(backedUp.given.description) } });
    return;
  }
  const parent = await source.item(backedUp.parent ?? 0);
  if (present || !parent || (kind !== 'role' && kind !== 'collection'))
    throw damaged(line, 'this item does not fit in the tree');
  // A new role with the key of a removed one would count as supplied by that import, and be withdrawn by the next.
  await writer.skipKeys(Math.max(key, position, highestKeyIn(backedUp.provenance)));
  const item = await reinstate(transaction, parent, backedUp);
  if (isUser(item)) report.created++;
  else if (parent.key === ROOT_KEY) report.collections++;
}

async function restoreLink(transaction: Transaction, link: Link, line: number): Promise<void> {
  const [collection, role] = await transaction.writer.items([link.collection, link.role]);
  if (collection?.kind !== 'collection' || role?.kind !== 'role') throw damaged(line, 'this link leads nowhere');
  await checkRoleType(transaction, collection, role.type);
  await transaction.writer.skipKeys(link.position);
  await transaction.link(collection, role, link.position);
}
