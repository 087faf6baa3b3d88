import type { GraphQLSchema } from 'graphql';
import { prefixedOperation } from '../graphql/schema/names/prefixes.js';
import { getOrAdd } from '../model/get-or-add.js';
import { withAdditions } from './graphiql-additions.js';
import { examples } from './graphiql-examples.js';

export type GraphiqlPage = (needsToken: boolean) => Promise<Uint8Array<ArrayBuffer>>;

const HINT = `# This server needs a token. Make one with
#   rolebook token create NAME --scope read
# and paste it under "Token" above.

`;

/** Renders a self-contained page, where Yoga's would load GraphiQL from a CDN. Its large package loads lazily. */
async function renderGraphiql(schema: GraphQLSchema, needsToken: boolean): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const defaultTabs = examples.map(({ query, variables = null }) => ({
    query: (needsToken ? HINT : '') + prefixedOperation(query, schema),
    variables,
    headers: null,
  }));
  return withAdditions(renderGraphiQL({ title: 'Rolebook', defaultTabs }), needsToken);
}

/** Anyone may ask for the page, so it is rendered once and all requests share its bytes. */
export function graphiqlPages(schema: GraphQLSchema): GraphiqlPage {
  const pages = new Map<boolean, ReturnType<GraphiqlPage>>();
  return (needsToken) => getOrAdd(pages, needsToken, async () => Buffer.from(await renderGraphiql(schema, needsToken)));
}
