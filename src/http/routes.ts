import type { Directory } from '../directory/directory.js';
import type { Gate } from '../gate/gate.js';
import type { Monitor, Route } from '../gate/monitor.js';
import { badRequest, type HttpAnswer } from '../gate/refusal.js';
import type { RequestHead } from '../gate/request-head.js';
import type { graphiqlPages } from './graphiql.js';

export const GRAPHQL_PATH = '/graphql';
const ROUTES: Readonly<Record<string, Route>> = { '/health': 'health', '/ready': 'ready', '/metrics': 'metrics' };
const READY_MILLISECONDS = 2000;
const TEXT = { 'content-type': 'text/plain; charset=utf-8' };

export interface RouteServices {
  readonly directory: Directory;
  readonly gate: Gate;
  readonly monitor: Monitor;
  readonly graphiqlPage?: ReturnType<typeof graphiqlPages>;
}

export function isGraphqlPath(path: string): boolean {
  return path === GRAPHQL_PATH || path === `${GRAPHQL_PATH}/`;
}

export function routeOf({ method, headers }: RequestHead, path: string): Route {
  if (method === 'OPTIONS') return 'other';
  if (!isGraphqlPath(path)) return ROUTES[path] ?? 'other';
  return method === 'GET' && headers.get('accept')?.includes('text/html') ? 'graphiql' : 'graphql';
}

/** Answers every request that is no GraphQL operation. */
export async function answerRoute(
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
