import type { GraphQLSchema } from 'graphql';
import type { Catalog } from '../../model/roles/catalog.js';
import { type Plugins, SchemaRefs } from './builder.js';
import { defineImportAndExport } from './import-and-export.js';
import { withOwnNames } from './names/own-names.js';
import { defineCollection } from './read/collection.js';
import { defineConnections } from './read/connections.js';
import { defineFilters } from './read/filters.js';
import { defineHistory } from './read/history.js';
import { defineItem } from './read/item.js';
import { definePeople } from './read/people.js';
import { definePhoneNumbers } from './read/phone-numbers.js';
import { defineRole } from './read/role.js';
import { defineRoleTypes } from './read/role-types.js';
import { defineViewer } from './read/viewer.js';
import { defineMutations } from './write/mutations.js';
import { defineUndoAndErase } from './write/undo-and-erase.js';

/** The schema for a catalog's role types. Its resolvers need a `directory` in the context. */
export function buildSchema(catalog: Catalog): GraphQLSchema {
  return withOwnNames(defineTypes(catalog).builder.toSchema(), catalog);
}

export function defineTypes(catalog: Catalog, plugins?: Plugins): SchemaRefs {
  const refs = new SchemaRefs(catalog, plugins);
  refs.builder.queryType({ description: 'Reads. What does not exist is null, not an error.' });
  refs.builder.mutationType({
    description: 'Writes. Each is one transaction, and is on disk when its answer arrives.',
  });
  defineItem(refs);
  defineCollection(refs);
  defineRole(refs);
  defineRoleTypes(refs);
  definePeople(refs);
  definePhoneNumbers(refs);
  defineConnections(refs);
  defineFilters(refs);
  defineMutations(refs);
  defineImportAndExport(refs);
  defineViewer(refs);
  defineHistory(refs);
  defineUndoAndErase(refs);
  return refs;
}
