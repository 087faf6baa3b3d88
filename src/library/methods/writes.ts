import type { OperationName, SetPhotoInput } from '../../directory/index.js';
import type { ItemRef } from '../../model/item/item.js';
import type { Internals, UntypedMethods } from '../internals.js';
import type { Step } from '../types/inputs.js';
import { plainIfAny } from './plain-items.js';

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
export function writeMethods({ view, check, lifetime }: Internals): UntypedMethods {
  function method<Input>(name: string, write: (input: Input) => Promise<object>): [string, UntypedMethods[string]] {
    return [name, (input) => lifetime.run(() => write(check.ofMutation(name, input)))];
  }

  return Object.fromEntries([
    ...(Object.keys(ITEM_FIELDS) as OperationName[]).map((name) =>
      method<never>(name, async (input) => {
        const { item, replaced, transaction } = await view.run(name, input);
        return {
          ...(item && { [ITEM_FIELDS[name]]: await plainIfAny(view, item) }),
          ...(name === 'addRole' && { replaced }),
          ...(transaction && { transaction }),
        };
      }),
    ),
    method<{ steps: Step[] }>('apply', async ({ steps }) => {
      const { items, transaction } = await view.apply(steps);
      return {
        items: await Promise.all(items.map((item) => plainIfAny(view, item))),
        ...(transaction && { transaction }),
      };
    }),
    method<SetPhotoInput>('setPhoto', async (input) => {
      const { item, transaction } = await view.setPhoto(input);
      return { role: await plainIfAny(view, item), ...(transaction && { transaction }) };
    }),
    method<{ transaction: string }>('undo', async (input) => ({
      transaction: await view.undo(input.transaction),
    })),
    method<{ user: ItemRef }>('eraseUser', async ({ user }) => ({ erasedId: await view.eraseUser(user) })),
  ]);
}
