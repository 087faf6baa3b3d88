import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Directory } from '../directory/directory.js';
import type { Context } from '../schema/builder.js';
import { buildSchema } from '../schema/schema.js';
import { maskFaults } from './errors.js';
import { graphiqlOptions, renderGraphiql } from './graphiql.js';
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
    maxRequestBodySize: directory.limits.bodyBytes,
    landingPage: false,
    logging: false,
    maskedErrors: { maskError: maskFaults(logger) },
    graphiql: graphiqlOptions,
    renderGraphiQL: renderGraphiql,
    plugins: [useFrontPage(GRAPHQL_PATH), useJsonPosts(), useWarnings()],
  });
}
