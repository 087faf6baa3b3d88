import { quote, RolebookError } from '../../../model/errors.js';
import { type Item, type ItemRef, isUser, type Key } from '../../../model/item/item.js';
import { putNumbersLast } from '../phones/location-order.js';
import type { Transaction } from '../transaction.js';
import {
  checkCollectionFits,
  checkDepth,
  checkNameFree,
  checkNotBuiltIn,
  checkRoleType,
  checkVersion,
  type Outcome,
  type VersionGuard,
} from './checks.js';
import { checkGroupSettings } from './collections.js';

export interface MoveItemInput extends VersionGuard {
  readonly item: ItemRef;
  readonly to: ItemRef;
}

export async function moveItem(transaction: Transaction, input: MoveItemInput): Promise<Outcome> {
  const item = await transaction.tree.require(input.item);
  const to = await transaction.tree.require(input.to);
  transaction.rights.checkItem(item);
  checkNotBuiltIn(item, 'move');
  if (isUser(item)) {
    const message = `Cannot move the user ${quote(item.name)}: every user lives in "users". Link them with addRole instead.`;
    throw new RolebookError('BAD_USER_INPUT', message);
  }
  if (transaction.rights.policy) await transaction.guard?.checkWhole(item);
  await checkVersion(transaction, item, input);
  if (to.key === item.parent) return { item };
  const moved = await moveTo(transaction, item, to);
  await putNumbersLast(transaction, to);
  return { item: moved };
}

/** Without a `position`, the item becomes the last in its new parent. */
export async function moveTo(transaction: Transaction, item: Item, to: Item, position?: number): Promise<Item> {
  const { catalog, tree, writer } = transaction;
  await transaction.guard?.checkChange(item, { ...item, parent: to.key });
  if (item.kind === 'role') await checkRoleType(transaction, await tree.checkCollection(to), item.type);
  if ((await transaction.loader.lineage(to.key)).some(({ key }) => key === item.key)) {
    const message = `Cannot move ${await tree.show(item)} into ${await tree.show(to)}, which is inside itself. Pick a place outside it.`;
    throw new RolebookError('BAD_USER_INPUT', message);
  }
  await checkNameFree(transaction, `move ${await tree.show(item)} to`, to, item.name);
  const descendants = await transaction.descendants(item);
  await checkDepth(transaction, to, heightOf(item, descendants));
  for (const moved of [item, ...descendants]) checkGroupSettings({ ...moved, user: to.user });
  // A collection that comes to own a role no longer links it.
  if (item.kind === 'role') await transaction.removals.unlink(to, item);
  else checkCollectionFits(transaction, to, item.name, catalog.of(item));
  return transaction.change(item, { parent: to.key, user: to.user, position: position ?? (await writer.nextKey()) });
}

/** The number of levels that an item and its descendants take. */
function heightOf(item: Item, descendants: readonly Item[]): number {
  const levels = new Map<Key | undefined, number>([[item.key, 1]]);
  for (const { key, parent } of descendants) levels.set(key, (levels.get(parent) ?? 0) + 1);
  return levels.get(descendants.at(-1)?.key) ?? 1;
}
