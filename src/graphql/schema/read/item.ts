import { GraphQLError } from 'graphql';
import { textOf } from '../../../model/item/item.js';
import { limits } from '../../../model/limits.js';
import { user } from '../../../model/roles/user.js';
import type { SchemaRefs } from '../builder.js';
import { pageArguments } from './connections.js';

export function defineItem(refs: SchemaRefs): void {
  const { builder } = refs;

  builder.scalarType('DateTime', {
    description: 'A moment in ISO 8601, in UTC, such as `2030-04-05T09:30:00.000Z`.',
    serialize: (milliseconds) => new Date(milliseconds).toISOString(),
    parseValue(text) {
      const isIso =
        typeof text === 'string' && /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.test(text);
      const milliseconds = isIso ? Date.parse(text) : Number.NaN;
      if (!Number.isNaN(milliseconds)) return milliseconds;
      throw new GraphQLError('A DateTime is a moment in ISO 8601 with its zone, such as "2030-04-05T09:30:00Z".');
    },
  });

  refs.defineOneOf(refs.itemRef, 'Names an item by its id or its path, or a user by a key.', (t) => ({
    id: t.id({ description: "The item's id." }),
    path: t.stringList({ description: 'The names from the directory down, such as `["users", "ada", "emails"]`.' }),
    externalId: t.string({ description: "A user's `externalId`, or else a key that any source gave them." }),
  }));

  refs.node.implement({
    description: 'Anything that can be fetched again by its id.',
    resolveType: refs.resolveType,
    fields: (t) => ({
      id: t.exposeID('id', {
        description: 'Opaque. It survives a rename, move or replacement, and is never used again.',
      }),
    }),
  });

  refs.item.implement({
    description: 'The directory, a collection or a role. Items form one tree, and each can hold collections.',
    interfaces: [refs.node],
    resolveType: refs.resolveType,
    fields: (t) => ({
      name: t.exposeString('name', {
        description: 'Unique among all that its parent owns. Letter case counts.',
        extensions: { stored: 'name' },
      }),
      description: t.string({
        description: 'Free text about this item.',
        nullable: true,
        resolve: (item) => textOf(item, 'description'),
      }),
      type: t.exposeString('type', {
        description: "`directory`, a role's type such as `email`, or a collection's type such as `mailgroup`.",
      }),
      path: t.stringList({
        description: 'The names from the directory down to this item, by owners.',
        resolve: (item, _, { directory }) => directory.items.pathOf(item),
      }),
      parent: t.field({
        type: refs.item,
        description: 'The item that owns this one. Null for the directory, and for an item that was just removed.',
        nullable: true,
        resolve: (item, _, { directory }) => directory.items.parentOf(item),
      }),
      user: t.field({
        type: refs.of(user).object,
        description: 'The nearest user at or above this item, by owners.',
        nullable: true,
        resolve: (item, _, { directory }) => directory.items.userOf(item),
      }),
      collection: t.field({
        type: refs.collection,
        description: "One of this item's collections. Null if there is none of that name.",
        nullable: true,
        args: { name: t.arg.string({ required: true, description: COLLECTION_NAME }) },
        resolve: (item, { name }, { directory }) => directory.items.collection(name, item),
      }),
      collections: t.field({
        type: refs.collectionConnection,
        description: 'The collections that this item owns, in the order added.',
        args: pageArguments(t.arg),
        resolve: (item, args, { directory }) => directory.lists.collections(item, args),
      }),
      find: t.field({
        type: refs.role,
        description:
          'One role: by name, the first that matches a filter, or one at random. Give at least one of these.',
        nullable: true,
        args: {
          collection: t.arg.string({
            description:
              'Where to look. Without it, a collection looks in itself, and any other item in each of its collections.',
          }),
          name: t.arg.string({ description: "The role's name. An owned role is found before a linked one." }),
          where: t.arg({ type: refs.roleFilter, description: 'Only a role that matches.' }),
          random: t.arg.boolean({ defaultValue: false, description: 'Pick any match, instead of the first.' }),
        },
        resolve: (item, args, { directory }) => directory.lists.find(item, args),
      }),
      version: t.exposeInt('version', {
        description: "Starts at 1, and rises when the item's own fields, name or parent change. See `ifVersion`.",
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When the item was created.' }),
      updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When its version last rose.' }),
    }),
  });

  refs.directory.implement({
    description: 'The root of the tree. It owns the collection `users`, and the groups and mailing lists.',
    interfaces: [refs.item, refs.node],
  });

  builder.queryFields((t) => ({
    directory: t.field({
      type: refs.directory,
      description: 'The root of the tree.',
      resolve: (_, __, { directory }) => directory.items.root(),
    }),
    item: t.field({
      type: refs.item,
      description: 'Any item, by id or path. Null if there is none.',
      nullable: true,
      args: { ref: t.arg({ type: refs.itemRef, required: true, description: 'The item to fetch.' }) },
      resolve: (_, { ref }, { directory }) => directory.lookups.at(ref),
    }),
    node: t.field({
      type: refs.node,
      description: 'Any item by its id. Null if there is none.',
      nullable: true,
      args: { id: t.arg.id({ required: true, description: "The item's id." }) },
      resolve: (_, { id }, { directory }) => directory.lookups.at({ id }),
    }),
    nodes: t.field({
      type: [refs.node],
      description: 'Items by their ids, in the order asked, with null for each unknown id.',
      nullable: { list: false, items: true },
      args: { ids: t.arg.idList({ required: true, description: `At most ${limits.pageSize} ids.` }) },
      resolve: (_, { ids }, { directory }) => directory.lookups.withIds(ids),
    }),
  }));
}

export const COLLECTION_NAME =
  "The collection's name. A role type's name, such as `email`, also finds its default collection.";
