import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Listener } from '../../src/server/listener.js';

export const JSON_POST = { 'content-type': 'application/json' };

/** Puts a Rolebook of this process on a loopback port, and gives its URL. */
export async function listen({ handler }) {
  const listener = await Listener.open('127.0.0.1', 0);
  listener.serve(handler);
  // Closing lingers, and nothing needs to wait for it.
  onTestFinished(() => void listener.close(0));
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
