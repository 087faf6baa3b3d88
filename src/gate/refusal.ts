import { type ErrorCode, type ErrorDetails, RolebookError } from '../model/errors.js';

export type HeaderValues = Readonly<Record<string, string>>;

/** Why a request is refused. A `RolebookError` is one. */
export interface RefusalReason {
  readonly code: string;
  readonly message: string;
  readonly details?: ErrorDetails;
}

/** Rejects a whole request with an HTTP status. Each protocol formats it as its own kind of error. */
export class Refusal extends Error implements RefusalReason {
  readonly code: string;
  readonly details: ErrorDetails | undefined;

  constructor(
    readonly status: number,
    { code, message, details }: RefusalReason,
    readonly headers?: HeaderValues,
  ) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

export function badRequest(status: number, message: string, headers?: HeaderValues): Refusal {
  return new Refusal(status, { code: 'BAD_REQUEST', message }, headers);
}

/** These are expected errors, but are logged as well, because only the operator can fix them. */
const STORE_FAILURES: readonly ErrorCode[] = ['STORE_FULL', 'STORE_UNAVAILABLE'];

/** Turns any error into a refusal. An unexpected one goes to `report`, and the caller gets no details of it. */
export function refusalFor(error: unknown, report: (fault: unknown) => void): Refusal {
  if (error instanceof Refusal) return error;
  if (!(error instanceof RolebookError) || STORE_FAILURES.includes(error.code)) report(error);
  if (error instanceof RolebookError) return new Refusal(503, error);
  const message = "Unexpected error. The server's log has the details.";
  return new Refusal(500, { code: 'INTERNAL_SERVER_ERROR', message });
}

export interface PlainResponse {
  readonly status: number;
  readonly headers: HeaderValues;
  readonly body: string | Uint8Array<ArrayBuffer> | null;
}

/** A refusal as JSON, for a route that has no form of error of its own. */
export function responseOf({ status, headers, code, message, details }: Refusal): PlainResponse {
  return {
    status,
    headers: { 'content-type': 'application/json; charset=utf-8', ...headers },
    body: JSON.stringify({ errors: [{ message, extensions: { code, ...details } }] }),
  };
}
