import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { RolebookError } from '../../src/model/errors.js';
import { exchange, JSON_POST, listen } from '../support/http.js';
import { open } from '../support/stores.js';

const URL = 'http://localhost/graphql';
const QUERY = `${URL}?query={__typename}`;

test.each([
  ['localhost:4000', 200],
  ['127.0.0.1', 200],
  ['[::1]:4000', 200],
  ['app.localhost.', 200],
  ['People.example.org:8443', 200],
  ['rebound.example.org', 403],
  ['localhost.example.org', 403],
  ['127.0.0.1.example.org:4000', 403],
])('the host %s gets %i from the API, GraphiQL and the metrics', async (host, status) => {
  const api = await open('memory', { server: { hosts: ['people.example.org'] } });
  const responses = [
    await api.fetch(QUERY, { headers: { host } }),
    await api.fetch(URL, { headers: { host, accept: 'text/html' } }),
    await api.fetch('http://localhost/metrics', { headers: { host } }),
  ];
  expect(responses.map((response) => response.status)).toEqual([status, status, status]);
});

test('only a listed origin gets CORS headers: on its preflight, its answers and its refusals', async () => {
  const origin = 'https://app.example.org';
  const api = await open('memory', { server: { origins: [origin] } });
  await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  const asked = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'authorization' };
  const preflight = await api.fetch(URL, { method: 'OPTIONS', headers: { origin, ...asked } });
  expect([preflight.status, Object.fromEntries(preflight.headers)]).toMatchObject([
    204,
    { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization', vary: 'Origin' },
  ]);
  const refused = await api.fetch(QUERY, { headers: { origin } });
  expect([refused.status, refused.headers.get('access-control-allow-origin')]).toEqual([401, origin]);
  const other = await api.fetch(URL, { method: 'OPTIONS', headers: { origin: `${origin}.example.com`, ...asked } });
  expect([...other.headers.keys()].filter((name) => name.startsWith('access-control'))).toEqual([]);
});

test('with tokens, GraphiQL and the probes stay public and the metrics do not', async () => {
  const api = await open('memory');
  const page = async () => (await api.fetch(URL, { headers: { accept: 'text/html' } })).text();
  expect((await page()).includes('rolebook token create')).toBe(false);
  const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  expect((await page()).includes('rolebook token create')).toBe(true);
  const status = async (path, headers = {}) => (await api.fetch(`http://localhost${path}`, { headers })).status;
  expect([await status('/health'), await status('/ready'), await status('/metrics')]).toEqual([200, 200, 401]);
  expect(await status('/metrics', { authorization: `Bearer ${token}` })).toBe(200);
});

test('while the store is away the server is alive but not ready, and does not call a token bad', async () => {
  const api = await open('memory');
  const client = api.as(await api.directory.tokens.create({ name: 'ci', scope: 'read' }));
  const away = ['items', 'settings'].map((read) =>
    vi.spyOn(api.repository, read).mockRejectedValue(new RolebookError('STORE_UNAVAILABLE', 'Away.')),
  );
  const status = async (path) => (await api.fetch(`http://localhost${path}`)).status;
  expect([await status('/health'), await status('/ready')]).toEqual([200, 503]);
  await expect(client.userNames()).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
  for (const spy of away) spy.mockRestore();
  expect([await status('/ready'), await client.userNames()]).toEqual([200, []]);
});

test('the metrics count requests, errors and limits under labels that no caller chooses', async () => {
  const api = await open('memory');
  for (const name of ['Quill1', 'Quill2']) {
    await api.send(`query ${name} { users { totalCount } }`);
    await api.fetch(`http://localhost/${name}`, { method: 'PUT' });
  }
  await api.send('{ users(first: 1000000) { nodes { id } } }');
  const metrics = await (await api.fetch('http://localhost/metrics')).text();
  expect(metrics).toContain(
    'rolebook_request_duration_seconds_count{route="graphql",operation="query",status="200"} 3',
  );
  expect(metrics).toContain('rolebook_errors_total{code="LIMIT_EXCEEDED"} 1');
  expect(metrics).toContain('rolebook_limits_exceeded_total{limit="cost"} 1');
  expect(metrics).not.toContain('Quill');
});

test('odd requests on a socket get plain answers', async () => {
  const url = await listen(await open('memory', { limits: { bodyBytes: 100 } }));
  const body = '{"query":"{__typename}"}';
  const post = async (headers, content) =>
    (await exchange(url, { method: 'POST', headers: { ...JSON_POST, ...headers }, ...content })).status;
  expect({
    offersHttp2: await post({ connection: 'Upgrade', upgrade: 'h2c' }, { body }),
    chunked: await post({}, { chunks: [body, ' '.repeat(100 - body.length)] }),
    chunkedPastLimit: await post({}, { chunks: [body, ' '.repeat(101 - body.length)] }),
    compressed: await post({ 'content-encoding': 'gzip' }, { body: gzipSync(body) }),
    batch: await post({}, { body: `[${body}]` }),
    empty: await post({}, {}),
    badHost: await post({ host: 'a b' }, { body }),
    badVariables: (await exchange(`${url}?query={__typename}&variables={`)).status,
  }).toEqual({
    offersHttp2: 200,
    chunked: 200,
    chunkedPastLimit: 413,
    compressed: 415,
    batch: 400,
    empty: 400,
    badHost: 400,
    badVariables: 400,
  });
});

describe('persisted queries', () => {
  const persisted = (query) => ({
    persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(query).digest('hex') },
  });
  const byHash = (api, query) =>
    api.fetch(`${URL}?${new URLSearchParams({ extensions: JSON.stringify(persisted(query)) })}`);
  const register = (api, query, extensions = persisted(query)) =>
    api.fetch(URL, { method: 'POST', headers: JSON_POST, body: JSON.stringify({ query, extensions }) });

  test('a hash is unknown until its text was sent, and then works by GET, for no cache to keep', async () => {
    const api = await open('memory');
    const query = '{ users { totalCount } }';
    expect(await (await byHash(api, query)).json()).toEqual({
      errors: [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }],
    });
    await register(api, query);
    const response = await byHash(api, query);
    expect([response.headers.get('cache-control'), await response.json()]).toEqual([
      'no-store',
      { data: { users: { totalCount: 0 } } },
    ]);
  });

  test('a hash cannot be given to another text, or bring a mutation by GET', async () => {
    const api = await open('memory');
    const mutation = 'mutation { createUser(input: { name: "eve" }) { user { id } } }';
    expect((await register(api, mutation, persisted('{ __typename }'))).status).toBe(400);
    await register(api, mutation);
    expect((await byHash(api, mutation)).status).toBe(405);
  });

  test('old texts make room for new ones', async () => {
    const api = await open('memory');
    const query = (index) => `{ __typename } # ${index}`.padEnd(90_000);
    for (let index = 0; index < 50; index++) await register(api, query(index));
    const known = async (index) => 'data' in (await (await byHash(api, query(index))).json());
    expect([await known(0), await known(49)]).toEqual([false, true]);
  });
});
