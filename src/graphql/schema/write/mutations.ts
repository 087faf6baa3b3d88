import type { ApplyResult, OperationName, OperationResult, Step } from '../../../directory/index.js';
import { user } from '../../../model/roles/user.js';
import { type Input, type ItemType, type Output, orNull, type SchemaRefs } from '../builder.js';
import { defineDuplicates } from '../duplicates.js';
import { definePhotos } from '../photos.js';
import { defineMutationInputs } from './mutation-inputs.js';
import { TRANSACTION } from './undo-and-erase.js';

type Payload = Output<OperationResult>;

export function defineMutations(refs: SchemaRefs): void {
  const { builder } = refs;
  const inputs = defineMutationInputs(refs);

  function payload(name: string, field: string, type: ItemType, nullable: boolean, description: string): Payload {
    return refs.defineObject<OperationResult>(
      name,
      `The result of a write, with the ${field} that it concerned.`,
      (t) => ({
        [field]: t.field({ type, nullable: orNull(nullable), description, resolve: ({ item }) => item }),
        transaction: t.exposeID('transaction', { nullable: true, description: TRANSACTION }),
      }),
    );
  }

  const stood = 'as it is now or, after a removal, as it stood. Null if there was none to remove.';
  const created = payload('CreateUserPayload', 'user', refs.of(user).object, false, 'The new user.');
  const collection = payload('CollectionPayload', 'collection', refs.collection, true, `The collection ${stood}`);
  const role = payload('RolePayload', 'role', refs.role, true, `The role ${stood}`);
  const moved = payload('MoveItemPayload', 'item', refs.item, false, 'The item in its new place.');
  const added = payload('AddRolePayload', 'role', refs.role, false, 'The role that was added or linked.');
  builder.objectField(added, 'replaced', (t) =>
    t.exposeBoolean('replaced', { description: 'Whether it replaced a role of the same name.' }),
  );

  definePhotos(refs, role);
  defineDuplicates(refs, inputs.createUser);

  const mutations: Record<OperationName, readonly [Payload, description: string]> = {
    createUser: [created, 'Creates a user, with their first roles. The name must be free.'],
    addCollection: [collection, 'Creates a collection: a group, a mailing list, or more roles for any item.'],
    updateCollection: [collection, 'Renames or describes a collection.'],
    removeCollection: [collection, 'Removes a collection with all that it owns. The roles that it links stay.'],
    addRole: [
      added,
      'Adds a role to a collection, or links one. A new user in a group is created in `users`, and linked.',
    ],
    updateRole: [role, "Changes some of a role's fields. All that derives from them follows at once."],
    renameRole: [role, 'Renames a role. It keeps its id, place and links, and the roles that name it follow.'],
    removeRole: [
      role,
      'Removes a role that the collection owns, with all that it owns, or only the link to one that it links.',
    ],
    moveItem: [
      moved,
      'Gives a collection or role a new owner. It keeps its id and links, and never replaces anything.',
    ],
  };
  const names = Object.keys(mutations) as OperationName[];

  for (const name of names) {
    const [type, description] = mutations[name];
    builder.mutationField(name, (t) =>
      t.field({
        type,
        description,
        nullable: true,
        args: { input: t.arg({ type: inputs[name] as Input<object>, required: true, description: 'What to write.' }) },
        // `MutationInputs` pairs each name with its input, which a loop over the names cannot express.
        resolve: (_, { input }, { directory }) => directory.run(name, input as never),
      }),
    );
  }

  const step = refs.defineOneOf<Step>('Step', 'One write, under the name of its mutation.', (t) =>
    Object.fromEntries(names.map((name) => [name, t.field({ type: inputs[name], description: mutations[name][1] })])),
  );
  const steps = refs.defineInput<{ steps: Step[] }>('ApplyInput', 'Writes that succeed or fail together.', (t) => ({
    steps: t.field({
      type: [step],
      required: true,
      description: 'Run in order. Later steps see what earlier ones wrote.',
    }),
  }));
  const applied = refs.defineObject<ApplyResult>('ApplyPayload', 'The result of `apply`.', (t) => ({
    items: t.field({
      type: [refs.item],
      description: `For each step, its item ${stood}`,
      nullable: { list: false, items: true },
      resolve: ({ items }) => items,
    }),
    transaction: t.exposeID('transaction', { nullable: true, description: TRANSACTION }),
  }));
  builder.mutationField('apply', (t) =>
    t.field({
      type: applied,
      description:
        'Runs several writes as one transaction: all or nothing. An error says in `extensions.step` which failed, counted from 0.',
      nullable: true,
      args: { input: t.arg({ type: steps, required: true, description: 'The steps.' }) },
      resolve: (_, { input }, { directory }) => directory.apply(input.steps),
    }),
  );
}
