import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Listener } from '../../src/http/listener.js';

export const JSON_POST = Object.freeze({ 'content-type': 'application/json' });

/** Puts a Rolebook of this process on a loopback port, and gives its URL. */
export async function listen({ handler }) {
  const opening = Listener.open('127.0.0.1', 0);
  // Closing lingers, and nothing needs to wait for it.
  onTestFinished(() => void opening.then((opened) => opened.close(0)));
  const listener = await opening;
  listener.serve(handler);
  return `${listener.origin}/graphql`;
}

/** Unlike `fetch`, it sends any header. `chunks` go out without a length. */
export async function exchange(url, { body, chunks = [], ...options } = {}) {
  const outgoing = request(url, { agent: false, ...options });
  for (const chunk of chunks) outgoing.write(chunk);
  const [response] = await once(outgoing.end(body), 'response');
  outgoing.on('error', () => {});
  const answer = { status: response.statusCode, headers: response.headers, body: await text(response) };
  outgoing.destroy();
  return answer;
}

/** Like `fetch`, for the handler's listener. It sends any header, and takes only the path from the URL. */
export function fetchThroughLane(handler) {
  const listening = listen({ handler });
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  return async (url, { method = 'GET', headers, body, signal } = {}) => {
    const { pathname, search, host } = new URL(url);
    const options = { agent, method, signal, headers: { host, ...Object.fromEntries(new Headers(headers)) } };
    const outgoing = request(new URL(pathname + search, await listening), options);
    if (body instanceof ReadableStream) Readable.fromWeb(body).pipe(outgoing).flushHeaders();
    else outgoing.end(body);
    const [response] = await once(outgoing, 'response');
    outgoing.on('error', () => {});
    const stream = [204, 304].includes(response.statusCode) ? null : Readable.toWeb(response);
    return new Response(stream, { status: response.statusCode, headers: response.headers });
  };
}
