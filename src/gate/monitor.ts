import { randomUUID } from 'node:crypto';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { type Logger, logFault } from './logger.js';
import { type Refusal, refusalFor } from './refusal.js';
import type { RequestHead } from './request-head.js';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];
/** The most errors logged for one request. One failed read can fail many fields. */
const FAULTS_LOGGED = 3;

/** A fixed set, so that no caller can add a label to the metrics, or put text in the log. */
export type Route =
  'graphql' | 'scim' | 'websocket' | 'graphiql' | 'app' | 'photo' | 'health' | 'ready' | 'metrics' | 'other';
const POLLED: readonly Route[] = ['health', 'ready', 'metrics'];

/** What is logged and measured about one request. Of all this, only the id can be text from the caller. */
export class Trace {
  readonly id: string;
  readonly startedAt = performance.now();
  operation: string | undefined;
  fields: readonly string[] | undefined;
  codes: Set<string> | undefined;
  limit: string | undefined;
  #faults: Set<string> | undefined;

  constructor(
    private readonly logger: Logger,
    readonly route: Route,
    givenId?: string | null,
  ) {
    this.id = givenId && /^[\w-]{8,64}$/.test(givenId) ? givenId : randomUUID();
  }

  /** Logs an unexpected error under this request's id. */
  readonly reportFault = (fault: unknown): void => {
    this.#faults ??= new Set();
    if (this.#faults.size >= FAULTS_LOGGED || this.#faults.has(String(fault))) return;
    this.#faults.add(String(fault));
    logFault(this.logger, fault, this.id);
  };

  noteError(code: string, limit: unknown): void {
    this.codes = (this.codes ?? new Set()).add(code);
    if (typeof limit === 'string') this.limit = limit;
  }

  /** Records an error that ends the whole request, and returns the refusal to send. */
  refuse(error: unknown): Refusal {
    const refusal = refusalFor(error, this.reportFault);
    this.noteError(refusal.code, refusal.details?.limit);
    return refusal;
  }
}

/** Writes a line of the log for each request, and keeps the metrics. */
export class Monitor {
  readonly streams: Gauge;
  /** Requests that the fast lane answered. */
  readonly compiled: Counter;
  readonly #durations: Histogram;
  readonly #errors: Counter;
  readonly #refusals: Counter;

  constructor(
    readonly logger: Logger,
    readonly registry = new Registry(),
  ) {
    const registers = [registry];
    this.#durations = new Histogram({
      name: 'rolebook_request_duration_seconds',
      help: 'The time from a request to its answer.',
      labelNames: ['route', 'operation', 'status'],
      buckets: SECONDS,
      registers,
    });
    const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
      new Counter({ name, help, labelNames, registers });
    this.#errors = counter('rolebook_errors_total', 'Requests whose answer had an error with this code.', 'code');
    this.#refusals = counter('rolebook_limits_exceeded_total', 'Requests that passed this limit.', 'limit');
    this.compiled = counter('rolebook_compiled_queries_total', 'Requests that a compiled query answered.');
    this.streams = new Gauge({ name: 'rolebook_streams', help: 'Open subscriptions and WebSockets.', registers });
  }

  begin(route: Route, head?: RequestHead): Trace {
    return new Trace(this.logger, route, head?.headers.get('x-request-id'));
  }

  /** An operation on a WebSocket has no status. */
  end({ id, startedAt, route, operation, fields, codes, limit }: Trace, status?: number): void {
    const elapsed = performance.now() - startedAt;
    this.#durations.observe({ route, operation: operation ?? 'none', status: status ?? 'none' }, elapsed / 1000);
    for (const code of codes ?? []) this.#errors.inc({ code });
    if (limit) this.#refusals.inc({ limit });
    const milliseconds = Math.round(elapsed * 10) / 10;
    const line = { requestId: id, route, status, operation, fields, codes: codes && [...codes], limit, milliseconds };
    this.logger[status === 200 && POLLED.includes(route) ? 'debug' : 'info'](line, 'Request');
  }
}
