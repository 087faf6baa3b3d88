import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect, createServer as createHttp2Server } from 'node:http2';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { auditServer } from 'graphql-http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { RolebookError } from '../../src/index.js';
import { createHandler } from '../../src/server.js';
import { openRepository } from '../../src/store/open-repository.js';
import { at } from '../support/client.js';
import { exchange, JSON_POST } from '../support/http.js';
import { openWithAda } from '../support/library.js';
import { newStore, open } from '../support/stores.js';
import { overEvents, overWebSocket } from '../support/streams.js';
import { fastifyThatParses, HOSTS, inExpress, mount } from './hosts.js';

const BOSS = { ...JSON_POST, authorization: 'Bearer boss' };
const VIEWER = '{ viewer { name scope user { name } } }';
const CREATE = 'mutation { createUser(input: { name: "eve" }) { user { id } } }';
const CHANGES = 'subscription ($after: String) { changes(after: $after) { item { name } } }';
const post = (url, query, headers = BOSS) =>
  exchange(url, { method: 'POST', headers, body: JSON.stringify({ query }) });
const refusal = (code) => ({ errors: [{ extensions: { code } }] });

/** A subscription that has delivered its first event. */
async function following(subscribe, { url, directory, as }, token) {
  const { changes } = await as('boss').ask('{ changes(last: 1) { pageInfo { endCursor } } }');
  const stream = await subscribe(url, CHANGES, { token, variables: { after: changes.pageInfo.endCursor } });
  const { user } = await directory.createUser({ name: `new by ${subscribe.name}` });
  expect(await stream.next()).toEqual({ data: { changes: { item: { name: user.name } } } });
  return stream;
}

describe.each(Object.keys(HOSTS))('in %s', (host) => {
  test('the graphql-http audits give no error or warning', async () => {
    const { url } = await mount(host, { authenticate: () => ({ scope: 'read' }) });
    const results = await auditServer({ url });
    expect(results.length).toBeGreaterThan(50);
    expect(results.filter(({ status }) => status === 'error' || status === 'warn')).toEqual([]);
  });

  test('the host says who is calling, also for a query that has been compiled', async () => {
    const { as, sessions, url } = await mount(host);
    sessions.set('guest', { scope: 'read' });
    for (let round = 0; round < 4; round++) {
      expect((await as('boss').ask(VIEWER)).viewer).toEqual({ name: 'boss', scope: 'ADMIN', user: null });
      expect((await as('guest').ask(VIEWER)).viewer.scope).toBe('READ');
      expect(await as('guest').send(CREATE)).toMatchObject(refusal('FORBIDDEN'));
      expect(await as('stranger').send(VIEWER)).toMatchObject(refusal('UNAUTHENTICATED'));
    }
    expect((await post(url, VIEWER, JSON_POST)).status).toBe(401);
  });

  test('the guards and limits hold', async () => {
    const { url, directory, as } = await mount(host, { limits: { bodyBytes: 2000, depth: 3, cost: 500 } });
    expect((await post(url, CREATE, { ...BOSS, host: 'elsewhere.example' })).status).toBe(403);
    for (const [type, body] of [
      ['application/x-www-form-urlencoded', `query=${encodeURIComponent(CREATE)}`],
      ['text/plain', JSON.stringify({ query: CREATE })],
    ])
      expect((await exchange(url, { method: 'POST', headers: { ...BOSS, 'content-type': type }, body })).status).toBe(
        415,
      );
    expect((await exchange(`${url}?query=${encodeURIComponent(CREATE)}`, { headers: BOSS })).status).toBe(405);
    const large = JSON.stringify({ query: CREATE + ' '.repeat(2000) });
    for (const sent of [{ body: large }, { chunks: [large] }])
      expect((await exchange(url, { method: 'POST', headers: BOSS, ...sent })).status).toBe(413);
    expect(await directory.getUser('eve')).toBeUndefined();
    await expect(as('boss').ask('{ directory { parent { parent { parent { id } } } } }')).rejects.toMatchObject({
      limit: 'depth',
    });
    await expect(as('boss').ask('{ users(first: 1000) { nodes { id } } }')).rejects.toMatchObject({ limit: 'cost' });
    const foreign = { token: 'boss', headers: { origin: 'https://elsewhere.example' } };
    expect(await (await overWebSocket(url, CHANGES, foreign)).next()).toMatchObject(refusal('FORBIDDEN'));
  });

  test('a connection serves on after a large request was refused unread', async () => {
    const { url } = await mount(host);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const send = async (headers, padding) => {
      const outgoing = request(url, { method: 'POST', agent, headers });
      const [response] = await once(outgoing.end(JSON.stringify({ query: VIEWER + padding })), 'response');
      await text(response);
      return response.statusCode;
    };
    expect(await Promise.all([send(JSON_POST, ' '.repeat(900_000)), send(BOSS, ' '.repeat(900_000))])).toEqual([
      401, 200,
    ]);
  });

  test('subscriptions run, and closing the directory ends them and lets the server close', async () => {
    const api = await mount(host);
    const events = await following(overEvents, api, 'boss');
    const socket = await following(overWebSocket, api, 'boss');
    await events.next();
    await api.directory.close();
    expect([await events.next(), await socket.next()]).toEqual(['closed', 'closed']);
    expect((await post(api.url, VIEWER)).status).toBe(503);
    await new Promise((resolve) => api.server.close(resolve));
  });
});

describe.each([overEvents, overWebSocket])('a stream $name', (subscribe) => {
  test.each([
    ['signs out', undefined],
    ['loses rights', { scope: 'read' }],
  ])('ends when its caller %s', async (_, later) => {
    const api = await mount('Express');
    api.sessions.set('kim', { scope: 'admin' });
    const stream = await following(subscribe, api, 'kim');
    api.sessions.set('kim', later);
    expect(await stream.next()).toMatchObject(refusal('UNAUTHENTICATED'));
  });

  test('ends when the host begins to refuse its caller in its own words', async () => {
    let isBarred = false;
    const authenticate = () => (isBarred ? Promise.reject(new RolebookError('FORBIDDEN', 'No.')) : { scope: 'admin' });
    const stream = await following(subscribe, await mount('Express', { authenticate }), 'kim');
    isBarred = true;
    expect(await stream.next()).toMatchObject(refusal('UNAUTHENTICATED'));
  });

  test('needs a caller', async () => {
    const { url } = await mount('Express');
    expect(await (await subscribe(url, CHANGES)).next()).toMatchObject(refusal('UNAUTHENTICATED'));
  });
});

test("server-sent events tell a host's compression to leave them alone", async () => {
  const { url } = await mount('Express');
  const { headers, body } = await fetch(url, {
    method: 'POST',
    headers: { ...BOSS, accept: 'text/event-stream' },
    body: JSON.stringify({ query: CHANGES }),
  });
  await body.cancel();
  expect(headers.get('cache-control')).toBe('no-store, no-transform');
});

test("without a host's authentication it needs a token, even on a store that has none", async () => {
  const db = newStore('sqlite');
  const { as } = await mount('node:http', { store: db, authenticate: undefined });
  expect(await as().send(CREATE)).toMatchObject(refusal('UNAUTHENTICATED'));
  const token = await (await open(db)).directory.tokens.create({ name: 'app', scope: 'read' });
  expect((await as(token).ask(VIEWER)).viewer).toMatchObject({ name: 'app', scope: 'READ' });
});

test('a writer who is bound to a user changes only that user, and the log has their name', async () => {
  const { as, sessions, directory } = await mount('Express');
  const { user } = await directory.createUser({ name: 'bo', subject: 'b-17' });
  for (const binding of [{ id: user.id }, { subject: 'b-17' }]) {
    sessions.set('bo', { name: 'Bo', scope: 'write', user: binding });
    const set = { user: { titles: Object.keys(binding)[0] } };
    expect((await as('bo').updateRole({ role: at('users/bo'), set })).name).toBe('bo');
    await expect(as('bo').updateRole({ role: at('users/ada'), set })).rejects.toMatchObject({ code: 'FORBIDDEN' });
  }
  expect((await as('boss').ask('{ changes(last: 1) { nodes { actor } } }')).changes.nodes).toEqual([{ actor: 'Bo' }]);
  sessions.set('bo', { scope: 'write', user: { id: 'gone' } });
  expect(await as('bo').send(CREATE)).toMatchObject(refusal('FORBIDDEN'));
});

test.each([
  [() => true, /caller as an object/],
  [() => ({ scope: 'ADMIN' }), /one of read, write, admin/],
  [() => ({ scope: 'write', userId: 'x' }), /no userId in the caller/],
  [() => ({ scope: 'write', user: undefined }), /exactly one of id and subject/],
  [() => ({ scope: 'write', user: { name: 'ada' } }), /exactly one of id and subject/],
  [() => Promise.reject(new Error('sessions are down')), /sessions are down/],
])('the fault in %s lets nobody in, and only the log hears of it', async (authenticate, message) => {
  const { url, log, directory } = await mount('node:http', { authenticate });
  const { status, body } = await post(url, CREATE);
  expect([status, JSON.parse(body)]).toMatchObject([500, refusal('INTERNAL_SERVER_ERROR')]);
  expect(body).not.toMatch(message);
  expect(log.find(({ level }) => level === 'error').fault.message).toMatch(message);
  expect(await directory.getUser('eve')).toBeUndefined();
});

test("the host's callback gets its own request once, and may refuse in its own words", async () => {
  const authenticate = vi.fn(({ team }) => Promise.reject(new RolebookError('FORBIDDEN', `Not for ${team}.`)));
  const host = inExpress((request, _, next) => {
    request.team = 'sales';
    next();
  });
  const { status, body } = await post((await mount(host, { authenticate })).url, VIEWER);
  expect([status, JSON.parse(body).errors[0].message]).toEqual([403, 'Not for sales.']);
  expect(authenticate).toHaveBeenCalledOnce();
});

test("a store's fault is masked, and goes to the console", async () => {
  const store = await openRepository('memory');
  const { as } = await mount('Express', { store, logger: undefined });
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  vi.spyOn(store, 'children').mockRejectedValue(new Error('sector 7 is unreadable'));
  expect(JSON.stringify(await as('boss').send('{ user(name: "ada") { id } }'))).toMatch(
    /^(?!.*sector).*INTERNAL_SERVER/,
  );
  expect(logged.mock.calls).toMatchObject([[expect.any(String), { fault: { message: 'sector 7 is unreadable' } }]]);
});

test('a body that the host has inflated is served, and one that it has thrown away is refused', async () => {
  const { url } = await mount('Express with body parsers');
  const zipped = {
    headers: { ...BOSS, 'content-encoding': 'gzip' },
    body: gzipSync(JSON.stringify({ query: VIEWER })),
  };
  expect((await exchange(url, { method: 'POST', ...zipped })).body).toContain('ADMIN');
  const parsing = await mount(fastifyThatParses);
  expect(await post(parsing.url, VIEWER)).toMatchObject({
    status: 500,
    body: expect.stringContaining('leave it unread'),
  });
  expect(parsing.log).toMatchObject([{ level: 'error' }]);
});

test.each(['1e999', '['.repeat(20_000) + ']'.repeat(20_000)])(
  'a parsed body that cannot be written again as it was is refused: %#',
  async (value) => {
    const { url } = await mount('Express with body parsers');
    const body = `{"query": "query ($n: Int) { users(first: $n) { totalCount } }", "variables": {"n": ${value}}}`;
    expect((await exchange(url, { method: 'POST', headers: BOSS, body })).status).toBe(400);
  },
);

test('over HTTP/2 the name of the host is guarded too', async () => {
  const handler = createHandler(await openWithAda(), { authenticate: () => ({ scope: 'read' }) });
  const server = createHttp2Server(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => client.close(() => server.close()));
  const statuses = [];
  for (const host of ['elsewhere.example', 'localhost', 'localhost', 'localhost', 'elsewhere.example']) {
    const stream = client.request({ ':path': '/?query={__typename}', ':authority': host }).resume();
    statuses.push((await once(stream, 'response'))[0][':status']);
  }
  expect(statuses).toEqual([403, 200, 200, 200, 403]);
});

test('it can be a subgraph with prefixes, also for the requests that come while that loads', async () => {
  const { as, url } = await mount('Express', { subgraph: true, typePrefix: 'Hr', fieldPrefix: 'hr' });
  const entities =
    '{ _entities(representations: [{ __typename: "HrUser", name: "ada" }]) { ... on HrUser { surname } } }';
  const [answer, socket] = await Promise.all([
    as('boss').ask(entities),
    overWebSocket(url, '{ hrViewer { name } }', { token: 'boss' }),
  ]);
  expect(answer).toEqual({ _entities: [{ surname: 'Quill' }] });
  expect(await socket.next()).toEqual({ data: { hrViewer: { name: 'boss' } } });
  expect(await as('stranger').send(entities)).toMatchObject(refusal('UNAUTHENTICATED'));
});

test('a host may answer first, as at a timeout of its own', async () => {
  const authenticate = ({ query, res }) => {
    if (query.late) res.writeHead(504).end();
    return { scope: 'read' };
  };
  const { url } = await mount('Express', { authenticate });
  const statuses = [];
  for (const late of ['yes', '', '', '', 'yes', ''])
    statuses.push((await exchange(`${url}?query={__typename}&late=${late}`)).status);
  expect(statuses).toEqual([504, 200, 200, 200, 504, 200]);
});

test('close waits for a request in flight, and leaves the directory open', async () => {
  const { url, handler, server, directory } = await mount('node:http');
  const outgoing = request(url, { method: 'POST', headers: BOSS, agent: false });
  outgoing.flushHeaders();
  await once(server, 'request');
  const closing = handler.close().then(() => directory.getUser('eve'));
  expect((await post(url, VIEWER)).status).toBe(503);
  const [response] = await once(outgoing.end(JSON.stringify({ query: CREATE })), 'response');
  expect(JSON.parse(await text(response)).data.createUser.user.id).toBe((await closing).id);
});

test('hosts, origins and GraphiQL are allowed only on request, and there is no other route', async () => {
  const origin = 'https://app.example.org';
  const page = { headers: { accept: 'text/html' } };
  const plain = await mount('node:http');
  expect((await exchange(plain.url, page)).status).toBe(406);
  expect((await exchange(new URL('/metrics', plain.url), { headers: BOSS })).body).not.toContain('rolebook_');
  const { url } = await mount('Express', {
    allowedHosts: ['people.example.org'],
    corsOrigins: [`${origin}/`],
    graphiql: true,
  });
  const { status, headers } = await post(url, VIEWER, { ...BOSS, origin, host: 'people.example.org' });
  expect([status, headers['access-control-allow-origin']]).toEqual([200, origin]);
  expect((await exchange(url, page)).body).toContain('<title>Rolebook');
});

test.each([
  [{ authenticat: () => {} }, /no "authenticat"/],
  [{ allowedHosts: 'people.example.org' }, /a list of names/],
  [{ corsOrigins: ['*'] }, /wildcard/],
  [{ subgraph: true, typePrefix: 'H r' }, /as the type prefix/],
  [{ logger: console.log }, /debug, info, warn and error/],
])('createHandler refuses %o', async (options, message) => {
  const directory = await openWithAda();
  expect(() => createHandler(directory, options)).toThrow(message);
  expect(() => createHandler(Promise.resolve(directory))).toThrow(/await/);
});
