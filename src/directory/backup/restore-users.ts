import type { BackedUpItem } from '../../formats/backup/entries.js';
import { RolebookError } from '../../model/errors.js';
import { type Attribute, type Item, isUser, type Key, USERS_KEY } from '../../model/item/item.js';
import { limits } from '../../model/limits.js';
import { deriveRole, deriveUser } from '../../model/roles/derive.js';
import { uniqueValues } from '../write/operations/checks.js';
import { checkedItem } from '../write/operations/reinstate.js';
import type { Transaction } from '../write/transaction.js';

type CheckedItems = ReadonlyMap<Key, readonly [Item, readonly Attribute[]]>;

/**
 * The fast path of a restore: inserts users with what they own, so that each row is written once. If any item is
 * invalid, it writes nothing and returns false. The caller then restores them one by one, to find the faulty line.
 */
export async function restoreUsers(transaction: Transaction, backedUp: readonly BackedUpItem[]): Promise<boolean> {
  const checked = await checkAll(transaction, backedUp).catch((error) => {
    if (!(error instanceof RolebookError)) throw error;
  });
  const items = checked && deriveAll(transaction, checked);
  if (!checked || !items) return false;
  const attributed = [...checked.values()].filter(([item]) => item.hasAttributes);
  await transaction.insertDerived(items, new Map(attributed.map(([{ key }, attributes]) => [key, attributes])));
  for (const { key, provenance } of backedUp) if (provenance) await transaction.writer.setProvenance(key, provenance);
  return true;
}

async function checkAll(
  transaction: Transaction,
  backedUp: readonly BackedUpItem[],
): Promise<CheckedItems | undefined> {
  if ((await transaction.writer.items(backedUp.map(({ key }) => key))).some(Boolean)) return undefined;
  const users = await transaction.tree.get(USERS_KEY);
  const checked = new Map<Key, [Item, Attribute[]]>();
  // None of these items is stored yet, so clashes among their names and unique values have to be found here.
  const taken = new Set<string>();
  for (const original of backedUp) {
    const parent = isUser(original) ? users : checked.get(original.parent ?? 0)?.[0];
    if (!parent || parent.key !== original.parent || checked.has(original.key)) return undefined;
    const [item, attributes] = await checkedItem(transaction, parent, original);
    const values = uniqueValues(transaction, item).map(([field, value]) => `${item.type} ${field} ${value}`);
    const claims = [`${item.parent}/${item.name}`, ...values];
    if (item.kind !== original.kind || claims.some((claim) => taken.has(claim))) return undefined;
    for (const claim of claims) taken.add(claim);
    checked.set(item.key, [item, attributes]);
    await transaction.yieldToEventLoop();
  }
  return checked;
}

function deriveAll({ catalog, rederiver }: Transaction, checked: CheckedItems): Item[] | undefined {
  const items = [...checked.values()].map(([item]) => item);
  const members = new Map<Key | undefined, Record<string, Item[]>>();
  const lists = new Map<Key | undefined, Item[]>();
  for (const item of items) {
    if (item.kind === 'role') lists.get(item.parent)?.push(item);
    else if (rederiver.holderOf(item) !== undefined) {
      const list: Item[] = [];
      lists.set(item.key, list);
      members.set(item.user, { ...members.get(item.user), [item.name]: list });
    }
  }
  for (const list of lists.values()) {
    const isInOrder = list.every(({ position }, index) => position > (list[index - 1]?.position ?? 0));
    if (!isInOrder || list.length > limits.rolesInDefaultCollection) return undefined;
  }

  const derived = new Map<Key | undefined, Item>();
  for (const underived of items.filter(isUser)) {
    const user = deriveUser(catalog, underived, members.get(underived.key) ?? {});
    for (const role of [user, ...Object.values(user.held ?? {}).flat()]) derived.set(role.key, role);
  }
  return items.map((item) =>
    item.kind === 'role' ? (derived.get(item.key) ?? deriveRole(catalog, item, derived.get(item.user))) : item,
  );
}
