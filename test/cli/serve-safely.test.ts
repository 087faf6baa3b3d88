import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { clientOf } from '../support/client.js';
import { run, serve } from '../support/command.js';
import { exchange, JSON_POST } from '../support/http.js';
import { card } from '../support/people.js';
import { open, temporaryFolder } from '../support/stores.js';

const EVERYWHERE = ['--host', '0.0.0.0'];
const onLoopback = (url) => url.replace('0.0.0.0', '127.0.0.1');
const statusOf = async (url, headers) => (await exchange(`${onLoopback(url)}?query={__typename}`, { headers })).status;

test.each([
  ['a new store', [], {}],
  ['a store without tokens', ['--db', 'memory'], {}],
  ['a variable that says no', [], { ROLEBOOK_ALLOW_ANONYMOUS_ADMIN: 'false' }],
])('beyond loopback, it refuses to start with %s', async (_, args, env) => {
  const cwd = temporaryFolder();
  expect(await run(['serve', '--port', '0', ...EVERYWHERE, ...args], { cwd, env })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^rolebook: Refusing .*--allow-anonymous-admin.\n$/),
  });
  expect(readdirSync(cwd)).toEqual([]);
});

test('beyond loopback, the flag opens it under any host name, but not to proxies', async () => {
  const { url, stop } = await serve(['--db', 'memory', '--allow-anonymous-admin', ...EVERYWHERE]);
  expect([await statusOf(url, { host: 'rolebook:4000' }), await statusOf(url, { via: '1.1 proxy' })]).toEqual([
    200, 403,
  ]);
  expect((await stop()).stderr).toContain('Everyone who reaches this server is an admin');
});

test('beyond loopback, a store with a token is served to its holder, until another process revokes it', async () => {
  const { db, directory } = await open('sqlite');
  const authorization = `Bearer ${await directory.tokens.create({ name: 'ci', scope: 'read' })}`;
  const { url } = await serve(['--db', db, ...EVERYWHERE]);
  expect([await statusOf(url, {}), await statusOf(url, { authorization })]).toEqual([401, 200]);
  await directory.tokens.revoke('ci');
  await new Promise((resolve) => setTimeout(resolve, 1000));
  expect([await statusOf(url, {}), await statusOf(url, { authorization })]).toEqual([401, 401]);
});

test('hosts, origins and limits come from flags and from the environment', async () => {
  const server = await serve(
    ['--db', 'memory', '--allowed-host', 'a.example.org', '--limit', 'depth=2', '--limit', 'aliases=1'],
    {
      env: {
        ROLEBOOK_CORS_ORIGINS: 'https://a.example.org, https://B.example.org:443/',
        ROLEBOOK_LIMITS: 'depth=1,cost=5',
      },
    },
  );
  const hosts = ['a.example.org', 'b.example.org'];
  expect(await Promise.all(hosts.map((host) => statusOf(server.url, { host })))).toEqual([200, 403]);
  const { headers } = await exchange(server.url, { method: 'OPTIONS', headers: { origin: 'https://b.example.org' } });
  expect(headers['access-control-allow-origin']).toBe('https://b.example.org');
  const queries = ['{directory{id}}', '{directory{parent{id}}}', '{a:__typename b:__typename}', '{export(format:CSV)}'];
  const results = await Promise.all(queries.map((query) => server.send(query)));
  expect(results.map(({ errors }) => errors?.[0].extensions.limit)).toEqual([undefined, 'depth', 'aliases', 'cost']);
  expect((await exchange(new URL('/metrics', server.url))).body).toContain('process_resident_memory_bytes');
});

test('an import takes limits too', async () => {
  const input = card('FN:Ada', `NOTE:${'x'.repeat(50)}`);
  const { code, stderr } = await run(['import', '-', '--db', 'memory', '--limit', 'textLength=40'], { input });
  expect([code, stderr]).toEqual([1, expect.stringContaining('textLength')]);
});

test.each([
  ['--limit', 'deep=3', 'The limits are'],
  ['--limit', 'depth=0', 'whole number'],
  ['--cors-origin', '*', 'wildcard'],
  ['--allowed-host', 'https://a.example.org', 'without a scheme'],
  ['--jwt-jwks-url', 'http://id.example.org/keys', 'https'],
  ['--jwt-issuer', 'https://id.example.org', 'all of'],
  ['--jwt-admin', 'admins', 'groups=admins'],
])('%s %s is refused with advice', async (flag, value, advice) => {
  const { code, stderr } = await run(['serve', '--db', 'memory', '--port', '0', flag, value]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(advice)]);
});

test('it goes on serving when its log cannot be written', async () => {
  const server = await serve(['--db', 'memory']);
  server.child.stderr.destroy();
  for (let count = 0; count < 5; count++) expect(await server.userNames()).toEqual([]);
  expect(await server.stop()).toMatchObject({ code: 0 });
});

test('SIGTERM under load fails no request on a connection that was accepted, and loses no write', async () => {
  const db = join(temporaryFolder(), 'test.db');
  const server = await serve(['--db', db]);
  const bodyFor = (name) =>
    JSON.stringify({ query: `mutation { createUser(input: { name: "${name}" }) { user { name } } }` });
  const written = [];
  const note = (body) => written.push(JSON.parse(body).data.createUser.user.name);

  // This one is still being sent when the signal comes.
  const slow = request(server.url, { method: 'POST', headers: { ...JSON_POST, expect: '100-continue' }, agent: false });
  await once(slow, 'continue');

  /** Writes on one kept-alive connection, until the server says that it is the last time. */
  async function writer(index) {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    for (let count = 0; ; count++) {
      const outgoing = request(server.url, { method: 'POST', headers: JSON_POST, agent });
      const [response] = await once(outgoing.end(bodyFor(`${index}-${count}`)), 'response');
      note(await text(response));
      if (response.headers.connection === 'close') return;
    }
  }
  const writers = Promise.all(Array.from({ length: 16 }, (_, index) => writer(index)));
  await expect.poll(() => written.filter((name) => name.endsWith('-3')).length, { timeout: 60_000 }).toBe(16);
  const stopped = server.stop();
  await writers;
  await expect(clientOf(fetch, server.url).userNames()).rejects.toMatchObject({ cause: { code: 'ECONNREFUSED' } });
  const [response] = await once(slow.end(bodyFor('slow')), 'response');
  note(await text(response));

  expect(await stopped).toMatchObject({ code: 0 });
  expect(readdirSync(join(db, '..'))).toEqual(['test.db']);
  expect((await (await open(db)).users()).totalCount).toBe(written.length);
});
