import { badInput, quote, RolebookError } from '../../../model/errors.js';
import { type Attribute, type Item, type ItemRef, isUser, USERS_KEY } from '../../../model/item/item.js';
import { checkName, normaliseName } from '../../../model/item/names.js';
import { MERGED_ID } from '../../../model/person/merged-keys.js';
import { patchAttributes, patchGiven } from '../../../model/roles/given.js';
import { hasOnlyNumbers } from '../../../model/roles/location.js';
import { applyMirrors, setsMirror } from '../../../model/roles/mirrors.js';
import { keptUsers } from '../../read/lookups.js';
import { kindOf } from '../../read/tree.js';
import { defaultCollection, draftRole, type RoleFieldsInput, roleTypeNamed } from '../drafts.js';
import { checkAndSealFields } from '../field-checks.js';
import { onlyField } from '../one-of.js';
import { putNumbersLast } from '../phones/location-order.js';
import { setPhoneNumbers } from '../phones/set-phone-numbers.js';
import type { Transaction } from '../transaction.js';
import { checkVersion, type Outcome, type VersionGuard } from './checks.js';
import { addCollection } from './collections.js';
import { withManagerId } from './manager.js';
import { placeDraft, placeRole, type RoleInput, rewriteRole } from './place-role.js';
import { rename } from './rename.js';

export interface AddRoleInput {
  readonly to?: ItemRef | null;
  readonly collection?: string | null;
  readonly role: RoleInput;
  readonly replace?: boolean | null;
}

export interface UpdateRoleInput extends VersionGuard {
  readonly role: ItemRef;
  /** Exactly one field, named for the role's type. */
  readonly set: Readonly<Record<string, RoleFieldsInput | null | undefined>>;
}

export interface RemoveRoleInput extends VersionGuard {
  /** Default, with `id`: the collection that owns the role. */
  readonly collection?: ItemRef | null;
  readonly name?: string | null;
  readonly id?: string | null;
}

export interface RenameRoleInput extends RemoveRoleInput {
  readonly newName: string;
}

export async function createUser(transaction: Transaction, input: RoleFieldsInput): Promise<Outcome<Item>> {
  const draft = draftRole(transaction, transaction.catalog.user, await withManagerId(transaction, input));
  const users = await transaction.tree.get(USERS_KEY);
  const outcome = await placeDraft(transaction, users, draft, false, 'Update that user');
  await setPhoneNumbers(transaction, outcome.item, input, 'add');
  return outcome;
}

export async function addRole(transaction: Transaction, input: AddRoleInput): Promise<Outcome<Item>> {
  const to = await transaction.tree.require(input.to);
  const collection =
    typeof input.collection === 'string'
      ? await collectionToAddTo(transaction, to, input.collection)
      : await transaction.tree.checkCollection(to);
  return placeRole(transaction, collection, input.role, input.replace);
}

/** The collection of this name. A role type's name means its default collection, which is created if it is missing. */
export async function collectionToAddTo(transaction: Transaction, owner: Item, name: string): Promise<Item> {
  const { catalog, tree, guard } = transaction;
  const isShown = async (found: Item | undefined): Promise<boolean> =>
    found?.kind === 'collection' && (!transaction.visibility || (await tree.withId(found.id)) !== undefined);
  const exact = await tree.child(owner.key, name);
  if (exact && (await isShown(exact))) return exact;
  const roleType = catalog.spelled(normaliseName(name));
  if (!roleType) {
    throw new RolebookError(
      'NO_COLLECTION',
      `There is no collection ${quote(name)} in ${await tree.show(owner)}. Create it with addCollection, or name a role type.`,
    );
  }
  const byType = await tree.collection(owner.key, roleType.collection.name);
  // A default collection is hidden for as long as all its roles are. The outcome must not tell it from a missing one.
  if (transaction.visibility && !(await isShown(byType)))
    await guard?.checkPlace(owner.key, defaultCollection(roleType));
  return byType ?? (await addCollection(transaction, { to: { id: owner.id }, type: roleType.type })).item;
}

export async function updateRole(transaction: Transaction, input: UpdateRoleInput): Promise<Outcome> {
  const [name, patch] = onlyField(input.set, 'a patch');
  const roleType = roleTypeNamed(transaction, name);
  const { type } = roleType;
  const role = await transaction.tree.require(input.role);
  if (role.kind !== 'role' || role.type !== type) {
    throw new RolebookError(
      'WRONG_ROLE_TYPE',
      `Cannot set the fields of the type ${type} on ${await transaction.tree.show(role)}, which is ${kindOf(role)}. Name a role of the patch's type.`,
    );
  }
  await transaction.guard?.checkSent(role, patch);
  await checkVersion(transaction, role, input);
  const fields = isUser(role) ? await withManagerId(transaction, patch) : patch;
  const given = patchGiven(roleType, checkAndSealFields(transaction, roleType, fields, role), role.given);
  const item = await rewriteRole(transaction, role, given, await patchedAttributes(transaction, role, patch));
  if (isUser(item)) await setPhoneNumbers(transaction, item, patch, 'replace');
  else if (hasOnlyNumbers(given) !== hasOnlyNumbers(role.given))
    await putNumbersLast(transaction, await transaction.tree.get(item.parent));
  return { item };
}

/** Undefined if the patch leaves the attributes alone. */
async function patchedAttributes(
  { tree, guard }: Transaction,
  role: Item,
  patch: RoleFieldsInput,
): Promise<Attribute[] | undefined> {
  const hasMirror = isUser(role) && setsMirror(patch);
  if (patch.attributes === undefined && !hasMirror) return undefined;
  const before = await tree.attributesOf(role);
  const after =
    patch.attributes === null
      ? ((await guard?.hiddenAmong(role, before)) ?? [])
      : patchAttributes(patch.attributes ?? [], before);
  return hasMirror ? applyMirrors(patch, after, before) : after;
}

export async function renameRole(transaction: Transaction, input: RenameRoleInput): Promise<Outcome> {
  const [collection, role] = await memberNamed(transaction, input);
  if (!role) {
    const named = typeof input.id === 'string' ? `with the id ${quote(input.id)}` : quote(input.name ?? '');
    const place = collection ? await transaction.tree.show(collection) : 'the directory';
    throw new RolebookError('NOT_FOUND', `There is no role ${named} in ${place} to rename. Check the spelling.`);
  }
  transaction.rights.checkItem(role);
  if (!isUser(role)) await transaction.guard?.checkWhole(role);
  else if (transaction.rights.policy) transaction.rights.checkMaintainer('rename a user');
  await checkVersion(transaction, role, input);
  const name = checkName(input.newName, 'role', 'newName');
  if (!isUser(role)) await transaction.guard?.checkWhole({ ...role, name });
  return { item: name === role.name ? role : await rename(transaction, role, name) };
}

export async function removeRole(transaction: Transaction, input: RemoveRoleInput): Promise<Outcome> {
  const [collection, item] = await memberNamed(transaction, input);
  if (!item && input.id && (await keptUsers(transaction.loader, MERGED_ID, [input.id]))[0])
    throw new RolebookError(
      'NOT_FOUND',
      'This user was merged into another. Look that one up by this id, and use theirs.',
    );
  if (!item) return { item };
  await checkVersion(transaction, item, input);
  await (!collection || item.parent === collection.key
    ? transaction.removals.remove(item)
    : transaction.removals.unlink(collection, item));
  return { item };
}

/** The collection that the input names, if any, and the role that it owns or links: by name, by id, or by both. */
async function memberNamed(
  { writer, tree }: Transaction,
  { collection: ref, name, id }: RemoveRoleInput,
): Promise<[collection: Item | undefined, role: Item | undefined]> {
  const collection = ref ? await tree.requireCollection(ref) : undefined;
  if (typeof id !== 'string') {
    if (typeof name !== 'string') throw badInput('Give the name or the id of the role. Is a variable not set?');
    if (!collection) throw badInput('Give the collection that holds the role of this name, or the id of the role.');
    return [collection, await tree.onlyMember(collection, name)];
  }
  const role = await tree.withId(id);
  const isNamed = role?.kind === 'role' && (typeof name !== 'string' || normaliseName(name) === role.name);
  const isMember =
    isNamed && (!collection || role.parent === collection.key || (await writer.hasLink(collection.key, role.key)));
  return [collection, isMember ? role : undefined];
}
