import { quote } from '../../../model/errors.js';
import {
  type Attribute,
  type Item,
  type ItemRef,
  isSame,
  isUser,
  USERS_KEY,
  type Values,
} from '../../../model/item/item.js';
import { user } from '../../../model/roles/user.js';
import {
  attributesFlag,
  contentOf,
  type Draft,
  defaultCollection,
  draftRole,
  heldByType,
  type RoleFieldsInput,
  roleTypeNamed,
} from '../drafts.js';
import { checkAttributesLength } from '../field-checks.js';
import { onlyField } from '../one-of.js';
import { putNumbersLast } from '../phones/location-order.js';
import { setPhoneNumbers } from '../phones/set-phone-numbers.js';
import type { Transaction } from '../transaction.js';
import { checkDepth, checkRoleType, checkUniqueFields, nameTaken, type Outcome } from './checks.js';
import { insertUsers } from './insert-users.js';
import { checkManager, withManagerId } from './manager.js';

/** Exactly one of `link` and the name of a role type. */
export type RoleInput = Readonly<Record<string, RoleFieldsInput | ItemRef | null | undefined>>;

/** Creates, replaces or links a role in a collection. */
export async function placeRole(
  transaction: Transaction,
  collection: Item,
  input: RoleInput,
  replace?: boolean | null,
): Promise<Outcome<Item>> {
  const [type, fields] = onlyField(input, 'a role');
  if (type === 'link') {
    const role = await transaction.tree.require(fields as ItemRef);
    await checkRoleType(transaction, collection, role.kind === 'role' ? role.type : role.kind);
    await transaction.link(collection, role);
    await putNumbersLast(transaction, collection);
    return { item: role };
  }
  const roleType = roleTypeNamed(transaction, type);
  await checkRoleType(transaction, collection, roleType.type);
  const sent = fields as RoleFieldsInput;
  const draft = draftRole(transaction, roleType, type === user.type ? await withManagerId(transaction, sent) : sent);
  const isLinkedUser = type === user.type && collection.key !== USERS_KEY;
  const outcome = isLinkedUser
    ? await placeDraft(transaction, await transaction.tree.get(USERS_KEY), draft, false, 'Link that user')
    : await placeDraft(transaction, collection, draft, replace);
  if (isLinkedUser) await transaction.link(collection, outcome.item);
  if (type === user.type) await setPhoneNumbers(transaction, outcome.item, sent, 'add');
  else await putNumbersLast(transaction, collection);
  return outcome;
}

export async function placeDraft(
  transaction: Transaction,
  collection: Item,
  draft: Draft,
  replace: boolean | null | undefined,
  advice?: string,
): Promise<Outcome<Item>> {
  transaction.rights.checkItem(collection);
  await transaction.guard?.checkPlace(collection.key, contentOf(draft));
  const before = await transaction.tree.child(collection.key, draft.name);
  if (!before) return { item: await insertRole(transaction, collection, draft) };

  const isRole = before.kind === 'role';
  const replacesByDefault = draft.roleType.type !== user.type && !draft.nameIsDerived;
  if (!isRole || !(replace ?? replacesByDefault)) {
    const hint = isRole && replace !== false ? 'Give replace: true' : advice;
    throw await nameTaken(transaction, `add ${quote(draft.name)} to`, collection, draft.name, hint);
  }
  transaction.rights.checkAddOrRemove(before);
  await transaction.removals.removeOwned(before);
  const item = await rewriteRole(transaction, before, draft.given, draft.attributes);
  for (const [roleType, drafts] of heldByType(draft)) {
    const held = await transaction.insert(await transaction.newItem(item, defaultCollection(roleType)));
    for (const each of drafts) await insertRole(transaction, held, each);
  }
  if (draft.roleType.type === user.type) await transaction.markReplaced(item);
  return { item, replaced: true };
}

/** Sets a role's fields and, if given, its attributes. Setting what is there already writes nothing. */
export async function rewriteRole(
  transaction: Transaction,
  role: Item,
  given: Values,
  attributes?: readonly Attribute[],
): Promise<Item> {
  transaction.rights.checkItem(role);
  const before = attributes && (await transaction.tree.attributesOf(role));
  const changed = attributes && before && !isSame(attributes, before) ? { before, after: attributes } : undefined;
  if (!changed && isSame(given, role.given)) return role;
  // The checks below read other items, so their errors are only for a caller who may make the change.
  await transaction.guard?.checkChange(role, { ...role, given }, changed);
  await checkUniqueFields(transaction, { ...role, given }, role.given);
  if (isUser(role) && given.manager !== role.given.manager) await checkManager(transaction, { ...role, given });
  if (changed) checkAttributesLength(transaction.limits, role.name, changed.after);
  const hasAttributes = attributes ? attributesFlag(attributes) : role.hasAttributes;
  return transaction.change(role, { given, hasAttributes }, { attributes: changed });
}

async function insertRole(transaction: Transaction, collection: Item, draft: Draft): Promise<Item> {
  if (draft.roleType.type === user.type) return (await insertUsers(transaction, [draft]))[0] as Item;
  await checkDepth(transaction, collection, 1);
  const role = await transaction.newItem(collection, contentOf(draft));
  await checkUniqueFields(transaction, role);
  return transaction.insert(role, draft.attributes);
}
