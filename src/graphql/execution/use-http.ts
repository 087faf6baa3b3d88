import type { IncomingMessage } from 'node:http';
import { type GraphQLParams, isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { CrossSiteGuard } from '../../gate/cross-site-guard.js';
import type { Trace } from '../../gate/monitor.js';
import { answerOf, type HttpAnswer } from '../../gate/refusal.js';
import { headOf, type RequestHead } from '../../gate/request-head.js';
import { answerRoute, type RouteServices, routeOf } from '../../http/routes.js';
import { readParams } from './params.js';
import type { Session, SessionContext } from './session.js';

/** What the fast lane did with a request before it gave it up. */
export interface HandedOver {
  readonly body?: Buffer;
  /** Why the credentials were not accepted. Checking them again could mean asking the identity provider again. */
  readonly refusal?: unknown;
  /** It passed every guard, and began to run. It may have written, so no guard may now refuse it. */
  readonly begun?: Pick<Session, 'identified' | 'trace' | 'earlier'> & { readonly params: GraphQLParams };
}

interface HttpContext {
  req?: IncomingMessage;
  handedOver?: HandedOver;
  trace?: Trace;
  session?: Session;
}

/** Puts each HTTP request through the gate, sends it on its route, and records it. */
export function useHttp(services: RouteServices): Plugin<SessionContext, HttpContext> {
  const { directory, gate, monitor } = services;
  const { crossSite } = gate;

  async function admit(head: RequestHead, trace: Trace, { begun, refusal }: HandedOver): Promise<Session> {
    crossSite.checkHost(head);
    if (refusal) throw refusal;
    const identified = begun?.identified ?? (await gate.admit(head));
    crossSite.checkPost(head);
    return {
      identified,
      head,
      trace,
      reservation: gate.bodies.reserve(),
      earlier: begun?.earlier,
    };
  }

  return {
    onRequest({ request, url, serverContext, requestHandler, setRequestHandler, endResponse, fetchAPI }) {
      const { handedOver = {}, req } = serverContext;
      const trace =
        handedOver.begun?.trace ?? monitor.begin(routeOf(request, url.pathname), request.headers.get('x-request-id'));
      serverContext.trace = trace;
      const respond = ({ body, ...init }: HttpAnswer): Response => new fetchAPI.Response(body, init);
      const refuse = (error: unknown): Response => respond(answerOf(trace.mask(error)));
      if (trace.route !== 'graphql') {
        const answer = answerRoute(trace.route, request, url.pathname, services);
        return answer.then(respond, refuse).then(endResponse);
      }
      return setRequestHandler(async () => {
        try {
          serverContext.session = await admit(req ? headOf(req) : request, trace, handedOver);
          return await requestHandler(request, serverContext);
        } catch (error) {
          return refuse(error);
        }
      });
    },

    onRequestParse({ serverContext, setRequestParser }) {
      const { reservation } = serverContext.session as Session;
      const { begun, body } = serverContext.handedOver ?? {};
      setRequestParser((request) => begun?.params ?? readParams(request, reservation, directory.limits, body));
    },

    onSubscribe: ({ args }) => crossSite.checkOrigin(args.contextValue.session.head),

    onResultProcess({ result, serverContext: { session } }) {
      // A stream keeps its variables, and so its reservation, until it ends.
      if (isAsyncIterable(result)) return;
      session?.reservation.release();
      for (const { errors } of [result].flat()) session?.trace.note(errors);
    },

    onResponse({ request, response: { headers, status }, serverContext }) {
      // Yoga answers a liveness probe before any plugin sees it.
      const trace = serverContext.trace ?? monitor.begin('health');
      for (const [name, value] of Object.entries(headersOf(trace, request, crossSite))) headers.set(name, value);
      // A host's compression would hold the events back.
      if (headers.get('content-type') === 'text/event-stream') headers.set('cache-control', 'no-store, no-transform');
      monitor.end(trace, status);
    },
  };
}

/** The headers of every response. */
export function headersOf({ id }: Trace, head: RequestHead, crossSite: CrossSiteGuard): Record<string, string> {
  const headers = { 'x-request-id': id, 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
  return Object.assign(headers, crossSite.corsHeaders(head));
}
