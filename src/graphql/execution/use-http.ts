import type { IncomingMessage } from 'node:http';
import { type GraphQLParams, isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Trace } from '../../gate/monitor.js';
import { answerOf } from '../../gate/refusal.js';
import { headOf, type RequestHead } from '../../gate/request-head.js';
import type { EndpointServices } from '../services.js';
import { traceErrors } from './errors.js';
import { readParams } from './params.js';
import type { Session, SessionContext } from './session.js';

/** What the fast lane had already done with a request when it handed it over to Yoga. */
export interface HandedOver {
  readonly body?: Buffer;
  /** Why the credentials were not accepted. Checking them again could mean asking the identity provider again. */
  readonly refusal?: unknown;
  /** Set if the operation passed every guard and began to run. It may have written, so no guard may now refuse it. */
  readonly begun?: Pick<Session, 'identified' | 'trace' | 'earlier'> & { readonly params: GraphQLParams };
}

interface HttpContext {
  req?: IncomingMessage;
  handedOver?: HandedOver;
  trace?: Trace;
  session?: Session;
}

/** Puts each HTTP request through the gate, reads its parameters within the limits, and records it. */
export function useHttp({ directory, gate, monitor }: EndpointServices): Plugin<SessionContext, HttpContext> {
  const { crossSite } = gate;

  async function admit(head: RequestHead, trace: Trace, { begun, refusal }: HandedOver): Promise<Session> {
    crossSite.checkHost(head);
    if (refusal) throw refusal;
    const identified = begun?.identified ?? (await gate.admit(head));
    crossSite.checkPost(head);
    return { identified, head, trace, reservation: gate.bodies.reserve(), earlier: begun?.earlier };
  }

  return {
    onRequest({ request, serverContext, requestHandler, setRequestHandler, fetchAPI }) {
      const { handedOver = {}, req } = serverContext;
      const trace = handedOver.begun?.trace ?? monitor.begin('graphql', request);
      serverContext.trace = trace;
      setRequestHandler(async () => {
        try {
          serverContext.session = await admit(req ? headOf(req) : request, trace, handedOver);
          return await requestHandler(request, serverContext);
        } catch (error) {
          const { body, ...init } = answerOf(trace.refuse(error));
          return new fetchAPI.Response(body, init);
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
      if (!session || isAsyncIterable(result)) return;
      session.reservation.release();
      for (const { errors } of [result].flat()) traceErrors(errors, session.trace);
    },

    onResponse({ request, response: { headers, status }, serverContext }) {
      const trace = serverContext.trace as Trace;
      for (const [name, value] of Object.entries(gate.responseHeaders(trace.id, request))) headers.set(name, value);
      // A host's compression would hold the events back.
      if (headers.get('content-type') === 'text/event-stream') headers.set('cache-control', 'no-store, no-transform');
      monitor.end(trace, status);
    },
  };
}
