import type { BackedUpItem } from '../../../formats/backup/entries.js';
import { quote, RolebookError } from '../../../model/errors.js';
import { type Attribute, type Item, isUser, USERS_KEY } from '../../../model/item/item.js';
import { checkName } from '../../../model/item/names.js';
import { patchAttributes, restoredGiven } from '../../../model/roles/given.js';
import { flagOf } from '../drafts.js';
import type { Transaction } from '../transaction.js';
import { checkCollectionFits, checkNameFree, checkRoleType, checkUniqueFields } from './checks.js';
import { collectionFields } from './collections.js';

/** Stores an item from a backup or the log, with its own id and position. */
export async function reinstate(transaction: Transaction, parent: Item, kept: BackedUpItem): Promise<void> {
  await transaction.insert(...(await checkedItem(transaction, parent, kept)));
  if (kept.provenance) await transaction.writer.setProvenance(kept.key, kept.provenance);
}

/** Checks it against the store as any other write would. It writes and derives nothing. */
export async function checkedItem(
  transaction: Transaction,
  parent: Item,
  kept: BackedUpItem,
): Promise<[Item, Attribute[]]> {
  const { catalog, tree } = transaction;
  const { key, id, type, position, version, createdAt, updatedAt } = kept;
  const kind = kept.kind === 'role' ? 'role' : 'collection';
  catalog.checkRestorable(type);
  const roleType = catalog.of(kept);
  if ((kind === 'role') !== (type === roleType.type))
    throw new RolebookError('BAD_USER_INPUT', `Cannot restore a ${kind} of the type ${quote(type)}.`);

  const name = checkName(kept.name, kind);
  const attributes = kind === 'role' ? patchAttributes(kept.attributes ?? []) : [];
  const given =
    kind === 'role' ? restoredGiven(catalog, roleType, kept.given) : collectionFields(kept.given.description);
  const item: Item = {
    key,
    id,
    kind,
    type,
    name,
    parent: parent.key,
    user: isUser(kept) ? key : parent.user,
    position,
    version,
    createdAt,
    updatedAt,
    given,
    derived: {},
    hasAttributes: flagOf(attributes),
  };
  await checkNameFree(transaction, `restore ${quote(name)} in`, parent, name);
  if (kind === 'collection') {
    checkCollectionFits(transaction, parent, name, roleType);
  } else {
    await checkRoleType(transaction, await tree.checkCollection(parent), type);
    if (isUser(item) && parent.key !== USERS_KEY)
      throw new RolebookError('BAD_USER_INPUT', `Cannot restore the user ${quote(name)} outside "users".`);
    await checkUniqueFields(transaction, item);
  }
  return [item, attributes];
}
