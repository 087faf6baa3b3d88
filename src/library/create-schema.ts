import {
  GraphQLError,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
} from 'graphql';
import { RolebookError } from '../model/errors.js';
import type { RoleType } from '../model/role-type.js';
import type { Context } from '../schema/builder.js';
import { buildSchema } from '../schema/schema.js';
import { directoryCaller } from './caller.js';
import { openedOf } from './opened.js';
import type { Directory } from './types/directory.js';
import type { Caller } from './types/server.js';

type HostContext = { readonly rolebookCaller?: Caller } | undefined;

/**
 * The bare schema of a directory, for `graphql()` or a server of your own. Put a `Caller` in the context, as
 * `rolebookCaller`. Access rules hold. The handler's guards, cost limits and masking do not.
 */
export function createSchema<Own extends RoleType>(directory: Directory<Own>): GraphQLSchema {
  const { directory: inner, lifetime } = openedOf(directory);
  const contexts = new WeakMap<Caller, Context>();

  function contextOf(host: HostContext, isRoot: boolean): Context {
    lifetime.checkOpen();
    const caller = host?.rolebookCaller;
    if (!caller) throw new RolebookError('UNAUTHENTICATED', 'The context of this request has no rolebookCaller.');
    // A host may change one object between requests, so each root field reads it anew.
    const context = (!isRoot && contexts.get(caller)) || { directory: inner.as(directoryCaller(caller)) };
    contexts.set(caller, context);
    return context;
  }

  function forHost(resolve: GraphQLFieldResolver<unknown, Context>): GraphQLFieldResolver<unknown, HostContext> {
    return (source, args, host, info) => {
      try {
        const value = resolve(source, args, contextOf(host, !info.path.prev), info);
        return value instanceof Promise ? value.catch(rethrow) : value;
      } catch (error) {
        return rethrow(error);
      }
    };
  }

  const schema = buildSchema(inner.catalog);
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      field.resolve &&= forHost(field.resolve);
      field.subscribe &&= forHost(field.subscribe);
    }
  }
  return schema;
}

/** Servers mask every error that is not a `GraphQLError`, and a refusal is meant for the caller. */
function rethrow(error: unknown): never {
  throw error instanceof RolebookError
    ? new GraphQLError(error.message, { extensions: { ...error.extensions } })
    : error;
}
