import type { OperationName, Step } from '../../directory/write/operations/steps.js';
import type { ItemRef } from '../../model/item/item.js';
import type { Opened } from '../opened.js';
import { plainIfAny } from './plain-items.js';

type Write = (input: unknown) => Promise<object>;

/** The field of each mutation's payload that holds its item. */
const ITEM_FIELDS: Readonly<Record<OperationName, string>> = {
  createUser: 'user',
  addCollection: 'collection',
  updateCollection: 'collection',
  removeCollection: 'collection',
  addRole: 'role',
  updateRole: 'role',
  renameRole: 'role',
  removeRole: 'role',
  moveItem: 'item',
};

/** A method for each mutation but `importFile`. */
export function writes({ directory, check, lifetime }: Opened): Record<string, Write> {
  function method<Input>(name: string, write: (input: Input) => Promise<object>): [string, Write] {
    return [name, (input) => lifetime.run(() => write(check.ofMutation(name, input)))];
  }

  return Object.fromEntries([
    ...(Object.keys(ITEM_FIELDS) as OperationName[]).map((name) =>
      method<never>(name, async (input) => {
        const { item, replaced, transaction } = await directory.run(name, input);
        return {
          ...(item && { [ITEM_FIELDS[name]]: await plainIfAny(directory, item) }),
          ...(name === 'addRole' && { replaced }),
          ...(transaction && { transaction }),
        };
      }),
    ),
    method<{ steps: Step[] }>('apply', async ({ steps }) => {
      const { items, transaction } = await directory.apply(steps);
      return {
        items: await Promise.all(items.map((item) => plainIfAny(directory, item))),
        ...(transaction && { transaction }),
      };
    }),
    method<{ transaction: string }>('undo', async (input) => ({
      transaction: await directory.undo(input.transaction),
    })),
    method<{ user: ItemRef }>('eraseUser', async ({ user }) => ({ erasedId: await directory.eraseUser(user) })),
  ]);
}
