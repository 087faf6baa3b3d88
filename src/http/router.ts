import type { IncomingMessage, ServerResponse } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import type { Registry } from 'prom-client';
import type { Directory } from '../directory/index.js';
import { Gate, type GateOptions } from '../gate/gate.js';
import type { Logger } from '../gate/logger.js';
import { Monitor } from '../gate/monitor.js';
import type { ServerServices } from '../gate/server-services.js';
import { createEndpoint, type Endpoint } from '../graphql/endpoint.js';
import { buildSchema } from '../graphql/schema/schema.js';
import { scimServer } from '../scim/serve.js';
import { App, type AppOptions } from './app/app.js';
import { graphiqlPages } from './graphiql.js';
import { pathOf, routeOf, routeServer } from './routes.js';

interface RouterOptions extends GateOptions {
  /** Default: the schema of the directory's catalog, without prefixes. */
  readonly schema?: GraphQLSchema;
  /** How often Yoga runs an operation before the fast lane compiles it. */
  readonly compileAfter?: number;
  /** Where the metrics go. `/metrics` shows all that is in it. */
  readonly registry?: Registry;
  /** Default: true. */
  readonly graphiql?: boolean;
  /** Without it, the app is not served. */
  readonly app?: AppOptions;
}

export interface Router {
  /** For the `request` event of an HTTP server. */
  listener(request: IncomingMessage, response: ServerResponse): void;
  readonly graphql: Endpoint;
}

const TRANSFER_MILLISECONDS = 10_000;

/** How long a shutdown waits for a request: its time limit, plus time to receive it and send the answer. */
export function shutdownGraceOf({ limits }: Directory): number {
  return limits.runMilliseconds + TRANSFER_MILLISECONDS;
}

/** Dispatches each request to its route. All routes share one gate, one log and one set of metrics. */
export function createRouter(directory: Directory, logger: Logger, options: RouterOptions = {}): Router {
  const { schema = buildSchema(directory.catalog), compileAfter, graphiql = true } = options;
  const services = servicesOf(directory, logger, options);
  const graphql = createEndpoint(services, schema, compileAfter);
  const serveScim = scimServer(services);
  const serveRoute = routeServer(
    services,
    graphiql ? graphiqlPages(schema) : undefined,
    options.app && new App(schema, directory.catalog, options.app),
  );

  function listener(request: IncomingMessage, response: ServerResponse): void {
    const path = pathOf(request);
    if (path === undefined) return void response.writeHead(400).end();
    dropRefusedTypes(request);
    const route = routeOf(request, path);
    if (route === 'graphql') graphql.serve(request, response);
    else if (route === 'scim') void serveScim(request, response);
    else void serveRoute(route, path, request, response);
  }

  return { listener, graphql };
}

/** In `Accept`, `q=0` means "not this" (RFC 9110, section 12.4.2). Yoga would take it for a wish. */
function dropRefusedTypes({ headers }: IncomingMessage): void {
  if (!headers.accept?.includes('=0')) return;
  const wanted = headers.accept.split(',').filter((type) => !/; *q=0(\.0*)? *(;|$)/i.test(type));
  headers.accept = wanted.join(',') || 'none/none';
}

/** Answers every request as one of SCIM. */
export function createScimRouter(directory: Directory, logger: Logger, options: GateOptions): Pick<Router, 'listener'> {
  return { listener: scimServer(servicesOf(directory, logger, options)) };
}

function servicesOf(directory: Directory, logger: Logger, options: RouterOptions): ServerServices {
  return { directory, gate: new Gate(directory, logger, options), monitor: new Monitor(logger, options.registry) };
}
