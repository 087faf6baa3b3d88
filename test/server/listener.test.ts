import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test, vi } from 'vitest';
import { Listener } from '../../src/http/listener.js';

test('pipelined requests whose client has gone are closed, and a stop does not wait for them', async () => {
  const listener = await Listener.open('127.0.0.1', 0);
  const [responses, closed] = [[], new Set()];
  listener.serve({
    listener: (_, response) => responses.push(response.on('close', () => closed.add(response))),
    graphql: { endStreams() {} },
  });
  const socket = connect(Number(new URL(listener.origin).port), '127.0.0.1');
  await once(socket, 'connect');
  socket.write('GET /ready HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(5));
  await vi.waitFor(() => expect(responses).toHaveLength(5), 30_000);
  socket.destroy();
  await vi.waitFor(() => expect(closed.size).toBe(5), 30_000);
  await listener.close(3_600_000);
});
