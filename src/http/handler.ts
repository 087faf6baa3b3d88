import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Registry } from 'prom-client';
import type { Directory } from '../directory/index.js';
import { Gate, type GateOptions } from '../gate/gate.js';
import type { Logger } from '../gate/logger.js';
import { Monitor } from '../gate/monitor.js';
import type { Endpoint, EndpointOptions } from '../graphql/endpoint.js';
import { createEndpoint } from '../graphql/endpoint.js';
import { buildSchema } from '../graphql/schema/schema.js';
import { graphiqlPages } from './graphiql.js';
import { pathOf, routeOf, serveRoute } from './routes.js';

export interface HandlerOptions extends GateOptions, Partial<EndpointOptions> {
  /** Where the metrics go. `/metrics` shows all that is in it. */
  readonly registry?: Registry;
  /** Default: true. */
  readonly graphiql?: boolean;
}

export interface Handler {
  /** For the `request` event of an HTTP server. */
  listener(request: IncomingMessage, response: ServerResponse): void;
  readonly graphql: Endpoint;
}

const TRANSFER_MILLISECONDS = 10_000;

/** At a stop, a request gets its run time, and some more to be received and answered. */
export function graceOf({ limits }: Directory): number {
  return limits.runMilliseconds + TRANSFER_MILLISECONDS;
}

/** Sends each request on its route. All routes share one gate, one log and one set of metrics. */
export function createHandler(directory: Directory, logger: Logger, options: HandlerOptions = {}): Handler {
  const { schema = buildSchema(directory.catalog), compileAfter, graphiql = true } = options;
  const gate = new Gate(directory, logger, options);
  const monitor = new Monitor(logger, options.registry);
  const graphql = createEndpoint(directory, gate, monitor, { schema, compileAfter });
  const services = { directory, gate, monitor, graphiqlPage: graphiql ? graphiqlPages(schema) : undefined };

  function listener(request: IncomingMessage, response: ServerResponse): void {
    const path = pathOf(request);
    if (path === undefined) return void response.writeHead(400).end();
    const route = routeOf(request, path);
    if (route === 'graphql') graphql.serve(request, response);
    else void serveRoute(route, path, request, response, services);
  }

  return { listener, graphql };
}
