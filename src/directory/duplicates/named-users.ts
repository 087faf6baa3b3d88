import { quote, RolebookError } from '../../model/errors.js';
import { type Item, type ItemRef, isUser, type Key } from '../../model/item/item.js';
import { limits } from '../../model/limits.js';
import { kindOf } from '../read/tree.js';
import type { Transaction } from '../write/transaction.js';

/** The users whom an input names, each once. */
export async function requireUsers({ tree }: Transaction, refs: readonly ItemRef[]): Promise<Item[]> {
  if (refs.length > limits.pageSize)
    throw new RolebookError('LIMIT_EXCEEDED', `Name at most ${limits.pageSize} users at once, not ${refs.length}.`);
  const users = new Map<Key, Item>();
  for (const ref of refs) {
    const item = await tree.require(ref);
    if (!isUser(item)) {
      const message = `A user is needed here, and ${quote(await tree.show(item))} is ${kindOf(item)}. Name a user.`;
      throw new RolebookError('WRONG_ROLE_TYPE', message);
    }
    users.set(item.key, item);
  }
  return [...users.values()];
}
