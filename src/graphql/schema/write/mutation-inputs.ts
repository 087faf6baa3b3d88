import type { InputFieldMap } from '@pothos/core';
import type { InputOf, OperationName } from '../../../directory/index.js';
import type { Input, InputFields, SchemaRefs } from '../builder.js';
import { defineRoleInputs } from './role-inputs.js';

export type MutationInputs = { readonly [Name in OperationName]: Input<InputOf<Name>> };

export function defineMutationInputs(refs: SchemaRefs): MutationInputs {
  const roleInputs = defineRoleInputs(refs);
  const item = (t: InputFields, description: string): InputFieldMap[string] =>
    t.field({ type: refs.itemRef, required: true, description });
  const ifVersion = (t: InputFields, subject: string): InputFieldMap[string] =>
    t.int({ description: `Refuse with \`VERSION_CONFLICT\` unless the ${subject} is at this version.` });
  const groupSettings = (t: InputFields): InputFieldMap => ({
    owners: t.field({
      type: [refs.itemRef],
      description: 'The users who manage its members. Only maintainers set them.',
    }),
    private: t.boolean({
      description: 'Under a policy, hide it from all but its members, its owners and maintainers.',
    }),
  });
  const member = (t: InputFields): InputFieldMap => ({
    collection: t.field({
      type: refs.itemRef,
      description: 'The collection that owns or links the role. With `id`, the default is the one that owns it.',
    }),
    name: t.string({ description: "The role's name. Give this or `id`." }),
    id: t.id({ description: "The role's id, for when several linked roles share a name." }),
    ifVersion: ifVersion(t, 'role'),
  });

  return {
    createUser: roleInputs.user,
    addCollection: refs.defineInput('AddCollectionInput', 'A new collection, and where it goes.', (t) => ({
      to: t.field({ type: refs.itemRef, description: 'The item that will own it. Default: the directory.' }),
      type: t.string({
        description: 'What it holds, in any spelling: `email`, `emails`, `mailgroup` or `Email`. Required.',
      }),
      name: t.string({ description: "Default: the type's default collection name, such as `emails`." }),
      description: t.string({ description: 'Free text about the collection.' }),
      ...groupSettings(t),
      roles: t.field({ type: [roleInputs.role], description: 'Its first roles and links.' }),
      replace: t.boolean({
        defaultValue: false,
        description: 'Replace a collection of the same name, with all that it owns.',
      }),
    })),
    updateCollection: refs.defineInput(
      'UpdateCollectionInput',
      'Changes to a collection. What is left out stays.',
      (t) => ({
        collection: item(t, 'The collection to change.'),
        name: t.string({ description: 'Its new name. It keeps its place.' }),
        description: t.string({ description: 'Its new description. Null clears it.' }),
        ...groupSettings(t),
        ifVersion: ifVersion(t, 'collection'),
      }),
    ),
    removeCollection: refs.defineInput('RemoveCollectionInput', 'A collection to remove.', (t) => ({
      collection: item(t, 'The collection to remove.'),
      ifVersion: ifVersion(t, 'collection'),
    })),
    addRole: refs.defineInput('AddRoleInput', 'A role or link, and where it goes.', (t) => ({
      to: t.field({
        type: refs.itemRef,
        description: 'A collection or, with `collection`, the item that owns it. Default: the directory.',
      }),
      collection: t.string({
        description:
          "A collection of `to`. A type's spelling, such as `email`, means its default collection, which is created if missing.",
      }),
      role: t.field({ type: roleInputs.role, required: true, description: 'What to add.' }),
      replace: t.boolean({
        description:
          'Whether to replace a role of the same name. Default: yes, but not a user, and not when the name was derived.',
      }),
    })),
    updateRole: refs.defineInput('UpdateRoleInput', 'A role, and the changes to it.', (t) => ({
      role: item(t, 'The role to change.'),
      set: t.field({ type: roleInputs.patch, required: true, description: 'The changes.' }),
      ifVersion: ifVersion(t, 'role'),
    })),
    renameRole: refs.defineInput('RenameRoleInput', 'A role, and its new name.', (t) => ({
      ...member(t),
      newName: t.string({ required: true, description: 'Its new name, wherever it is owned or linked.' }),
    })),
    removeRole: refs.defineInput('RemoveRoleInput', 'A role to take out of a collection.', member),
    moveItem: refs.defineInput('MoveItemInput', 'An item, and its new owner.', (t) => ({
      item: item(t, 'A collection, or a role that is not a user.'),
      to: item(t, 'For a collection, any item outside it. For a role, a collection of its type.'),
      ifVersion: ifVersion(t, 'item'),
    })),
  };
}
