import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { badRequest, Refusal } from '../../gate/refusal.js';
import { GRAPHQL_PATH } from '../../graphql/path.js';

const originals = new WeakMap<IncomingMessage, IncomingMessage>();

/**
 * A host's request as our own server would have got it: at our path, with its body unread. The host's stays as it is.
 * Yoga must not see that one: it trusts what a framework has added, and calls any parsed body JSON, even a form's.
 * Throws a refusal if the body is gone.
 */
export function ownRequest(request: IncomingMessage): IncomingMessage {
  const { method, url = '', socket } = request;
  const body = method === 'POST' ? bodyReadByHost(request) : undefined;
  const sent = asInHttp1(request.headers);
  const headers = body ? describing(body, sent) : sent;
  const stream = Readable.from(body ? [body] : request, { objectMode: false });
  // A client that goes away is no error of the process.
  stream.on('error', () => {});
  const search = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  // These are all that Yoga, ws and the lane read of a request.
  const own = Object.assign(stream, { method, url: GRAPHQL_PATH + search, headers, socket }) as IncomingMessage;
  originals.set(own, request);
  return own;
}

export function hostRequestOf(own: IncomingMessage): IncomingMessage {
  return originals.get(own) ?? own;
}

/** HTTP/2 names the host in a header of its own, which the guard of `Host` would miss. */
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
    return Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body, finite));
  } catch {
    throw badRequest(400, 'The body nests too deep, or holds a number that is too large.');
  }
}

/** `1e999` would be written as null, which means something else. */
function finite(_: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError('The number is too large.');
  return value;
}

/** The type stays as the client sent it, since the guard against forms goes by that. */
function describing(body: Buffer, sent: IncomingHttpHeaders): IncomingHttpHeaders {
  const { 'content-encoding': _, 'transfer-encoding': __, ...headers } = sent;
  return { ...headers, 'content-length': String(body.length) };
}
