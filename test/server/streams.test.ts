import { setTimeout } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { createSchema } from 'graphql-yoga';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { RolebookError } from '../../src/model/errors.js';
import { serve } from '../support/command.js';
import { exchange, JSON_POST, listen } from '../support/http.js';
import { startProvider } from '../support/identity-provider.js';
import { open } from '../support/stores.js';
import { connect, overEvents, overWebSocket } from '../support/streams.js';

const CHANGES = 'subscription ($after: String) { changes(after: $after) { cursor path } }';
const PATIENT = { timeout: 30_000 };
const codeOf = (result) => result.errors?.[0].extensions.code;

async function setUp(options) {
  const api = await open('memory', options);
  const openStreams = async (token) => {
    const response = await api.fetch('http://localhost/metrics', { headers: { authorization: `Bearer ${token}` } });
    return Number(/^rolebook_streams (\d+)/m.exec(await response.text())[1]);
  };
  return { ...api, url: await listen(api), openStreams };
}

async function cursorOf(client) {
  await client.addCollection({ type: 'people', name: 'start' });
  return (await client.ask('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;
}

/** A server whose subscription gives what the generator yields. */
function serving(generate, limits) {
  const typeDefs = 'type Query { unused: Int } type Subscription { texts: String }';
  const resolvers = { Subscription: { texts: { subscribe: generate, resolve: (text) => text } } };
  return setUp({ limits, server: { schema: createSchema({ typeDefs, resolvers }) } });
}

describe.each([
  ['server-sent events', overEvents, 0],
  ['a WebSocket', overWebSocket, 1],
])('over %s', (_, subscribe, socketStreams) => {
  /** Subscribes, and sees one change arrive. */
  async function follow({ url, directory }, after, token, name = 'group') {
    const stream = await subscribe(url, CHANGES, { token, variables: { after } });
    await directory.run('addCollection', { type: 'people', name });
    expect(await stream.next()).toMatchObject({ data: { changes: { path: [name] } } });
    return stream;
  }

  test('changes arrive, a subscriber who leaves is forgotten, and a cursor resumes', async () => {
    const api = await setUp();
    const stream = await follow(api, await cursorOf(api));
    await api.addCollection({ type: 'people', name: 'second' });
    const { cursor } = (await stream.next()).data.changes;
    expect(await api.openStreams()).toBe(1 + socketStreams);
    stream.close();
    await expect.poll(api.openStreams, PATIENT).toBe(0);
    await follow(api, cursor, undefined, 'third');
  });

  test('it needs a token, a known host and a known origin', async () => {
    const api = await setUp({ server: { origins: ['https://app.example.org'] } });
    const after = await cursorOf(api);
    await api.addCollection({ type: 'people', name: 'group' });
    const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
    await expect.poll(async () => codeOf(await api.send('{ __typename }')), PATIENT).toBe('UNAUTHENTICATED');
    const outcome = async (options) =>
      codeOf(await (await subscribe(api.url, CHANGES, { variables: { after }, ...options })).next()) ?? 'served';
    expect({
      none: await outcome({}),
      wrong: await outcome({ token: 'rolebook_guess' }),
      wrongInHeader: await outcome({ headers: { authorization: 'Bearer rolebook_guess' } }),
      inHeader: await outcome({ headers: { authorization: `Bearer ${token}` } }),
      host: await outcome({ token, headers: { host: 'rebound.example.org' } }),
      origin: await outcome({ token, headers: { origin: 'https://elsewhere.example' } }),
      listedOrigin: await outcome({ token, headers: { origin: 'https://app.example.org' } }),
      ownOrigin: await outcome({ token, headers: { origin: new URL(api.url).origin } }),
    }).toEqual({
      ...{ none: 'UNAUTHENTICATED', wrong: 'UNAUTHENTICATED', wrongInHeader: 'UNAUTHENTICATED' },
      ...{ host: 'FORBIDDEN', origin: 'FORBIDDEN', inHeader: 'served', listedOrigin: 'served', ownOrigin: 'served' },
    });
  });

  test('an open server refuses it through a proxy', async () => {
    const stream = await subscribe((await setUp()).url, CHANGES, { headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(codeOf(await stream.next())).toBe('FORBIDDEN');
  });

  test('a first token ends the streams of an open server, and revoking it ends its own', async () => {
    const api = await setUp();
    const anonymous = await follow(api, await cursorOf(api));
    const after = (await api.ask('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;
    const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
    expect(codeOf(await anonymous.next())).toBe('UNAUTHENTICATED');
    const stream = await follow(api, after, token, 'second');
    await api.directory.tokens.revoke('ci');
    expect(codeOf(await stream.next())).toBe('UNAUTHENTICATED');
    expect(['complete', 'closed']).toContain(await stream.next());
    const other = await api.directory.tokens.create({ name: 'metrics', scope: 'read' });
    await expect.poll(() => api.openStreams(other), PATIENT).toBe(0);
  });

  test('a JWT that expires ends it', async () => {
    const provider = await startProvider();
    const api = await setUp({ server: { jwt: { ...provider.options, admin: [{ claim: 'sub', value: 'ada-1' }] } } });
    const jwt = await provider.sign();
    const stream = await follow(api, await cursorOf(api.as(jwt)), jwt);
    const clocks = [Date, performance].map((clock) => {
      const now = clock.now.bind(clock);
      return vi.spyOn(clock, 'now').mockImplementation(() => now() + 601_000);
    });
    onTestFinished(() => clocks.map((clock) => clock.mockRestore()));
    expect((await stream.next()).errors[0]).toMatchObject({ message: expect.stringContaining('expired') });
  });

  test('the limits hold for it, and for the number of streams of each caller', async () => {
    const api = await setUp({ limits: { streams: 1 + socketStreams, depth: 5 } });
    const after = await cursorOf(api);
    const deep = await subscribe(api.url, 'subscription { changes { item { parent { parent { parent { id } } } } } }');
    expect((await deep.next()).errors[0].extensions).toEqual({ code: 'LIMIT_EXCEEDED', limit: 'depth' });
    deep.close();
    await expect.poll(api.openStreams, PATIENT).toBe(0);
    await follow(api, after);
    expect(codeOf(await (await subscribe(api.url, CHANGES)).next())).toBe('LIMIT_EXCEEDED');
    const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
    expect(await (await subscribe(api.url, CHANGES, { token, variables: { after } })).next()).toHaveProperty('data');
  });

  test.each([
    ['CURSOR_EXPIRED', new RolebookError('CURSOR_EXPIRED', 'Start again.')],
    ['INTERNAL_SERVER_ERROR', new Error('sector 7')],
  ])('a source that fails gives %s, and nothing more', async (code, error) => {
    const api = await serving(async function* () {
      yield 'one';
      throw error;
    });
    const stream = await subscribe(api.url, 'subscription { texts }');
    expect(await stream.next()).toEqual({ data: { texts: 'one' } });
    const failure = await stream.next();
    expect([failure.errors[0].extensions, JSON.stringify(failure).includes('sector')]).toEqual([{ code }, false]);
  });

  test('each event has the limits of one query, and the wait for it has none', async () => {
    const api = await serving(
      async function* () {
        yield 'four';
        await setTimeout(400);
        yield* ['more', 'five!'];
      },
      { resultLength: 4, runMilliseconds: 200 },
    );
    const stream = await subscribe(api.url, 'subscription { texts }');
    expect([await stream.next(), await stream.next(), await stream.next()]).toMatchObject([
      { data: { texts: 'four' } },
      { data: { texts: 'more' } },
      { errors: [{ extensions: { limit: 'resultLength' } }] },
    ]);
  });

  test('the source waits while a subscriber does not read, and then goes on without a gap', async () => {
    let pulled = 0;
    const api = await serving(async function* () {
      while (pulled < 400) yield String(pulled++).padEnd(250_000);
    });
    const stream = await subscribe(api.url, 'subscription { texts }');
    let before: number;
    do {
      before = pulled;
      await setTimeout(300);
    } while (pulled === 0 || pulled > before);
    // What was pulled is in the buffers of the system.
    expect(pulled).toBeLessThan(200);
    for (let index = 0; index < before + 10; index++) expect(Number((await stream.next()).data.texts)).toBe(index);
  });

  test('SIGTERM ends it without "complete", so that the client connects again', async () => {
    const server = await serve(['--db', 'memory']);
    const stream = await subscribe(server.url, CHANGES, { variables: { after: await cursorOf(server) } });
    await server.addCollection({ type: 'people', name: 'group' });
    await stream.next();
    const stopped = server.stop();
    expect([await stream.next(), (await stopped).code]).toEqual(['closed', 0]);
  });
});

test('a subscription that asks for plain JSON is refused, and leaves nothing open', async () => {
  const api = await setUp();
  const headers = { ...JSON_POST, accept: 'application/json' };
  const { status } = await exchange(api.url, { method: 'POST', headers, body: JSON.stringify({ query: CHANGES }) });
  expect([status, await api.openStreams()]).toEqual([406, 0]);
});

test("graphql-ws's client runs queries and mutations under the same rights and rate", async () => {
  const api = await setUp({ limits: { requestsPerMinute: 3 } });
  const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  const connectionParams = { headers: { authorization: `Bearer ${token}` } };
  const client = createClient({ url: api.url.replace('http', 'ws'), webSocketImpl: WebSocket, connectionParams });
  onTestFinished(() => client.dispose());
  const run = (query) =>
    client
      .iterate({ query })
      .next()
      .then(
        ({ value }) => value,
        (errors) => ({ errors }),
      );
  const queries = [
    '{ viewer { name } }',
    'mutation { createUser(input: { name: "eve" }) { user { id } } }',
    '{ __typename }',
  ];
  expect(await Promise.all(queries.map(run))).toMatchObject([
    { data: { viewer: { name: 'ci' } } },
    { errors: [{ extensions: { code: 'FORBIDDEN' } }] },
    { errors: [{ extensions: { limit: 'requestsPerMinute' } }] },
  ]);
});

test.each([
  ['as long as allowed', '{"type":"ping"}'.padEnd(1000), { type: 'pong' }],
  ['too long', '{"type":"ping"}'.padEnd(1001), { code: 1009 }],
  ['too deep', '['.repeat(500), { code: 4400, reason: expect.stringContaining('LIMIT_EXCEEDED') }],
  ['no JSON', 'hello', { code: 4400 }],
])('a message that is %s gets its answer', async (_, message, answer) => {
  const socket = await connect((await setUp({ limits: { messageBytes: 1000 } })).url);
  socket.send(message);
  expect(await socket.next()).toMatchObject(answer);
});

test('a WebSocket that is told to go gets the answer to its mutation first', async () => {
  const api = await setUp();
  const write = api.repository.write.bind(api.repository);
  vi.spyOn(api.repository, 'write').mockImplementation(async (...args) => {
    api.handler.graphql.endStreams();
    await setTimeout(50);
    return write(...args);
  });
  const socket = await connect(api.url);
  socket.send({
    id: '1',
    type: 'subscribe',
    payload: { query: 'mutation { createUser(input: { name: "ada" }) { user { name } } }' },
  });
  expect([await socket.next(), await socket.next(), await socket.next()]).toMatchObject([
    { payload: { data: { createUser: { user: { name: 'ada' } } } } },
    { type: 'complete' },
    { code: 1001 },
  ]);
});
