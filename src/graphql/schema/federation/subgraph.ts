import { MapperKind, mapSchema } from '@graphql-tools/utils';
import SchemaBuilder, { BasePlugin, type SchemaTypes } from '@pothos/core';
import directivesPlugin from '@pothos/plugin-directives';
import federationPlugin from '@pothos/plugin-federation';
import { assertUnionType, type GraphQLField, type GraphQLSchema } from 'graphql';
import { unmarked } from '../../../model/own-types/own-mark.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import { user } from '../../../model/roles/user.js';
import { type Context, typeNameOf } from '../builder.js';
import { withOwnNames } from '../names/own-names.js';
import { type Prefixes, prefixedType, withPrefixes } from '../names/prefixes.js';
import { defineTypes } from '../schema.js';
import { type EntityKeys, loadEntities } from './entities.js';

/** A gateway cannot tell from an id which subgraph to ask: apollographql/federation#1067. */
const UNROUTABLE = ['node', 'nodes'];

/** Drops and renames fields and types before the federation plugin prints the SDL that gateways compose. */
class SubgraphNames<Types extends SchemaTypes> extends BasePlugin<Types> {
  override afterBuild(schema: GraphQLSchema): GraphQLSchema {
    const routable = mapSchema(schema, {
      [MapperKind.QUERY_ROOT_FIELD]: (field, name) => (UNROUTABLE.includes(name) ? null : field),
    });
    return withPrefixes(withOwnNames(routable, schema.extensions.catalog as Catalog), schema.extensions.prefixes ?? {});
  }
}

declare global {
  namespace PothosSchemaTypes {
    interface Plugins<Types extends SchemaTypes> {
      rolebookSubgraphNames: SubgraphNames<Types>;
    }
  }
}

SchemaBuilder.registerPlugin('rolebookSubgraphNames', SubgraphNames);

/** The schema as an Apollo Federation 2 subgraph. */
export function buildSubgraph(catalog: Catalog, { typePrefix, fieldPrefix }: Prefixes): GraphQLSchema {
  const prefixes = { typePrefix, fieldPrefix };
  // Pothos runs the last plugin first.
  const refs = defineTypes(catalog, [directivesPlugin, federationPlugin, 'rolebookSubgraphNames']);
  const selections = {
    id: refs.builder.selection<{ id: string }>('id'),
    name: refs.builder.selection<{ name: string }>('name'),
    externalId: refs.builder.selection<{ externalId: string }>('externalId'),
  };
  const entities = new Map<string, EntityKeys>();
  for (const ref of [refs.collection, ...catalog.all.map((roleType) => refs.of(roleType).object)]) {
    const keys = ref === refs.of(user).object ? (['id', 'name', 'externalId'] as const) : (['id'] as const);
    const type = unmarked(ref.name);
    entities.set(prefixedType(type, prefixes), { type, keys });
    const key = keys.map((field) => selections[field]);
    refs.builder.asEntity(ref, { key, resolveReference: () => null });
  }
  const schema = refs.builder.toSubGraphSchema({
    federationDirectives: ['@key', '@shareable'],
    extensions: { prefixes, catalog },
  });

  // This replaces Apollo's resolver and `resolveReference`. Apollo's has no limit, trusts `__typename`,
  // and mutates the items that it is given.
  const field = schema.getQueryType()?.getFields()._entities as GraphQLField<unknown, Context>;
  field.resolve = (_, { representations }, { directory }) => loadEntities(directory, entities, representations);
  assertUnionType(schema.getType('_Entity')).resolveType = (item) => prefixedType(typeNameOf(item), prefixes);
  return schema;
}
