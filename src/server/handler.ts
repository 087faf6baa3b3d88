import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Directory } from '../directory/directory.js';
import { limits } from '../model/limits.js';
import type { Context } from '../schema/builder.js';
import { buildSchema } from '../schema/schema.js';
import { maskFaults } from './errors.js';
import { examples } from './examples.js';
import { useFrontPage } from './use-front-page.js';
import { useJsonPosts } from './use-json-posts.js';
import { useWarnings } from './use-warnings.js';

export const GRAPHQL_PATH = '/graphql';

export type Handler = YogaServerInstance<object, Context>;

export function createHandler(directory: Directory, logger: Logger): Handler {
  return createYoga<object, Context>({
    schema: buildSchema(directory.catalog),
    context: { directory },
    graphqlEndpoint: GRAPHQL_PATH,
    // Yoga's default would let any web page read the directory through its visitor's browser.
    cors: false,
    multipart: false,
    maxRequestBodySize: limits.requestBytes,
    landingPage: false,
    logging: false,
    maskedErrors: { maskError: maskFaults(logger) },
    graphiql: {
      title: 'Rolebook',
      defaultTabs: examples.map((example) => ({ variables: null, headers: null, ...example })),
    },
    // Yoga's own page would load GraphiQL from a CDN. This one is large, so it is loaded when someone asks for it.
    renderGraphiQL: async (options) => (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
    plugins: [useFrontPage(GRAPHQL_PATH), useJsonPosts(), useWarnings()],
  });
}
