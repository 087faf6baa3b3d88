import {
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
  type ResponsePath,
} from 'graphql';
import type { Context } from '../graphql/schema/builder.js';
import { withPrefixes } from '../graphql/schema/names/prefixes.js';
import { buildSchema } from '../graphql/schema/schema.js';
import { RolebookError } from '../model/errors.js';
import type { RoleType } from '../model/roles/role-type.js';
import { directoryCaller } from './caller.js';
import { internalsOf } from './internals.js';
import { checkOptions, PREFIXES } from './options.js';
import type { Caller } from './types/caller.js';
import type { Directory } from './types/directory.js';
import type { SchemaOptions } from './types/server.js';

type HostContext = { readonly rolebookCaller?: Caller } | undefined;

/**
 * The bare schema of a directory, for `graphql()` or a server of your own. Put a `Caller` in the context, as
 * `rolebookCaller`. Access rules hold. The handler's guards, cost limits and masking do not.
 *
 * @example
 * const contextValue = { rolebookCaller: { scope: 'read' } };
 * await graphql({ schema: createSchema(directory), source: '{ users { totalCount } }', contextValue });
 */
export function createSchema<Own extends RoleType>(
  directory: Directory<Own>,
  options: SchemaOptions = {},
): GraphQLSchema {
  const { directory: inner, lifetime } = internalsOf(directory);
  checkOptions('the options of createSchema', options, PREFIXES);
  const contexts = new WeakMap<ResponsePath, Context>();

  /** A host may reuse one context object for overlapping requests, so the caller is read once for each root field. */
  function contextOf(host: HostContext, path: ResponsePath): Context {
    if (path.prev) return contextOf(host, path.prev);
    lifetime.checkOpen();
    const known = contexts.get(path);
    if (known) return known;
    const caller = host?.rolebookCaller;
    if (!caller) throw new RolebookError('UNAUTHENTICATED', 'The context of this request has no rolebookCaller.');
    const context = { directory: inner.as(directoryCaller(caller)) };
    contexts.set(path, context);
    return context;
  }

  function withHostContext(
    resolve: GraphQLFieldResolver<unknown, Context>,
  ): GraphQLFieldResolver<unknown, HostContext> {
    return (source, args, host, info) => {
      try {
        const value = resolve(source, args, contextOf(host, info.path), info);
        return value instanceof Promise ? value.catch(rethrow) : value;
      } catch (error) {
        return rethrow(error);
      }
    };
  }

  const schema = withPrefixes(buildSchema(inner.catalog), options);
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      field.resolve &&= withHostContext(field.resolve);
      field.subscribe &&= withHostContext(field.subscribe);
    }
  }
  return schema;
}

/** Servers mask every error that is not a `GraphQLError`, and the caller is meant to see a `RolebookError`. */
function rethrow(error: unknown): never {
  throw error instanceof RolebookError
    ? new GraphQLError(error.message, { extensions: { ...error.extensions } })
    : error;
}
