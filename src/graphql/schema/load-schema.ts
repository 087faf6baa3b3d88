import { type GraphQLSchema, graphqlSync, printSchema } from 'graphql';
import type { Catalog } from '../../model/roles/catalog.js';
import { type Prefixes, withPrefixes } from './names/prefixes.js';
import { buildSchema } from './schema.js';

export interface LoadSchemaOptions extends Prefixes {
  /** As an Apollo Federation 2 subgraph. */
  readonly subgraph?: boolean;
}

export async function loadSchema(catalog: Catalog, options: LoadSchemaOptions): Promise<GraphQLSchema> {
  // Apollo's libraries are large, so only a subgraph loads them.
  if (options.subgraph) return (await import('./federation/subgraph.js')).buildSubgraph(catalog, options);
  return withPrefixes(buildSchema(catalog), options);
}

/** For a subgraph, the text that it gives a gateway. */
export async function loadSdl(catalog: Catalog, options: LoadSchemaOptions): Promise<string> {
  const schema = await loadSchema(catalog, options);
  if (!options.subgraph) return printSchema(schema);
  const { data } = graphqlSync({ schema, source: '{ _service { sdl } }' });
  return (data as { _service: { sdl: string } })._service.sdl;
}
