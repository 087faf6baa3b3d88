import { execFileSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { run, serve } from '../support/command.js';
import { exchange, JSON_POST } from '../support/http.js';
import { newStore } from '../support/stores.js';

const childrenOf = ({ pid }) =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/ +/).map(Number))
    .flatMap(([child, parent]) => (parent === pid ? child : []));

test('workers share a port, a store and their metrics, are replaced when they end, and stop together', async () => {
  const server = await serve(['--db', newStore('sqlite'), '--workers', '2', '--demo']);
  // Each on a new connection, so that they go round the workers.
  const ask = async (query) =>
    JSON.parse(
      (await exchange(server.url, { method: 'POST', headers: JSON_POST, body: JSON.stringify({ query }) })).body,
    );
  const create = () => ask('mutation { createUser(input: { name: "new" }) { user { id } } }');
  const codes = (await Promise.all(Array.from({ length: 10 }, create))).map(
    ({ errors }) => errors?.[0].extensions.code,
  );
  expect(codes.sort()).toEqual([...Array(9).fill('NAME_TAKEN'), undefined]);
  expect((await exchange(new URL('/metrics', server.url))).body).toContain(
    'rolebook_errors_total{code="NAME_TAKEN"} 9',
  );

  const [first, ...others] = childrenOf(server.child);
  expect(others).toHaveLength(1);
  process.kill(first, 'SIGKILL');
  await vi.waitFor(() => expect(server.output.stderr).toContain('started again'), 60_000);
  expect(await ask('{ user(name: "new") { name } }')).toEqual({ data: { user: { name: 'new' } } });
  const workers = childrenOf(server.child);
  expect(workers).toHaveLength(2);

  expect(await server.stop()).toMatchObject({ code: 0, stdout: `Rolebook is at ${server.url}\n` });
  for (const pid of workers) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});

test.each([
  [['--db', 'memory', '--workers', '2'], 'cannot share'],
  [['--db', 'memory', '--workers', '0'], 'from 1 to'],
])('serve %j is refused in one line', async (args, cause) => {
  const { code, stderr } = await run(['serve', '--port', '0', ...args]);
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(cause)]]);
});
