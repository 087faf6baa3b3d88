import { type Item, textOf } from '../../model/item/item.js';
import { checkName } from '../../model/item/names.js';
import { SOURCE_KEYS, sourceKeysOf, withSourceKeys } from '../../model/person/source-keys.js';
import { checkField } from '../../model/roles/given.js';
import { user as userType } from '../../model/roles/user.js';
import type { RoleFieldsInput } from '../write/drafts.js';
import { rename } from '../write/operations/rename.js';
import { createUser, updateRole } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import { checkKeyFree, checkNameFreeInAnyCase, findManager, usersAwaiting } from './matching.js';
import { RolePlan } from './plan-roles.js';
import { AWAITED_MANAGER, PROFILE_FIELDS, PROVIDER, type Profile, profileOf, withKey } from './profile.js';
import { RECEIPT_FIELD, type Receipt, receiptOf } from './receipt.js';
import { writeRoles } from './write-roles.js';

/**
 * - `claim`: all that is sent counts as the provider's from now on. Nothing else changes.
 * - `replace`: what the provider supplied before, and does not send now, is removed.
 * - `edit`: the provider changed the current profile, so whatever it leaves out is removed.
 */
export type WriteMode = 'claim' | 'replace' | 'edit';

type Texts = ReadonlyMap<string, string | undefined>;

/** Creates or changes a user, and returns them. Sending what is stored already writes nothing. */
export async function writeProfile(
  transaction: Transaction,
  user: Item | undefined,
  sent: Profile,
  mode: WriteMode,
): Promise<Item> {
  const name = checkName(sent.name, 'role');
  const before = user && profileOf(user, await transaction.tree.attributesOf(user));
  const [isNewName, isNewKey] = [name !== before?.name, sent.key !== before?.key];
  if (isNewName) await checkNameFreeInAnyCase(transaction, name, user);
  if (isNewKey && sent.key !== undefined) {
    checkField(userType, 'externalId', sent.key);
    await checkKeyFree(transaction, sent.key, user);
  }

  const plan = new RolePlan(user, sent.contacts, { dropsAll: mode === 'edit', claimsAll: mode === 'claim' });
  const input = await inputOf(transaction, user, before, sent, mode, plan);
  let saved: Item;
  if (user) {
    if (isNewName) await rename(transaction, user, name);
    await updateRole(transaction, { role: { id: user.id }, set: { [userType.type]: input } });
    // Locations go first, since an email may refer to one.
    for (const roles of [plan.locations, plan.emails]) await writeRoles(transaction, user, roles);
    saved = user;
  } else {
    const [emails, locations] = [plan.emails, plan.locations].map((planned) =>
      planned.inOrder().map((role) => ({ ...role.given, name: role.name })),
    );
    saved = (await createUser(transaction, { ...input, name, emails, locations })).item;
  }
  if (isNewName || isNewKey || mode === 'claim') await takeOnReports(transaction, saved, { ...sent, name });
  await transaction.rederiver.flush();
  return transaction.tree.get(saved.key);
}

/** The user's own fields and attributes, as a patch. */
async function inputOf(
  transaction: Transaction,
  user: Item | undefined,
  before: Profile | undefined,
  sent: Profile,
  mode: WriteMode,
  plan: RolePlan,
): Promise<RoleFieldsInput> {
  const earlier = user && receiptOf(user);
  const fields = mergeTexts(textsOf(sent), before && textsOf(before), earlier?.fields, mode);
  const attributes = mergeTexts(sent.attributes, before?.attributes, earlier?.attributes, mode);
  const { manager: named, ...input }: Record<string, unknown> = Object.fromEntries(fields.changes);
  if (fields.changes.has('surname')) input.prefix = null;

  let keys = withKey(user ? sourceKeysOf(user) : [], PROVIDER, sent.key);
  if (named !== undefined) {
    const manager = named === null ? undefined : await findManager(transaction, String(named));
    // Providers often list the head of an organisation as their own manager.
    const id = manager?.key === user?.key ? undefined : manager?.id;
    input.manager = id === undefined ? null : { id };
    keys = withKey(keys, AWAITED_MANAGER, named === null || id !== undefined ? undefined : String(named));
  }

  // `externalId` shows a person's first key. One that came from elsewhere stays.
  const externalId = user && textOf(user, 'externalId');
  if (externalId === undefined || (externalId === before?.key && earlier?.fields.includes('externalId'))) {
    const holder =
      sent.key === undefined ? undefined : await transaction.writer.withExternalId(userType.type, sent.key);
    input.externalId = holder && holder.key !== user?.key ? null : (sent.key ?? null);
    if (input.externalId !== null) fields.supplied.push('externalId');
  }

  const receipt: Receipt = {
    fields: fields.supplied,
    attributes: attributes.supplied,
    contacts: plan.receipts,
    extras: sent.extras,
  };
  return {
    ...input,
    active: sent.active,
    attributes: [...attributes.changes].map(([key, value]) => ({ key, values: value === null ? [] : [value] })),
    [RECEIPT_FIELD]: [JSON.stringify(receipt)],
    [SOURCE_KEYS]: withSourceKeys({}, keys)[SOURCE_KEYS] ?? null,
  };
}

function textsOf({ fields, manager }: Profile): Texts {
  return new Map([...PROFILE_FIELDS.map((field) => [field, fields[field]] as const), ['manager', manager]]);
}

/** The values to set, or with null to clear, and the names of those that are the provider's afterwards. */
function mergeTexts(
  sent: Texts,
  stored: Texts | undefined,
  suppliedBefore: readonly string[] | undefined,
  mode: WriteMode,
): { changes: Map<string, string | null>; supplied: string[] } {
  const changes = new Map<string, string | null>();
  const supplied: string[] = [];
  for (const [name, value] of sent) {
    const [isChanged, wasSupplied] = [value !== (stored?.get(name) || undefined), suppliedBefore?.includes(name)];
    if (isChanged && (value !== undefined || wasSupplied || mode === 'edit')) changes.set(name, value ?? null);
    if (value !== undefined && (isChanged || wasSupplied || mode !== 'edit')) supplied.push(name);
  }
  return { changes, supplied };
}

/** Makes the user the manager of those who named them before they existed. */
async function takeOnReports(transaction: Transaction, manager: Item, profile: Profile): Promise<void> {
  for (const report of await usersAwaiting(transaction, manager, profile)) {
    const keys = withSourceKeys({}, withKey(sourceKeysOf(report), AWAITED_MANAGER, undefined))[SOURCE_KEYS] ?? null;
    const patch = { manager: { id: manager.id }, [SOURCE_KEYS]: keys };
    await updateRole(transaction, { role: { id: report.id }, set: { [userType.type]: patch } });
    await transaction.yieldToEventLoop();
  }
}
