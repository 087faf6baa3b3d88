import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Trace } from './monitor.js';
import { readParams } from './params.js';
import { type Answer, answerOf } from './refusal.js';
import { answerRoute, type RouteServices, routeOf } from './routes.js';
import type { Session, SessionContext } from './session.js';

interface HttpContext {
  trace?: Trace;
  session?: Session;
}

/** Puts each HTTP request through the gate, sends it on its route, and records it. */
export function useHttp(services: RouteServices): Plugin<SessionContext, HttpContext> {
  const { directory, gate, monitor } = services;
  const { sites } = gate;

  async function admit(request: Request, trace: Trace): Promise<Session> {
    sites.checkHost(request);
    const visitor = await gate.admit(request);
    sites.checkPost(request);
    return { visitor, head: request, trace, claim: gate.bodies.claim() };
  }

  return {
    onRequest({ request, url, serverContext, requestHandler, setRequestHandler, endResponse, fetchAPI }) {
      const trace = monitor.begin(routeOf(request, url.pathname), request.headers.get('x-request-id'));
      serverContext.trace = trace;
      const respond = ({ body, ...init }: Answer): Response => new fetchAPI.Response(body, init);
      const refuse = (error: unknown): Response => respond(answerOf(trace.mask(error)));
      if (trace.route !== 'graphql') {
        const answer = answerRoute(trace.route, request, url.pathname, services);
        return answer.then(respond, refuse).then(endResponse);
      }
      return setRequestHandler(async () => {
        try {
          serverContext.session = await admit(request, trace);
          return await requestHandler(request, serverContext);
        } catch (error) {
          return refuse(error);
        }
      });
    },

    onRequestParse({ serverContext, setRequestParser }) {
      const { claim } = serverContext.session as Session;
      setRequestParser((request) => readParams(request, claim, directory.limits));
    },

    onSubscribe: ({ args }) => sites.checkOrigin(args.contextValue.session.head),

    onResultProcess({ result, serverContext: { session } }) {
      // A stream keeps its variables, and so its claim, until it ends.
      if (isAsyncIterable(result)) return;
      session?.claim.release();
      for (const { errors } of [result].flat()) session?.trace.note(errors);
    },

    onResponse({ request, response: { headers, status }, serverContext }) {
      // Yoga answers a liveness probe before any plugin sees it.
      const trace = serverContext.trace ?? monitor.begin('health');
      headers.set('x-request-id', trace.id);
      headers.set('cache-control', 'no-store');
      headers.set('x-content-type-options', 'nosniff');
      for (const [name, value] of Object.entries(sites.corsHeaders(request) ?? {})) headers.set(name, value);
      monitor.end(trace, status);
    },
  };
}
