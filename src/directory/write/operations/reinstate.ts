import type { BackedUpItem } from '../../../formats/backup/entries.js';
import { quote, RolebookError } from '../../../model/errors.js';
import { type Attribute, type Item, isUser, USERS_KEY } from '../../../model/item/item.js';
import { checkName } from '../../../model/item/names.js';
import { withUnverified } from '../../../model/roles/authorship.js';
import { patchAttributes, restoredGiven } from '../../../model/roles/given.js';
import { withMirrors } from '../../../model/roles/mirrors.js';
import { attributesFlag, buildItem } from '../drafts.js';
import type { Transaction } from '../transaction.js';
import { checkCollectionFits, checkNameFree, checkRoleType, checkUniqueFields } from './checks.js';
import { collectionFields } from './collections.js';

/** Stores an item from a backup or the log, with its own id and position. */
export async function reinstate(transaction: Transaction, parent: Item, saved: BackedUpItem): Promise<void> {
  await transaction.insert(...(await checkedItem(transaction, parent, saved)));
  if (saved.provenance) await transaction.writer.setProvenance(saved.key, saved.provenance);
}

/** Checks the saved item against the store as any other write would. It writes and derives nothing. */
export async function checkedItem(
  transaction: Transaction,
  parent: Item,
  saved: BackedUpItem,
): Promise<[Item, Attribute[]]> {
  const { catalog, tree } = transaction;
  const { type } = saved;
  const kind = saved.kind === 'role' ? 'role' : 'collection';
  catalog.checkRestorable(type);
  const roleType = catalog.of(saved);
  if ((kind === 'role') !== (type === roleType.type))
    throw new RolebookError('BAD_USER_INPUT', `Cannot restore a ${kind} of the type ${quote(type)}.`);

  const name = checkName(saved.name, kind);
  const attributes = kind === 'role' ? patchAttributes(saved.attributes ?? []) : [];
  const given = kind === 'role' ? restoredGiven(catalog, roleType, saved.given) : collectionFields(saved.given);
  const item = buildItem(parent, { kind, type, name, given, hasAttributes: attributesFlag(attributes) }, saved);
  await checkNameFree(transaction, `restore ${quote(name)} in`, parent, name);
  if (kind === 'collection') {
    checkCollectionFits(transaction, parent, name, roleType);
  } else {
    await checkRoleType(transaction, await tree.checkCollection(parent), type);
    if (isUser(item) && parent.key !== USERS_KEY)
      throw new RolebookError('BAD_USER_INPUT', `Cannot restore the user ${quote(name)} outside "users".`);
    await checkUniqueFields(transaction, item);
  }
  return [withUnverified(withMirrors(item, attributes), saved.unverified), attributes];
}
