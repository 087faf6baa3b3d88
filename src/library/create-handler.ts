import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { type Authenticator, BearerAuthenticator } from '../gate/credentials/authenticator.js';
import type { Logger } from '../gate/logger.js';
import { loadSchema } from '../graphql/schema/load-schema.js';
import { checkPrefixes } from '../graphql/schema/names/prefixes.js';
import { HostAuthenticator } from '../http/mount/host-authenticator.js';
import { GRAPHQL, Mount, SCIM } from '../http/mount/mount.js';
import { createRouter, createScimRouter, shutdownGraceOf } from '../http/router.js';
import type { RoleType } from '../model/roles/role-type.js';
import { isHostName, originOf } from '../model/server-settings.js';
import { BOOLEAN, FUNCTION, isListOf, isText, optional } from '../model/untyped-values.js';
import { directoryCaller } from './caller.js';
import { type Internals, internalsOf } from './internals.js';
import { checkOptions, PREFIXES } from './options.js';
import type { Directory } from './types/directory.js';
import type { Handler, HandlerOptions, ScimHandler, ScimHandlerOptions } from './types/server.js';

const ERRORS_ONLY: Logger = {
  debug() {},
  info() {},
  warn() {},
  error: (fields, message) => console.error(`rolebook: ${message}`, fields),
};

const GUARD_OPTIONS = {
  authenticate: optional(FUNCTION),
  allowedHosts: optional([
    (value) => value === 'any' || areTexts(value, isHostName),
    '"any", or a list of names without a scheme or port',
  ]),
  logger: optional([isLogger, 'an object with the methods debug, info, warn and error']),
};

/**
 * The GraphQL API with all its guards and limits, to mount in your own server. It is never open without credentials.
 *
 * @example
 * createServer(createHandler(directory)).listen(4000);
 */
export function createHandler<Own extends RoleType>(directory: Directory<Own>, options: HandlerOptions = {}): Handler {
  const { directory: inner, lifetime } = internalsOf(directory);
  checkOptions('the options of createHandler', options, {
    ...GUARD_OPTIONS,
    corsOrigins: optional([(value) => areTexts(value, originOf), 'a list of origins, without a path or wildcard']),
    graphiql: optional(BOOLEAN),
    subgraph: optional(BOOLEAN),
    ...PREFIXES,
  });
  checkPrefixes(options);
  const { authenticate, allowedHosts: hosts, corsOrigins = [], graphiql = false, logger = ERRORS_ONLY } = options;
  const authenticator = authenticatorOf(inner, authenticate);
  const origins = corsOrigins.flatMap((typed) => originOf(typed) ?? []);
  const handler = loadSchema(inner.catalog, { ...options }).then((schema) =>
    createRouter(inner, logger, { schema, authenticator, hosts, origins, graphiql }),
  );
  const mount = new Mount(handler, GRAPHQL, logger, shutdownGraceOf(inner));
  const unregister = lifetime.beforeClose(() => mount.close());
  return Object.assign((request: IncomingMessage, response: ServerResponse) => mount.serve(request, response), {
    upgrade: (request: IncomingMessage, socket: Duplex, head: Uint8Array) =>
      mount.upgrade(request, socket, Buffer.from(head)),
    close: () => mount.close().finally(unregister),
  });
}

/**
 * The SCIM endpoints, to mount in your own server under any path. They are never open without credentials.
 *
 * @example
 * app.use('/scim/v2', createScimHandler(directory));
 */
export function createScimHandler<Own extends RoleType>(
  directory: Directory<Own>,
  options: ScimHandlerOptions = {},
): ScimHandler {
  const { directory: inner, lifetime } = internalsOf(directory);
  checkOptions('the options of createScimHandler', options, GUARD_OPTIONS);
  const { authenticate, allowedHosts: hosts, logger = ERRORS_ONLY } = options;
  const router = createScimRouter(inner, logger, { authenticator: authenticatorOf(inner, authenticate), hosts });
  const mount = new Mount(Promise.resolve(router), SCIM, logger, shutdownGraceOf(inner));
  const unregister = lifetime.beforeClose(() => mount.close());
  return Object.assign((request: IncomingMessage, response: ServerResponse) => mount.serve(request, response), {
    close: () => mount.close().finally(unregister),
  });
}

function authenticatorOf(inner: Internals['directory'], authenticate: HandlerOptions['authenticate']): Authenticator {
  return authenticate
    ? new HostAuthenticator(async (request) => {
        const named = await authenticate(request);
        const caller = named ? directoryCaller(named) : undefined;
        if (caller) await inner.admit(caller);
        return caller;
      })
    : new BearerAuthenticator(inner, undefined, true);
}

function areTexts(value: unknown, accepts: (text: string) => unknown): boolean {
  return isListOf(value, (each) => isText(each) && Boolean(accepts(each)));
}

function isLogger(value: unknown): boolean {
  return Object.keys(ERRORS_ONLY).every((level) => typeof Object(value)[level] === 'function');
}
