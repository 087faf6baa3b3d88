import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Directory } from '../directory/index.js';
import type { Gate } from '../gate/gate.js';
import type { Monitor, Route } from '../gate/monitor.js';
import { answerOf, badRequest, type HttpAnswer } from '../gate/refusal.js';
import type { RequestHead } from '../gate/request-head.js';
import { headOf } from '../gate/request-head.js';
import { GRAPHQL_PATH, isGraphqlPath } from '../graphql/path.js';
import type { graphiqlPages } from './graphiql.js';

const ROUTES: Readonly<Record<string, Route>> = { '/ready': 'ready', '/metrics': 'metrics' };
const plainHosts = new LRUCache<string, boolean>({
  max: 100,
  memoMethod: (host) => URL.canParse(`http://${host}/`) && !/[/?#\\]/.test(host),
});
const READY_MILLISECONDS = 2000;
const TEXT = { 'content-type': 'text/plain; charset=utf-8' };

export interface RouteServices {
  readonly directory: Directory;
  readonly gate: Gate;
  readonly monitor: Monitor;
  readonly graphiqlPage?: ReturnType<typeof graphiqlPages>;
}

/** Undefined if the request's host and target make no URL. */
export function pathOf({ headers: { host = 'localhost' }, url = '' }: IncomingMessage): string | undefined {
  // Most requests are these, and parsing a URL would be a noticeable part of their time.
  if ((url === GRAPHQL_PATH || url.startsWith(`${GRAPHQL_PATH}?`)) && plainHosts.memo(host)) return GRAPHQL_PATH;
  return URL.canParse(`http://${host}${url}`) ? new URL(`http://${host}${url}`).pathname : undefined;
}

export function routeOf({ method, headers }: Pick<IncomingMessage, 'method' | 'headers'>, path: string): Route {
  // Also behind a proxy that leaves its own prefix on the path.
  if (path.endsWith('/health')) return 'health';
  if (method === 'OPTIONS') return 'other';
  if (!isGraphqlPath(path)) return ROUTES[path] ?? 'other';
  return method === 'GET' && headers.accept?.includes('text/html') ? 'graphiql' : 'graphql';
}

/** Answers and records a request that is no GraphQL operation. */
export async function serveRoute(
  route: Route,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
  services: RouteServices,
): Promise<void> {
  const { gate, monitor } = services;
  const head = headOf(request);
  const trace = monitor.begin(route, head.headers.get('x-request-id'));
  const answering = answerRoute(route, head, path, services);
  const { status, headers, body } = await answering.catch((error) => answerOf(trace.refuse(error)));
  monitor.end(trace, status);
  // A host that mounts the handler may have answered meanwhile, at a timeout of its own.
  if (response.headersSent) return;
  response.statusCode = status;
  response.setHeaders(new Map(Object.entries({ ...headers, ...gate.responseHeaders(trace.id, head) }))).end(body);
}

async function answerRoute(
  route: Route,
  head: RequestHead,
  path: string,
  { directory, gate, monitor, graphiqlPage }: RouteServices,
): Promise<HttpAnswer> {
  // Probes come with whatever address the prober knows, and learn nothing of the directory.
  if (route === 'health') return { status: 200, headers: {}, body: null };
  if (route === 'ready') {
    if (await isReady(directory)) return { status: 200, headers: {}, body: null };
    return { status: 503, headers: TEXT, body: 'The store does not answer.\n' };
  }
  gate.crossSite.checkHost(head);
  if (route === 'metrics') {
    await gate.authenticator.identify(head);
    const { registry } = monitor;
    return { status: 200, headers: { 'content-type': registry.contentType }, body: await registry.metrics() };
  }
  if (route === 'graphiql') {
    if (!graphiqlPage) throw badRequest(406, 'This is a GraphQL API, and GraphiQL is turned off. Ask for JSON.');
    // In a frame, another site could trick its visitor into running the query in the URL.
    const headers = { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': "frame-ancestors 'none'" };
    return { status: 200, headers, body: await graphiqlPage(await gate.authenticator.isGuarded()) };
  }
  if (head.method === 'OPTIONS') return { status: 204, headers: { allow: 'GET, POST' }, body: null };
  if (head.method === 'GET' && path === '/') return { status: 302, headers: { location: GRAPHQL_PATH }, body: null };
  throw badRequest(404, `There is nothing here. The API is at ${GRAPHQL_PATH}.`);
}

function isReady(directory: Directory): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, READY_MILLISECONDS, false);
    directory
      .ping()
      .then(
        () => resolve(true),
        () => resolve(false),
      )
      .finally(() => clearTimeout(timer));
  });
}
