import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, serve } from '../support/command.js';
import { temporaryFolder } from '../support/stores.js';

test('rolebook schema prints what the subgraph tells a gateway, and opens no store', async () => {
  const flags = ['--subgraph', '--type-prefix', 'Hr', '--field-prefix', 'hr'];
  const cwd = temporaryFolder();
  const [{ stdout }, api] = await Promise.all([
    run(['schema', ...flags], { cwd }),
    serve(['--db', 'memory', ...flags]),
  ]);
  expect(stdout).toMatch(/type HrUser .*\n {2}@key.*hrUsers\(/s);
  expect(stdout).toBe(`${(await api.ask('{ _service { sdl } }'))._service.sdl}\n`);
  expect(readdirSync(cwd)).toEqual([]);
});

test.each([
  ['schema', '--type-prefix', 'my-app'],
  ['schema', '--field-prefix', ''],
  ['serve', '--type-prefix', '__'],
  ['serve', '--field-prefix', '1st'],
])('rolebook %s refuses %s "%s", and creates no store', async (...args) => {
  const cwd = temporaryFolder();
  const { code, stderr } = await run(args, { cwd, env: { PORT: '0' } });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/prefix.* Begin with a letter.*\n$/)]);
  expect(readdirSync(cwd)).toEqual([]);
});

test("a plain server loads none of Apollo's libraries", async () => {
  const logOf = async (...flags) =>
    (await (await serve(['--db', 'memory', ...flags], { env: { NODE_DEBUG: 'esm' } })).stop()).stderr;
  const logs = await Promise.all([logOf(), logOf('--subgraph')]);
  expect(logs.map((log) => log.includes('@apollo/subgraph'))).toEqual([false, true]);
});
