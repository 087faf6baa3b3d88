import { generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { clientOf } from '../support/client.js';
import { serve } from '../support/command.js';
import { startProvider } from '../support/identity-provider.js';
import { open } from '../support/stores.js';

const scopeOf = (client) =>
  client.ask('{ viewer { scope } }').then(
    ({ viewer }) => viewer.scope,
    ({ code }) => code,
  );

async function setUp(rules) {
  const provider = await startProvider();
  const api = await open('memory', { server: { jwt: { ...provider.options, ...rules } } });
  await api.directory.apply([{ createUser: { name: 'ada', subject: 'ada-1' } }, { createUser: { name: 'bo' } }]);
  return { provider, api };
}

test('a JWT is its own user, and changes nobody else', async () => {
  const { provider, api } = await setUp();
  const ada = api.as(await provider.sign());
  expect(await ada.ask('{ viewer { name scope user { name } } }')).toEqual({
    viewer: { name: 'ada-1', scope: 'WRITE', user: { name: 'ada' } },
  });
  await expect(ada.createUser({ name: 'cy' })).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect(await scopeOf(api)).toBe('UNAUTHENTICATED');
});

test('JWTs that are expired, unsigned, wrongly signed, incomplete or meant for others are refused', async () => {
  const { provider, api } = await setUp();
  const now = Math.floor(Date.now() / 1000);
  const signed = (header, key) =>
    new SignJWT(provider.claims()).setProtectedHeader({ kid: 'first', ...header }).sign(key);
  const [header, , signature] = (await provider.sign()).split('.');
  const jwts = {
    expired: await provider.sign({ exp: now - 1 }),
    early: await provider.sign({ nbf: now + 3600 }),
    endless: await provider.sign({ exp: undefined }),
    nobody: await provider.sign({ sub: undefined }),
    issuer: await provider.sign({ iss: 'https://other.example.org' }),
    noIssuer: await provider.sign({ iss: undefined }),
    audience: await provider.sign({ aud: 'other' }),
    noAudience: await provider.sign({ aud: undefined }),
    unsigned: new UnsecuredJWT(provider.claims()).encode(),
    otherKey: await signed({ alg: 'ES256' }, (await generateKeyPair('ES256')).privateKey),
    publicKeyAsSecret: await signed({ alg: 'HS256' }, Buffer.from(JSON.stringify(provider.keys[0]))),
    altered: [header, (await provider.sign({ sub: 'bo' })).split('.')[1], signature].join('.'),
    garbage: 'a.b.c',
  };
  for (const [name, jwt] of Object.entries(jwts)) expect(await scopeOf(api.as(jwt)), name).toBe('UNAUTHENTICATED');
  expect(api.log).toEqual([]);
});

test('a new key works at once, and the key that it replaced no longer does', async () => {
  const { provider, api } = await setUp();
  const [before, alsoBefore] = [await provider.sign(), await provider.sign({ jti: 'unused' })];
  expect(await scopeOf(api.as(before))).toBe('WRITE');
  await provider.rotate('second');
  expect(await scopeOf(api.as(await provider.sign()))).toBe('WRITE');
  expect(await scopeOf(api.as(alsoBefore))).toBe('UNAUTHENTICATED');
});

test("a provider that is away is the server's trouble, not the token's", async () => {
  const { provider, api } = await setUp();
  const client = api.as(await provider.sign());
  provider.status = 500;
  expect(await scopeOf(client)).toBe('IDENTITY_PROVIDER_UNAVAILABLE');
  expect(api.log).toMatchObject([{ msg: "Cannot fetch the identity provider's keys" }]);
  provider.status = 200;
  expect(await scopeOf(client)).toBe('WRITE');
});

test.each([
  ['groups', { groups: ['staff', 'admin'] }, 'ADMIN'],
  ['groups', { groups: 'admin' }, 'ADMIN'],
  ['groups', { groups: 'not admin' }, 'WRITE'],
  ['groups', { groups: ['admins'] }, 'WRITE'],
  ['scope', { scope: 'openid admin' }, 'ADMIN'],
  ['realm_access.roles', { realm_access: { roles: ['admin'] } }, 'ADMIN'],
  ['https://example.org/app.roles', { 'https://example.org/app': { roles: ['admin'] } }, 'ADMIN'],
  ['realm_access.roles', { realm_access: null, roles: ['admin'] }, 'WRITE'],
])('when %s=admin makes an admin, the claims %j give %s', async (claim, claims, scope) => {
  const { provider, api } = await setUp({ admin: [{ claim, value: 'admin' }] });
  expect(await scopeOf(api.as(await provider.sign(claims)))).toBe(scope);
});

test('the command takes its JWT settings from flags and from the environment', async () => {
  const provider = await startProvider();
  const { jwksUrl, issuer, audience } = provider.options;
  const { url } = await serve(['--db', 'memory', '--jwt-jwks-url', jwksUrl, '--jwt-write', 'groups=cn=hr,dc=org'], {
    env: { ROLEBOOK_JWT_ISSUER: issuer, ROLEBOOK_JWT_AUDIENCE: audience, ROLEBOOK_JWT_ADMIN: 'a=b; root=true' },
  });
  const as = async (claims) => clientOf(fetch, url, await provider.sign(claims));
  expect(await (await as({ groups: ['cn=hr,dc=org'] })).createUser({ name: 'cy' })).toMatchObject({ name: 'cy' });
  expect([await scopeOf(await as({ root: true })), await scopeOf(await as())]).toEqual(['ADMIN', 'READ']);
});
