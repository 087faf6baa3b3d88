import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { badRequest, Refusal } from '../../gate/refusal.js';
import { GRAPHQL_PATH } from '../../graphql/path.js';

export type NormalizedRequest = IncomingMessage & { readonly hostRequest: IncomingMessage };

/**
 * Copies a host's request into the form that our own server gets: at our path, with an unread body. Yoga must not see
 * the original, because it trusts what a framework has added, and treats any parsed body as JSON, even a form's. Throws
 * a refusal if the host has consumed the body without keeping it.
 */
export function normalizeRequest(request: IncomingMessage, path = GRAPHQL_PATH): NormalizedRequest {
  const { method, url = '', socket } = request;
  const body = ['POST', 'PUT', 'PATCH'].includes(method ?? '') ? bodyReadByHost(request) : undefined;
  const sent = asInHttp1(request.headers);
  const headers = body ? headersForBody(body, sent) : sent;
  const stream = Readable.from(body ? [body] : request, { objectMode: false });
  // Without a listener, a client that disconnects would crash the process.
  stream.on('error', () => {});
  const search = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  // These are all that Yoga, ws and the lane read of a request.
  const message = Object.assign(stream, { method, url: path + search, headers, socket }) as IncomingMessage;
  return Object.assign(message, { hostRequest: request });
}

/** HTTP/2 sends the host as `:authority`, which the check of `Host` would miss. */
function asInHttp1(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  const host = headers[':authority'];
  if (typeof host !== 'string') return headers;
  return { ...Object.fromEntries(Object.entries(headers).filter(([name]) => !name.startsWith(':'))), host };
}

function bodyReadByHost(request: IncomingMessage & { readonly body?: unknown }): Buffer | undefined {
  if (!request.readableDidRead) return undefined;
  const { body } = request;
  if (body === undefined) {
    const message =
      "The program that mounts this handler has read the request's body. It must leave it unread, or put it in request.body.";
    throw new Refusal(500, { code: 'INTERNAL_SERVER_ERROR', message });
  }
  try {
    return Buffer.isBuffer(body)
      ? body
      : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body, rejectInfinity));
  } catch {
    throw badRequest(400, 'The body nests too deep, or holds a number that is too large.');
  }
}

/** `1e999` parses to Infinity, which JSON.stringify would silently turn into null. */
function rejectInfinity(_: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError('The number is too large.');
  return value;
}

/** Headers for a body that the host has decoded. The content type stays, because the check for forms relies on it. */
function headersForBody(body: Buffer, sent: IncomingHttpHeaders): IncomingHttpHeaders {
  const { 'content-encoding': _, 'transfer-encoding': __, ...headers } = sent;
  return { ...headers, 'content-length': String(body.length) };
}
