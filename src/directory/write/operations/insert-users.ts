import { type Attribute, type Item, type Key, USERS_KEY } from '../../../model/item/item.js';
import { deriveUser } from '../../../model/roles/derive.js';
import { withMirrors } from '../../../model/roles/mirrors.js';
import { contentOf, type Draft, defaultCollection, heldByType } from '../drafts.js';
import type { Transaction } from '../transaction.js';
import { checkUniqueFields, uniqueValues, valueTaken } from './checks.js';
import { checkManager } from './manager.js';

interface UnderivedUser {
  readonly user: Item;
  readonly collections: readonly Item[];
  readonly members: Readonly<Record<string, readonly Item[]>>;
}

/**
 * Creates users, whose names the caller has checked. All their roles are built first, so that each row is written
 * once. Each stage runs for all of them before the next, which keeps its code in the processor's cache.
 */
export async function insertUsers(transaction: Transaction, drafts: readonly Draft[]): Promise<Item[]> {
  const attributes = new Map<Key, readonly Attribute[]>();
  const underived: UnderivedUser[] = [];
  for (const draft of drafts) underived.push(await buildUser(transaction, draft, attributes));

  const items: Item[] = [];
  const users = underived.map(({ user, collections, members }) => {
    const derived = deriveUser(transaction.catalog, user, members);
    items.push(derived);
    for (const collection of collections) items.push(collection, ...(derived.held?.[collection.name] ?? []));
    return derived;
  });

  const holders = new Map<string, Item>();
  for (const item of items) {
    const values = uniqueValues(transaction, item);
    for (const [field, value] of values) {
      const identity = `${item.type} ${field} ${value}`;
      const holder = holders.get(identity);
      if (holder) throw valueTaken(item, field, `the new ${holder.type} "${holder.name}"`);
      holders.set(identity, item);
    }
    if (values.length > 0) await checkUniqueFields(transaction, item);
  }
  for (const user of users) if (user.given.manager !== undefined) await checkManager(transaction, user);

  await transaction.insertDerived(items, attributes);
  return users;
}

async function buildUser(
  transaction: Transaction,
  draft: Draft,
  attributes: Map<Key, readonly Attribute[]>,
): Promise<UnderivedUser> {
  const user = await transaction.newItem({ key: USERS_KEY }, contentOf(draft));
  if (user.hasAttributes) attributes.set(user.key, draft.attributes);
  const collections: Item[] = [];
  const members: Record<string, Item[]> = {};
  for (const [roleType, drafts] of heldByType(draft)) {
    const collection = await transaction.newItem(user, defaultCollection(roleType));
    const roles: Item[] = [];
    for (const each of drafts) {
      const role = await transaction.newItem(collection, contentOf(each));
      if (role.hasAttributes) attributes.set(role.key, each.attributes);
      roles.push(role);
    }
    collections.push(collection);
    members[collection.name] = roles;
  }
  return { user: user.hasAttributes ? withMirrors(user, draft.attributes) : user, collections, members };
}
