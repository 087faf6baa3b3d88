import type { GraphQLSchema } from 'graphql';
import type { GraphiQLOptions } from 'graphql-yoga';
import { prefixedOperation } from '../schema/prefixes.js';
import { examples } from './examples.js';

export function graphiqlOptions(schema: GraphQLSchema): GraphiQLOptions {
  const defaultTabs = examples.map(({ query, variables = null }) => ({
    query: prefixedOperation(query, schema),
    variables,
    headers: null,
  }));
  return { title: 'Rolebook', defaultTabs };
}

/** A tab that is there from the start keeps a leftover offset, and would jump out from under the first click. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>';

/** The whole page in one piece. Yoga's own would load GraphiQL from a CDN. It is large, so it is loaded on demand. */
export async function renderGraphiql(options: GraphiQLOptions): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  return renderGraphiQL(options).replace('</title>', `</title>${STEADY_TABS}`);
}
