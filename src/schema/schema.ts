import type { GraphQLSchema } from 'graphql';
import type { Catalog } from '../model/roles/catalog.js';
import { Kit, type Plugins } from './builder.js';
import { defineCollection } from './collection.js';
import { defineConnections } from './connections.js';
import { defineFiles } from './files.js';
import { defineFilters } from './filters.js';
import { defineHistory } from './history.js';
import { defineItem } from './item.js';
import { defineMutations } from './mutations.js';
import { defineRole } from './role.js';
import { defineRoleTypes } from './role-types.js';
import { defineUndo } from './undo.js';
import { defineViewer } from './viewer.js';

/** The schema for a catalog's role types. Its resolvers need a `directory` in the context. */
export function buildSchema(catalog: Catalog): GraphQLSchema {
  return defineTypes(catalog).builder.toSchema();
}

export function defineTypes(catalog: Catalog, plugins?: Plugins): Kit {
  const kit = new Kit(catalog, plugins);
  kit.builder.queryType({ description: 'Reads. What does not exist is null, not an error.' });
  kit.builder.mutationType({ description: 'Writes. Each is one transaction, and is on disk when its answer arrives.' });
  for (const define of [
    defineItem,
    defineCollection,
    defineRole,
    defineRoleTypes,
    defineConnections,
    defineFilters,
    defineMutations,
    defineFiles,
    defineViewer,
    defineHistory,
    defineUndo,
  ])
    define(kit);
  return kit;
}
