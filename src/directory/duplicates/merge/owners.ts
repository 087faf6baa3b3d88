import { getOrAdd } from '../../../model/get-or-add.js';
import { ownerIdsOf } from '../../../model/item/group.js';
import { type Item, ROOT_KEY, USERS_KEY } from '../../../model/item/item.js';
import type { Transaction } from '../../write/transaction.js';

/** No index has owners, so a transaction looks for them once, however many merges it makes. */
const ownedGroups = new WeakMap<Transaction, Promise<Item[]>>();

/** Makes `keep` an owner of each group in the place of the others. */
export async function handOverGroups(transaction: Transaction, keep: Item, others: readonly Item[]): Promise<void> {
  const isOther = (id: string): boolean => others.some((other) => other.id === id);
  for (const found of await getOrAdd(ownedGroups, transaction, findOwnedGroups)) {
    if (!ownerIdsOf(found).some(isOther)) continue;
    const group = await transaction.tree.get(found.key);
    const owners = [...new Set(ownerIdsOf(group).map((id) => (isOther(id) ? keep.id : id)))];
    await transaction.change(group, { given: { ...group.given, owners } });
  }
}

async function findOwnedGroups(transaction: Transaction): Promise<Item[]> {
  const groups: Item[] = [];
  for (const top of await transaction.writer.owned([ROOT_KEY])) {
    const items = top.key === USERS_KEY ? [] : [top, ...(await transaction.descendants(top))];
    for (const item of items) if (item.kind === 'collection' && ownerIdsOf(item).length > 0) groups.push(item);
  }
  return groups;
}
