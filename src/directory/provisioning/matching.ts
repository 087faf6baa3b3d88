// Finds the users whom a provider means, and keeps it from making a second one of anybody.

import { quote, RolebookError } from '../../model/errors.js';
import { type Item, isUser, textOf } from '../../model/item/item.js';
import { checkName, normaliseName } from '../../model/item/names.js';
import { MERGED_ID, MERGED_NAME } from '../../model/person/merged-keys.js';
import { hasKey } from '../../model/person/source-keys.js';
import type { Condition } from '../../model/query/condition.js';
import { unverifiedFields, verifiedPart } from '../../model/roles/authorship.js';
import { email } from '../../model/roles/email.js';
import { user as userType } from '../../model/roles/user.js';
import { fold } from '../../model/text.js';
import { keptUsers } from '../read/lookups.js';
import { managersOf } from '../read/org-chart.js';
import type { Tree } from '../read/tree.js';
import type { Transaction } from '../write/transaction.js';
import { ownRoles } from './contacts.js';
import { labelOf } from './pair-contacts.js';
import { AWAITED_MANAGER, keyFrom, PROVIDER, type Profile } from './profile.js';
import { receiptOf } from './receipt.js';

/** Whether two texts differ only in letter case. Accents count. */
export function isSameInAnyCase(left: string, right: string): boolean {
  return normaliseName(left).toLowerCase() === normaliseName(right).toLowerCase();
}

/** The user into whom the one with this id was merged. */
export async function userKeptFor({ loader }: Tree, id: string): Promise<Item | undefined> {
  return (await keptUsers(loader, MERGED_ID, [id]))[0];
}

/** A merge ends an id. The provider then looks for its user by name, and must find the one who was kept. */
export async function userKeptForName({ loader }: Tree, name: string): Promise<Item | undefined> {
  const [kept] = await keptUsers(loader, MERGED_NAME, [name]);
  return kept && receiptOf(kept)?.mergedName === name ? kept : undefined;
}

/** The user from a file, or made here, whom a provider's new person is: by key, else by name, else by address. */
export async function userToTakeOver(transaction: Transaction, sent: Profile): Promise<Item | undefined> {
  const name = checkName(sent.name, 'role');
  const isUnclaimed = (user: Item): boolean => !receiptOf(user) || receiptOf(user)?.mergedName === name;
  const isFree = (user: Item): boolean => isUnclaimed(user) && [undefined, sent.key].includes(keyFrom(PROVIDER, user));
  const keyed = sent.key === undefined ? [] : await usersWithKey(transaction, sent.key);
  const [known] = keyed.length > 0 ? keyed : await usersNamed(transaction, name);
  // If that one is the provider's already, the write that follows finds the key or the name taken.
  if (known) return isFree(known) ? known : undefined;

  const emails = sent.contacts.filter(({ kind }) => kind === 'email');
  const atWork = [name, ...emails.flatMap((each) => (labelOf(each) === 'work' && each.values.address) || [])];
  const addresses = [name, ...emails.flatMap(({ values }) => values.address ?? [])];
  const owners = (await ownersOf(transaction, addresses)).filter(isFree);
  const differs = (user: Item, field: 'firstName' | 'surname'): boolean => {
    const [ours, theirs] = [user.given[field], sent.fields[field]];
    if (typeof ours !== 'string' || theirs === undefined) return false;
    return unverifiedFields(user).includes(field) || !` ${fold(theirs)}`.endsWith(` ${fold(ours)}`);
  };
  // A family may share an address, and so may a front desk. But Robert at work is also Bob.
  const fitting = [
    owners.filter((user) => !differs(user, 'firstName') && !differs(user, 'surname')),
    owners.filter((user) => !(differs(user, 'firstName') && differs(user, 'surname')) && ownsAny(user, atWork)),
  ].find(({ length }) => length > 0);
  const [first, second] = fitting ?? [];
  if (!first || !second) return first;
  throw new RolebookError(
    'AMBIGUOUS_NAME',
    `Cannot tell who ${quote(name)} is: ${quote(first.name)} and ${quote(second.name)} both have an address of theirs. Merge the two, or give one that name.`,
  );
}

/** A provider takes `Ada` and `ada` for one person. The check is part of the transaction, so no other write gets between. */
export async function checkNameFreeInAnyCase(transaction: Transaction, name: string, self?: Item): Promise<void> {
  const holder = (await usersNamed(transaction, name)).find(({ key }) => key !== self?.key);
  if (holder) throw taken(`the name ${quote(name)}`, holder);
}

export async function checkKeyFree(transaction: Transaction, value: string, self?: Item): Promise<void> {
  const holder = (await usersWithKey(transaction, value)).find(({ key }) => key !== self?.key);
  if (holder) throw taken(`the key ${quote(value)}`, holder);
}

/** By id, else by the provider's key, name or address. Undefined unless that is exactly one user. */
export async function findManager(transaction: Transaction, named: string): Promise<Item | undefined> {
  // A provider repeats the id of a manager who was merged, which must not cost their reports the manager.
  const item = (await transaction.tree.withId(named)) ?? (await userKeptFor(transaction.tree, named));
  if (item && isUser(item)) return item;
  for (const find of [usersWithKey, usersNamed, (within: Transaction, text: string) => ownersOf(within, [text])]) {
    const found = await find(transaction, named);
    if (found.length > 0) return found.length === 1 ? found[0] : undefined;
  }
  return undefined;
}

/** The users without a manager who have named this person as theirs, other than those who would close a circle. */
export async function usersAwaiting(transaction: Transaction, manager: Item, profile: Profile): Promise<Item[]> {
  const addresses = profile.contacts.flatMap(({ values }) => values.address ?? []);
  const names = [profile.name, profile.key ?? [], addresses].flat().flatMap((name) => [name, name.toLowerCase()]);
  const keys = [...new Set(names)].map((value) => ({ source: AWAITED_MANAGER, value }));
  const waiting = (await usersWhere(transaction, hasKey(keys))).filter(({ given }) => given.manager === undefined);
  if (waiting.length === 0) return [];
  const line = [manager, ...(await managersOf(transaction.loader, await transaction.tree.get(manager.key)))];
  return waiting.filter(({ key }) => !line.some((above) => above.key === key));
}

/** The one with exactly this name comes first. */
async function usersNamed(transaction: Transaction, name: string): Promise<Item[]> {
  const found = await usersWhere(transaction, foldsTo('name', [normaliseName(name)]));
  return found
    .filter((user) => isSameInAnyCase(user.name, name))
    .sort((left, right) => Number(right.name === name) - Number(left.name === name));
}

function usersWithKey(transaction: Transaction, value: string): Promise<Item[]> {
  return usersWhere(transaction, hasKey([{ source: PROVIDER, value }]));
}

async function ownersOf(transaction: Transaction, addresses: readonly string[]): Promise<Item[]> {
  const where = foldsTo('address', addresses);
  const holders = await usersWhere(transaction, {
    is: 'holds',
    collection: email.collection.name,
    type: email.type,
    where,
  });
  return holders.filter((user) => ownsAny(user, addresses));
}

/** An address that someone gave themselves does not count. */
function ownsAny(user: Item, addresses: readonly string[]): boolean {
  const own = ownRoles(verifiedPart(user), email).map((role) => textOf(role, 'address') ?? '');
  return own.some((address) => addresses.some((other) => isSameInAnyCase(address, other)));
}

function foldsTo(field: string, texts: readonly string[]): Condition {
  return { is: 'text', field, tests: [{ op: 'in', operand: texts.map(fold), folded: true }] };
}

async function usersWhere({ loader }: Transaction, where: Condition): Promise<Item[]> {
  const entries = await loader.list({ scope: 'type', type: userType.type, where, order: 'ADDED' }, []);
  return entries.map(({ item }) => item);
}

function taken(what: string, holder: Item): RolebookError {
  return new RolebookError(
    'NAME_TAKEN',
    `Cannot use ${what}: the user ${quote(holder.name)} has it. Update that user.`,
  );
}
