import type { BackedUpItem } from '../../formats/backup/entries.js';
import { RolebookError } from '../../model/errors.js';
import { type Attribute, type Item, isUser, type Key, USERS_KEY } from '../../model/item/item.js';
import { limits } from '../../model/limits.js';
import { deriveRole, deriveUser } from '../../model/roles/derive.js';
import { uniqueValues } from '../write/operations/checks.js';
import { checkedItem } from '../write/operations/reinstate.js';
import type { Transaction } from '../write/transaction.js';

type Checked = ReadonlyMap<Key, readonly [Item, readonly Attribute[]]>;

/**
 * Stores users with what they own, so that each row is written once. It knows only success: if anything is amiss it
 * writes nothing and returns false, and restoring them one by one finds the line and the words for it.
 */
export async function restoreUsers(transaction: Transaction, kept: readonly BackedUpItem[]): Promise<boolean> {
  const checked = await checkAll(transaction, kept).catch((error) => {
    if (!(error instanceof RolebookError)) throw error;
  });
  const items = checked && deriveAll(transaction, checked);
  if (!checked || !items) return false;
  const attributed = [...checked.values()].filter(([item]) => item.hasAttributes);
  await transaction.insertDerived(items, new Map(attributed.map(([{ key }, attributes]) => [key, attributes])));
  for (const { key, provenance } of kept) if (provenance) await transaction.writer.setProvenance(key, provenance);
  return true;
}

async function checkAll(transaction: Transaction, kept: readonly BackedUpItem[]): Promise<Checked | undefined> {
  if ((await transaction.writer.items(kept.map(({ key }) => key))).some(Boolean)) return undefined;
  const users = await transaction.tree.known(USERS_KEY);
  const checked = new Map<Key, [Item, Attribute[]]>();
  // The store knows none of these yet, and so cannot tell whether they clash with each other.
  const taken = new Set<string>();
  for (const each of kept) {
    const parent = isUser(each) ? users : checked.get(each.parent ?? 0)?.[0];
    if (!parent || parent.key !== each.parent || checked.has(each.key)) return undefined;
    const [item, attributes] = await checkedItem(transaction, parent, each);
    const values = uniqueValues(transaction, item).map(([field, value]) => `${item.type} ${field} ${value}`);
    const claims = [`${item.parent}/${item.name}`, ...values];
    if (item.kind !== each.kind || claims.some((claim) => taken.has(claim))) return undefined;
    for (const claim of claims) taken.add(claim);
    checked.set(item.key, [item, attributes]);
    await transaction.yieldToEventLoop();
  }
  return checked;
}

function deriveAll({ catalog, rederiver }: Transaction, checked: Checked): Item[] | undefined {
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
  for (const blank of items.filter(isUser)) {
    const user = deriveUser(catalog, blank, members.get(blank.key) ?? {});
    for (const role of [user, ...Object.values(user.held ?? {}).flat()]) derived.set(role.key, role);
  }
  return items.map((item) =>
    item.kind === 'role' ? (derived.get(item.key) ?? deriveRole(catalog, item, derived.get(item.user))) : item,
  );
}
