import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { GraphQLSchema } from 'graphql';
import { createYoga, type YogaServerInstance } from 'graphql-yoga';
import type { Registry } from 'prom-client';
import type { Directory } from '../directory/directory.js';
import { Gate, type GateOptions } from '../gate/gate.js';
import type { Logger } from '../gate/logger.js';
import { Monitor } from '../gate/monitor.js';
import { Documents } from '../graphql/execution/documents.js';
import { logFault, mask } from '../graphql/execution/errors.js';
import { Admission } from '../graphql/execution/limits/admission.js';
import { installMeter } from '../graphql/execution/limits/meter.js';
import { useHttp } from '../graphql/execution/use-http.js';
import { useOperations } from '../graphql/execution/use-operations.js';
import { newPersistedQueries, usePersistedQueries } from '../graphql/execution/use-persisted-queries.js';
import { useWarnings } from '../graphql/execution/use-warnings.js';
import { Lane } from '../graphql/lane/lane.js';
import { Queries } from '../graphql/lane/queries.js';
import { buildSchema } from '../graphql/schema/schema.js';
import { EventStreams } from '../graphql/streams/event-streams.js';
import { Streams } from '../graphql/streams/streams.js';
import { WebSockets } from '../graphql/streams/web-sockets.js';
import { graphiqlPages } from './graphiql.js';
import { GRAPHQL_PATH } from './routes.js';

export interface HandlerOptions extends GateOptions {
  /** Default: the schema of the directory's catalog. */
  readonly schema?: GraphQLSchema;
  /** Where the metrics go. `/metrics` shows all that is in it. */
  readonly registry?: Registry;
  /** How often a query runs in the ordinary way before it is compiled. */
  readonly compileAfter?: number;
  /** Default: true. */
  readonly graphiql?: boolean;
}

export type Handler = YogaServerInstance<object, object> & {
  /** For the `request` event of an HTTP server. It answers as the handler itself does, but repeated queries sooner. */
  listener(request: IncomingMessage, response: ServerResponse): void;
  /** For the `upgrade` event of an HTTP server. */
  upgrade(request: IncomingMessage, socket: Duplex, firstBytes: Buffer): void;
  /** Ends subscriptions and WebSockets in a way that makes their clients connect again. */
  endStreams(): void;
};

const TRANSFER_MILLISECONDS = 10_000;

/** At a stop, a request gets its run time, and some more to be received and answered. */
export function graceOf({ limits }: Directory): number {
  return limits.runMilliseconds + TRANSFER_MILLISECONDS;
}

export function createHandler(directory: Directory, logger: Logger, options: HandlerOptions = {}): Handler {
  const { schema = buildSchema(directory.catalog), graphiql = true } = options;
  const gate = new Gate(directory, logger, options);
  const monitor = new Monitor(logger, options.registry);
  const streams = new Streams(gate.authenticator, directory.limits.streams, monitor.streams);
  const eventStreams = new EventStreams();
  const { limits } = directory;
  const services = {
    directory,
    gate,
    monitor,
    documents: new Documents(schema, limits),
    admission: new Admission(schema, limits),
    persisted: newPersistedQueries(),
  };
  installMeter(schema);
  const yoga = createYoga<object, object>({
    schema,
    graphqlEndpoint: GRAPHQL_PATH,
    // The plugins do these, behind the gate and within the limits. Yoga's CORS would let any page read the directory.
    cors: false,
    graphiql: false,
    maxRequestBodySize: false,
    parserAndValidationCache: false,
    multipart: false,
    landingPage: false,
    logging: false,
    maskedErrors: { maskError: (error) => mask(error, (fault) => logFault(logger, fault)) },
    plugins: [
      useHttp({ directory, gate, monitor, graphiqlPage: graphiql ? graphiqlPages(schema) : undefined }),
      usePersistedQueries(services.persisted),
      useOperations(services, streams),
      useWarnings(),
      eventStreams.plugin,
    ],
  });
  const webSockets = new WebSockets(
    { gate, monitor, streams, getEnveloped: yoga.getEnveloped },
    directory.limits.messageBytes,
  );
  const queries = new Queries(schema, services.documents, options.compileAfter);
  const lane = new Lane({ ...services, queries }, (request, response, handedOver) => {
    // Yoga would not notice that the client has gone, and would keep a stream open for nobody.
    if ((response.destroyed || response.headersSent) && !handedOver?.begun) return;
    const context: object = { handedOver };
    // Yoga would answer with a stack trace.
    if (!URL.canParse(`http://${request.headers.host ?? 'localhost'}${request.url}`)) response.writeHead(400).end();
    else void yoga(request, response, context);
  });
  return Object.assign(yoga, {
    listener: lane.serve.bind(lane),
    upgrade: webSockets.upgrade.bind(webSockets),
    endStreams(): void {
      eventStreams.close();
      webSockets.close();
    },
  });
}
