import type { GraphQLSchema } from 'graphql';
import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import type { Directory } from '../directory/directory.js';
import type { Context } from '../schema/builder.js';
import { buildSchema } from '../schema/schema.js';
import { Authenticator } from './access/authenticator.js';
import { type JwtOptions, JwtVerifier } from './access/jwt.js';
import { maskFaults } from './errors.js';
import { graphiqlOptions, renderGraphiql } from './graphiql.js';
import { useFrontPage } from './use-front-page.js';
import { useGate } from './use-gate.js';
import { useJsonPosts } from './use-json-posts.js';
import { useWarnings } from './use-warnings.js';

export const GRAPHQL_PATH = '/graphql';

export type Handler = YogaServerInstance<object, Context>;

export interface HandlerOptions {
  /** Default: the schema of the directory's catalog. */
  readonly schema?: GraphQLSchema;
  readonly jwt?: JwtOptions;
}

export function createHandler(directory: Directory, logger: Logger, options: HandlerOptions = {}): Handler {
  const authenticator = new Authenticator(directory.tokens, options.jwt && new JwtVerifier(options.jwt, logger));
  const schema = options.schema ?? buildSchema(directory.catalog);
  return createYoga<object, Context>({
    schema,
    graphqlEndpoint: GRAPHQL_PATH,
    // Yoga's default would let any web page read the directory through its visitor's browser.
    cors: false,
    multipart: false,
    maxRequestBodySize: directory.limits.bodyBytes,
    landingPage: false,
    logging: false,
    maskedErrors: { maskError: maskFaults(logger) },
    graphiql: graphiqlOptions(schema),
    renderGraphiQL: renderGraphiql,
    plugins: [useFrontPage(GRAPHQL_PATH), useGate(directory, authenticator), useJsonPosts(), useWarnings()],
  });
}
