/// <reference types="node" preserve="true" />
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Logger } from '../../gate/logger.js';
import type { Caller } from './caller.js';

type NoCaller = null | undefined | false;

/**
 * The options of `createSchema`.
 *
 * @example
 * createSchema(directory, { typePrefix: 'Hr', fieldPrefix: 'hr' });
 */
export interface SchemaOptions {
  /** Keeps the types apart from those of other services: `Hr` makes `HrUser`. */
  readonly typePrefix?: string;
  /** For the queries, mutations and subscriptions: `hr` makes `hrUsers`, and `hr_` makes `hr_users`. */
  readonly fieldPrefix?: string;
}

/**
 * The options of `createHandler`.
 *
 * @example
 * createHandler(directory, { authenticate: (request) => isSignedIn(request) && { scope: 'read' } });
 */
export interface HandlerOptions extends SchemaOptions {
  /**
   * Says who sent a request. No caller means `UNAUTHENTICATED`. For a subscription or a WebSocket it is asked again
   * every second. Default: each request needs one of Rolebook's own tokens.
   */
  readonly authenticate?: (request: IncomingMessage) => Caller | NoCaller | PromiseLike<Caller | NoCaller>;
  /** The names that the `Host` header may have, besides the local ones. */
  readonly allowedHosts?: readonly string[] | 'any';
  /** The other sites whose pages may call the handler, such as `https://app.example.org`. */
  readonly corsOrigins?: readonly string[];
  /** Show GraphiQL to a browser. Default: false. */
  readonly graphiql?: boolean;
  /** Default: errors go to `console`, and nothing else is logged. */
  readonly logger?: Logger;
  /** Serve an Apollo Federation 2 subgraph. Default: false. */
  readonly subgraph?: boolean;
}

/**
 * A request listener for `node:http`, or for a framework that is built on it.
 *
 * @example
 * createServer(handler).on('upgrade', handler.upgrade).listen(4000);
 */
export interface Handler {
  /** Answers a request to the GraphQL API, whatever its path. */
  (request: IncomingMessage, response: ServerResponse): void;
  /** For the `upgrade` event of an HTTP server: serves graphql-ws. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Uint8Array): void;
  /** Refuses new requests, ends subscriptions so that their clients connect again, and waits for the rest. */
  close(): Promise<void>;
}

/**
 * The options of `createScimHandler`.
 *
 * @example
 * createScimHandler(directory, { allowedHosts: ['people.example.org'] });
 */
export type ScimHandlerOptions = Pick<HandlerOptions, 'authenticate' | 'allowedHosts' | 'logger'>;

/**
 * A request listener for SCIM.
 *
 * @example
 * createServer(scimHandler).listen(4000);
 */
export interface ScimHandler {
  /** Answers by the end of the request's path, such as `/Users/ID`. What comes before that is the base URL. */
  (request: IncomingMessage, response: ServerResponse): void;
  /** Refuses new requests, and waits for the rest. */
  close(): Promise<void>;
}
