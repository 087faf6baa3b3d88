import type { ItemRef } from '../../../model/item/item.js';
import type { SchemaRefs } from '../builder.js';

export const TRANSACTION = 'The id of this write in the change log, for `undo`. Null if it changed nothing.';

/** The mutations that work on the change log. */
export function defineUndoAndErase(refs: SchemaRefs): void {
  const { builder } = refs;
  const undoInput = refs.defineInput<{ transaction: string }>('UndoInput', 'A write to reverse.', (t) => ({
    transaction: t.id({ required: true, description: "From a mutation's payload, or from a change." }),
  }));
  const undone = refs.defineObject<{ transaction: string }>('UndoPayload', 'The result of `undo`.', (t) => ({
    transaction: t.exposeID('transaction', { description: 'The new transaction. Undo that one to redo the first.' }),
  }));
  const eraseInput = refs.defineInput<{ user: ItemRef }>('EraseUserInput', 'A user to erase.', (t) => ({
    user: t.field({
      type: refs.itemRef,
      required: true,
      description: 'The user. An id also finds one who was removed.',
    }),
  }));
  const erased = refs.defineObject<{ erasedId: string }>('EraseUserPayload', 'The result of `eraseUser`.', (t) => ({
    erasedId: t.exposeID('erasedId', { description: "The user's id, which is all that is left." }),
  }));

  builder.mutationFields((t) => ({
    undo: t.field({
      type: undone,
      description:
        'Reverses one transaction as a new one, with the same ids, order and links. If later changes stand in the way, it is `VERSION_CONFLICT`.',
      nullable: true,
      args: { input: t.arg({ type: undoInput, required: true, description: 'The transaction.' }) },
      resolve: async (_, { input }, { directory }) => ({ transaction: await directory.undo(input.transaction) }),
    }),
    eraseUser: t.field({
      type: erased,
      description:
        'Removes a user for good, also from the change log, and revokes their tokens. For admins. It cannot be undone.',
      nullable: true,
      args: { input: t.arg({ type: eraseInput, required: true, description: 'The user.' }) },
      resolve: async (_, { input }, { directory }) => ({ erasedId: await directory.eraseUser(input.user) }),
    }),
  }));
}
