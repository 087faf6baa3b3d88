import type { BackedUpItem } from '../../formats/backup/entries.js';
import { quote, RolebookError } from '../../model/errors.js';
import { patchAttributes, restoredGiven } from '../../model/given.js';
import { type Item, isUser, USERS_KEY } from '../../model/item.js';
import { checkName } from '../../model/names.js';
import { flagOf } from '../drafts.js';
import type { Transaction } from '../transaction.js';
import { checkCollectionFits, checkNameFree, checkRoleType, checkUniqueFields } from './checks.js';
import { collectionFields } from './collections.js';

/** Stores an item from a backup or the log, with its own id and position. It checks it as any other write would. */
export async function reinstate(transaction: Transaction, parent: Item, kept: BackedUpItem): Promise<Item> {
  const { catalog, tree, writer } = transaction;
  const { key, id, type, position, version, createdAt, updatedAt, provenance } = kept;
  const kind = kept.kind === 'role' ? 'role' : 'collection';
  catalog.checkRestorable(type);
  const roleType = catalog.of(kept);
  if ((kind === 'role') !== (type === roleType.type))
    throw new RolebookError('BAD_USER_INPUT', `Cannot restore a ${kind} of the type ${quote(type)}.`);

  const name = checkName(kept.name, kind);
  const attributes = kind === 'role' ? patchAttributes(kept.attributes ?? []) : [];
  const given =
    kind === 'role' ? restoredGiven(catalog, roleType, kept.given) : collectionFields(kept.given.description);
  const place = { parent: parent.key, user: isUser(kept) ? key : parent.user, position };
  const history = { id, version, createdAt, updatedAt };
  const item: Item = {
    key,
    kind,
    type,
    name,
    given,
    hasAttributes: flagOf(attributes),
    ...place,
    ...history,
    derived: {},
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
  await transaction.insert(item, attributes);
  if (provenance) await writer.setProvenance(key, provenance);
  return item;
}
