import type { GraphQLSchema } from 'graphql';
import { prefixedOperation } from '../graphql/schema/prefixes.js';
import { examples } from './graphiql-examples.js';

const HINT = `# This server needs a token. Make one with
#   rolebook token create NAME --scope read
# and put it in place of TOKEN under "Headers" below.

`;
const HEADERS = JSON.stringify({ Authorization: 'Bearer TOKEN' }, null, 2);

/** A tab that is there from the start keeps a leftover offset, and would jump out from under the first click. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>';

/** The whole page in one piece. Yoga's own would load GraphiQL from a CDN. It is large, so it is loaded on demand. */
async function renderGraphiql(schema: GraphQLSchema, needsToken: boolean): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const defaultTabs = examples.map(({ query, variables = null }) => ({
    query: (needsToken ? HINT : '') + prefixedOperation(query, schema),
    variables,
    headers: needsToken ? HEADERS : null,
  }));
  const forToken = needsToken && { defaultHeaders: HEADERS, defaultEditorToolsVisibility: 'headers' as const };
  return renderGraphiQL({ title: 'Rolebook', defaultTabs, ...forToken }).replace('</title>', `</title>${STEADY_TABS}`);
}

/** Anyone may ask for the page, so all who do share one copy of its bytes. */
export function graphiqlPages(schema: GraphQLSchema): (needsToken: boolean) => Promise<Uint8Array<ArrayBuffer>> {
  const pages = new Map<boolean, Promise<Uint8Array<ArrayBuffer>>>();
  return (needsToken) => {
    const page = pages.get(needsToken) ?? renderGraphiql(schema, needsToken).then((html) => Buffer.from(html));
    pages.set(needsToken, page);
    return page;
  };
}
