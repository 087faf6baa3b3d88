import { expect, test, vi } from 'vitest';
import { open } from '../support/stores.js';

const URL = 'http://localhost/graphql';
const VIEWER = '{ viewer { name scope } }';
const scopeOf = (client) =>
  client.ask(VIEWER).then(
    ({ viewer }) => viewer.scope,
    ({ code }) => code,
  );

/** Moves the clock that the server's caches follow. */
function passSecond() {
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 1000);
  return () => clock.mockRestore();
}

test('a new token works at once with its own scope, and within a second closes the open server', async ({
  onTestFinished,
}) => {
  const api = await open('memory');
  expect(await scopeOf(api)).toBe('ADMIN');
  const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  expect(await api.as(token).ask(VIEWER)).toEqual({ viewer: { name: 'ci', scope: 'READ' } });
  expect(await scopeOf(api)).toBe('UNAUTHENTICATED');

  const other = await open('memory');
  expect(await scopeOf(other)).toBe('ADMIN');
  await other.directory.tokens.create({ name: 'unused', scope: 'read' });
  onTestFinished(passSecond());
  expect(await scopeOf(other)).toBe('UNAUTHENTICATED');
});

test('within a second a revoked token is refused, and the server does not open again', async ({ onTestFinished }) => {
  const api = await open('memory');
  const client = api.as(await api.directory.tokens.create({ name: 'ci', scope: 'write' }));
  expect(await scopeOf(client)).toBe('WRITE');
  await api.directory.tokens.revoke('ci');
  onTestFinished(passSecond());
  expect([await scopeOf(client), await scopeOf(api)]).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED']);
});

test.each([
  [undefined, 'Bearer realm="rolebook"'],
  ['Basic YTpi', 'Bearer realm="rolebook"'],
  ['Bearer rolebook_guess', 'Bearer realm="rolebook", error="invalid_token"'],
  ['Bearer a.b.c', 'Bearer realm="rolebook", error="invalid_token"'],
])('the authorization %s gets 401 and advice, whatever the body', async (authorization, challenge) => {
  const api = await open('memory');
  await api.directory.tokens.create({ name: 'ci', scope: 'read' });
  const headers = { 'content-type': 'application/json', ...(authorization && { authorization }) };
  const response = await api.fetch(URL, { method: 'POST', headers, body: new ReadableStream(), duplex: 'half' });
  expect([response.status, response.headers.get('www-authenticate')]).toEqual([401, challenge]);
  expect(await response.json()).toEqual({
    errors: [{ message: expect.stringContaining('rolebook token create'), extensions: { code: 'UNAUTHENTICATED' } }],
  });
});

test('an open server refuses a token of another store, and ignores credentials that are not meant for it', async () => {
  const api = await open('memory');
  expect([await scopeOf(api.as('rolebook_other')), await scopeOf(api.as('a.b.c'))]).toEqual([
    'UNAUTHENTICATED',
    'ADMIN',
  ]);
});

test.each(['x-forwarded-for', 'forwarded', 'x-real-ip', 'via', 'x-forwarded-host'])(
  'the header %s is refused by an open server, and passes with a token',
  async (name) => {
    const api = await open('memory');
    const ask = (headers) => api.fetch(`${URL}?query=${VIEWER}`, { headers: { [name]: '192.0.2.1', ...headers } });
    expect((await ask()).status).toBe(403);
    const token = await api.directory.tokens.create({ name: 'ci', scope: 'read' });
    expect((await ask()).status).toBe(401);
    expect((await ask({ authorization: `bearer ${token}` })).status).toBe(200);
  },
);
