import { on, once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { JSON_POST } from './http.js';

// Each transport opens a subscription. `next` gives a result, `{ errors }`, 'complete', or 'closed' when the connection
// ended without that. Unless `next` is called, only a little is read.

export async function overEvents(url, query, { token, headers, variables } = {}) {
  const all = {
    ...JSON_POST,
    accept: 'text/event-stream',
    ...(token && { authorization: `Bearer ${token}` }),
    ...headers,
  };
  const outgoing = request(url, { method: 'POST', headers: all, agent: false }).end(
    JSON.stringify({ query, variables }),
  );
  const close = () => outgoing.destroy();
  onTestFinished(close);
  const [response] = await once(outgoing, 'response');
  async function* events() {
    if (response.headers['content-type'].includes('json')) return yield JSON.parse(await text(response));
    for await (const line of createInterface({ input: response })) {
      if (line === 'event: complete') yield 'complete';
      if (line.startsWith('data: ')) yield JSON.parse(line.slice('data: '.length));
    }
  }
  const iterator = events();
  return { next: async () => (await iterator.next()).value ?? 'closed', close };
}

export async function overWebSocket(url, query, { token, headers, variables } = {}) {
  const socket = await connect(url, { headers, params: token && { Authorization: `Bearer ${token}` } });
  if (socket.refusal) return { next: async () => socket.refusal };
  socket.send({ id: '1', type: 'subscribe', payload: { query, variables } });
  async function next() {
    const { type, payload } = await socket.next();
    return type === 'error' ? { errors: payload } : (payload ?? type);
  }
  return { next, close: socket.close };
}

/** A socket that has been acknowledged, or else its `refusal`. */
export async function connect(url, { headers, params } = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws', { headers });
  const close = () => socket.terminate();
  onTestFinished(close);
  socket.on('error', () => {});
  const closed = new Promise((resolve) =>
    socket.once('close', (code, reason) => resolve({ type: 'closed', code, reason: String(reason) })),
  );
  const [, response] = await Promise.race([once(socket, 'open'), once(socket, 'unexpected-response')]);
  if (response) return { refusal: JSON.parse(await text(response)) };
  const messages = on(socket, 'message', { close: ['close'], highWaterMark: 5, lowWaterMark: 1 });
  async function next() {
    const { value } = await messages.next();
    return value ? JSON.parse(value[0]) : closed;
  }
  const send = (message) => socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  send({ type: 'connection_init', payload: params });
  const { reason } = await next();
  return reason ? { refusal: { errors: [{ extensions: { code: reason.split(':')[0] } }] } } : { send, next, close };
}
