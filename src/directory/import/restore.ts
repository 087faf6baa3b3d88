import type { BackedUpItem, BackupEntry } from '../../formats/backup/entries.js';
import { damaged } from '../../formats/backup/read.js';
import { quote, RolebookError } from '../../model/errors.js';
import { patchAttributes, patchGiven } from '../../model/given.js';
import { type Item, isUser, type Link, ROOT_KEY, USERS_KEY } from '../../model/item.js';
import { checkName } from '../../model/names.js';
import { tokenRestorer } from '../access/backup.js';
import { markGuarded } from '../access/tokens.js';
import { isEmpty } from '../emptiness.js';
import { checkCollectionFits, checkNameFree, checkRoleType, checkUniqueFields } from '../operations/checks.js';
import { collectionFields } from '../operations/collections.js';
import type { Transaction } from '../transaction.js';
import { atLine, type Tally } from './tally.js';

/** Fills an empty store with a backup's items, as they were. It checks them as any other write would. */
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
  const restoreToken = await tokenRestorer(transaction.writer, (message) => tally.warn(undefined, message));
  for await (const entry of entries) {
    const { line } = entry;
    if ('item' in entry) await atLine(line, restoreItem(transaction, entry.item, line, tally));
    else if ('link' in entry) await atLine(line, restoreLink(transaction, entry.link, line));
    else if ('token' in entry) await restoreToken(entry.token);
    else await markGuarded(transaction.writer);
    await transaction.breathe();
  }
}

async function restoreItem(
  transaction: Transaction,
  backedUp: BackedUpItem,
  line: number,
  { report }: Tally,
): Promise<void> {
  const { catalog, source, writer } = transaction;
  const { key, id, kind, type, position, version, createdAt, updatedAt, provenance } = backedUp;
  const history = { id, version, createdAt, updatedAt };
  const present = await source.item(key);
  if (present && (key === ROOT_KEY || key === USERS_KEY)) {
    await writer.update({ item: { ...present, ...history, given: collectionFields(backedUp.given.description) } });
    return;
  }
  const parent = await source.item(backedUp.parent ?? 0);
  if (present || !parent || (kind !== 'role' && kind !== 'collection'))
    throw damaged(line, 'this item does not fit in the tree');
  const roleType = catalog.all.find((known) => (kind === 'role' ? known.type : known.collection.type) === type);
  if (!roleType)
    throw new RolebookError(
      'BAD_USER_INPUT',
      `The backup holds items of the type ${quote(type)}, which is not defined here.`,
    );

  const name = checkName(backedUp.name, kind);
  const attributes = kind === 'role' ? patchAttributes(backedUp.attributes ?? []) : [];
  const given = kind === 'role' ? patchGiven(roleType, backedUp.given) : collectionFields(backedUp.given.description);
  const place = { parent: parent.key, user: isUser(backedUp) ? key : parent.user, position };
  const item: Item = {
    key,
    kind,
    type,
    name,
    given,
    hasAttributes: attributes.length > 0 || undefined,
    ...place,
    ...history,
    derived: {},
  };
  await checkNameFree(transaction, `restore ${quote(name)} in`, parent, name);
  if (kind === 'collection') {
    checkCollectionFits(transaction, parent, name, roleType);
  } else {
    await checkRoleType(transaction, await transaction.tree.checkCollection(parent), type);
    if (isUser(item) && parent.key !== USERS_KEY) throw damaged(line, 'this user is not in "users"');
    await checkUniqueFields(transaction, item);
  }

  await writer.skipKeys(Math.max(key, position));
  await transaction.insert(item);
  if (item.hasAttributes) await writer.setAttributes(key, attributes);
  if (provenance) await writer.setProvenance(key, provenance);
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
