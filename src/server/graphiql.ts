import { examples } from './examples.js';

const HINT = `# This server needs a token. Make one with
#   rolebook token create NAME --scope read
# and put it in place of TOKEN under "Headers" below.

`;
const HEADERS = JSON.stringify({ Authorization: 'Bearer TOKEN' }, null, 2);

/** A tab that is there from the start keeps a leftover offset, and would jump out from under the first click. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>';

const pages = new Map<boolean, string>();

/** The whole page in one piece. Yoga's own would load GraphiQL from a CDN. It is large, so it is loaded on demand. */
export async function renderGraphiql(needsToken: boolean): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const defaultTabs = examples.map(({ query, variables = null }) =>
    needsToken ? { query: HINT + query, variables, headers: HEADERS } : { query, variables, headers: null },
  );
  const forToken = needsToken && { defaultHeaders: HEADERS, defaultEditorToolsVisibility: 'headers' as const };
  const page =
    pages.get(needsToken) ??
    renderGraphiQL({ title: 'Rolebook', defaultTabs, ...forToken }).replace('</title>', `</title>${STEADY_TABS}`);
  pages.set(needsToken, page);
  return page;
}
