import { type Item, isSame } from '../../model/item/item.js';
import { placeRole } from '../write/operations/place-role.js';
import { rename } from '../write/operations/rename.js';
import { collectionToAddTo, updateRole } from '../write/operations/roles.js';
import type { Transaction } from '../write/transaction.js';
import { ownRoles } from './contacts.js';
import type { PlannedRole, PlannedRoles } from './plan-roles.js';

/** Makes a user's stored roles of one type agree with the plan. A role that is as planned is not written. */
export async function writeRoles(transaction: Transaction, user: Item, planned: PlannedRoles): Promise<void> {
  const { roleType } = planned;
  const { type } = roleType;
  for (const role of ownRoles(user, roleType)) {
    const plan = planned.of(role);
    if (plan && (await isEmptied(transaction, role, plan))) planned.remove(plan);
    if (!planned.of(role)) await transaction.removals.remove(role);
  }

  // A role can only be moved to the end. So from the first that is out of place, each is moved in its turn.
  let lastPosition = 0;
  for (const { before, name, given } of planned.inOrder()) {
    if (!before) {
      const collection = await collectionToAddTo(transaction, user, type);
      await placeRole(transaction, collection, { [type]: { ...given, name } }, false);
      lastPosition = Infinity;
      continue;
    }
    const changed = Object.keys({ ...before.given, ...given }).filter((key) => !isSame(before.given[key], given[key]));
    const patch = Object.fromEntries(changed.map((field) => [field, given[field] ?? null]));
    const current = (): Promise<Item> => transaction.tree.get(before.key);
    if (changed.length > 0) await updateRole(transaction, { role: { id: before.id }, set: { [type]: patch } });
    if (name !== before.name) await rename(transaction, await current(), name);
    if (before.position < lastPosition) await transaction.reposition(await current());
    lastPosition = before.position < lastPosition ? Infinity : before.position;
    await transaction.yieldToEventLoop();
  }
}

/** Whether the plan takes the last of a role's values, and nothing was added to it here. */
async function isEmptied({ writer }: Transaction, role: Item, plan: PlannedRole): Promise<boolean> {
  if (Object.keys(plan.given).length > 0 || Object.keys(role.given).length === 0 || role.hasAttributes) return false;
  return (await writer.owned([role.key])).length === 0;
}
