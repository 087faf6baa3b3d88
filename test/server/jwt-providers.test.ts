// JWTs in the shapes that providers document, and how they are matched to people.

import { generateKeyPairSync, sign } from 'node:crypto';
import { exportJWK, generateKeyPair } from 'jose';
import { expect, test } from 'vitest';
import { clientOf } from '../support/client.js';
import { run, serve } from '../support/command.js';
import { set } from '../support/history.js';
import { JSON_POST } from '../support/http.js';
import { startProvider } from '../support/identity-provider.js';
import { SECRET_KEY } from '../support/library.js';
import { COMPANY, outcomeOf } from '../support/policy.js';
import { newStore, open } from '../support/stores.js';

const OID = '00aa00aa-bb11-cc22-dd33-44ee44ee44ee';
const ZITADEL_ROLES = 'urn:zitadel:iam:org:project:roles';

/** The caller's user, with `+` for a maintainer, or the code of the refusal. */
const whoIs = (client) =>
  client.ask('{ viewer { isMaintainer user { name } } }').then(
    ({ viewer }) => `${viewer.user?.name ?? 'nobody'}${viewer.isMaintainer ? '+' : ''}`,
    ({ code }) => code,
  );

async function setUp(options = {}, provider = undefined) {
  provider ??= await startProvider();
  const api = await open('memory', { secretKey: SECRET_KEY, server: { jwt: { ...provider.options, ...options } } });
  await api.directory.apply([
    { createUser: { name: 'ada', subject: 'ada-1', systems: [{ name: 'laptop', password: 'secret' }] } },
    { createUser: { name: 'bo', subject: OID } },
  ]);
  const who = async (claims, header) => whoIs(api.as(await provider.sign(claims, header)));
  return { provider, api, who };
}

async function importStaff({ directory }, source, text) {
  const bytes = (async function* () {
    yield Buffer.from(text);
  })();
  await directory.importFile(bytes, { source });
}

test("Cognito's access tokens name the app in client_id", async () => {
  const { who } = await setUp({ write: [{ claim: 'cognito:groups', value: 'hr' }] });
  const access = { aud: undefined, client_id: 'rolebook', token_use: 'access' };
  expect(await who(access)).toBe('ada');
  expect(await who({ ...access, 'cognito:groups': ['staff', 'hr'] })).toBe('ada+');
  expect(await who({ ...access, client_id: 'other' })).toBe('UNAUTHENTICATED');
  expect(await who({ ...access, aud: 'https://other.example.org' })).toBe('UNAUTHENTICATED');
});

test('Entra identifies people by oid, and the server warns once when it leaves out their groups', async () => {
  const { who, api } = await setUp({
    userClaim: 'oid',
    write: [
      { claim: 'groups', value: 'hr' },
      { claim: 'roles', value: 'Directory.Write' },
    ],
  });
  expect([await who({ oid: OID, groups: ['hr'] }), await who(), api.log]).toEqual(['bo+', 'UNAUTHENTICATED', []]);
  const overage = {
    oid: OID,
    _claim_names: { groups: 'src1' },
    _claim_sources: { src1: { endpoint: 'https://graph.example.org' } },
  };
  expect([await who(overage), await who({ ...overage, roles: ['Directory.Write'] })]).toEqual(['bo', 'bo+']);
  expect(api.log).toMatchObject([{ msg: expect.stringContaining('leaves out its groups') }]);
});

test("Zitadel's roles are the keys of an object", async () => {
  const { who } = await setUp({ write: ['editor', 'constructor'].map((value) => ({ claim: ZITADEL_ROLES, value })) });
  expect(await who({ aud: ['1', 'rolebook'], [ZITADEL_ROLES]: { editor: { 1: 'example.org' } } })).toBe('ada+');
  expect(await who({ [ZITADEL_ROLES]: { viewer: { editor: 'example.org' } } })).toBe('ada');
});

test('a JWT without a kid is tried against each key', async () => {
  const { who, provider, api } = await setUp();
  provider.keys.unshift({ ...(await exportJWK((await generateKeyPair('ES256')).publicKey)), kid: 'other' });
  const noKid = { kid: undefined };
  expect([await who({}, noKid), await who({ aud: 'other' }, noKid)]).toEqual(['ada', 'UNAUTHENTICATED']);
  expect(await whoIs(api.as(await (await startProvider()).sign({}, noKid)))).toBe('UNAUTHENTICATED');
});

test('the address of the keys may redirect, but not for ever, nor by plain HTTP to another host', async () => {
  const provider = await startProvider();
  const { origin, port } = new URL(provider.options.jwksUrl);
  provider.redirects = {
    '/moved': '/again',
    '/again': `${origin}/keys`,
    '/loop': '/loop',
    '/away': `http://localhost:${port}/keys`,
  };
  const outcomes = [];
  for (const path of ['/moved', '/loop', '/away'])
    outcomes.push(await (await setUp({ jwksUrl: origin + path }, provider)).who());
  expect(outcomes).toEqual(['ada', 'IDENTITY_PROVIDER_UNAVAILABLE', 'IDENTITY_PROVIDER_UNAVAILABLE']);
});

test.each([
  [1024, 401],
  [2048, 200],
])('an RSA key of %i bits gives the status %i', async (modulusLength, status) => {
  const { provider, api } = await setUp();
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength });
  provider.keys = [{ ...publicKey.export({ format: 'jwk' }), kid: 'rsa' }];
  // jose refuses to sign with a short key.
  const signed = [{ alg: 'RS256', kid: 'rsa' }, provider.claims()]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  const authorization = `Bearer ${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
  const request = { method: 'POST', headers: { ...JSON_POST, authorization }, body: '{"query": "{ __typename }"}' };
  expect([(await api.fetch('http://localhost/graphql', request)).status, api.log]).toEqual([status, []]);
});

test('a logout token is no login, with or without its typ', async () => {
  const { who } = await setUp();
  expect(await who({}, { typ: 'at+jwt' })).toBe('ada');
  for (const typ of ['logout+jwt', 'application/Logout+JWT']) expect(await who({}, { typ })).toBe('UNAUTHENTICATED');
  expect(await who({ events: { 'http://schemas.openid.net/event/backchannel-logout': {} } })).toBe('UNAUTHENTICATED');
});

test('a match by name ignores letter case unless that is ambiguous, and reads no password', async () => {
  const { who, api, provider } = await setUp({ match: 'name', userClaim: 'preferred_username' });
  await api.directory.apply([{ createUser: { name: 'Bo' } }]);
  const found = [];
  for (const name of ['ADA', 'Bo', 'bo', 'BO', 'adä', 'ada-1']) found.push(await who({ preferred_username: name }));
  expect(found).toEqual(['ada', 'Bo', 'bo', 'nobody', 'nobody', 'nobody']);
  const PASSWORD = '{ user(name: "ada") { systems { password } } }';
  expect(await outcomeOf(api.as(await provider.sign({ preferred_username: 'ada' })).ask(PASSWORD))).toBe('FORBIDDEN');
  expect(await outcomeOf((await setUp({}, provider)).api.as(await provider.sign()).ask(PASSWORD))).toBe('done');
});

test('a match by key takes only the keys of that source, also as a number', async () => {
  const { who, api } = await setUp({ match: 'key:hr', userClaim: 'employee_id' });
  await importStaff(api, 'club', 'Employee ID,Name\n1001,Di Stone\n1002,Ed Stone\n');
  await importStaff(api, 'hr', 'Employee ID,Name\n1001,Cy Reed\n');
  const found = [];
  for (const id of ['1001', 1001, '1002', true]) found.push(await who({ employee_id: id }));
  expect(found).toEqual(['Cy Reed', 'Cy Reed', 'nobody', 'UNAUTHENTICATED']);
});

test('under a policy, a JWT needs an active user or a claim that gives rights', async () => {
  const { who, api } = await setUp({
    write: [{ claim: 'role', value: 'hr' }],
    admin: [{ claim: 'role', value: 'it' }],
  });
  await api.directory.policy.set(COMPANY);
  await api.directory.apply([set('users/bo', 'user', { active: false })]);
  expect([await who(), await who({ sub: 'stranger' }), await who({ sub: OID, role: 'it' })]).toEqual([
    'ada',
    'UNAUTHENTICATED',
    'UNAUTHENTICATED',
  ]);
  for (const role of ['hr', 'it']) expect(await who({ sub: 'stranger', role })).toBe('nobody+');
});

test('the command takes the claim and the match as flags', async () => {
  const { options, sign } = await startProvider();
  const db = newStore('sqlite');
  await importStaff(await open(db), 'hr', 'Employee ID,Name\n1001,Cy Reed\n');
  const flags = [
    '--db',
    db,
    '--jwt-jwks-url',
    options.jwksUrl,
    '--jwt-issuer',
    options.issuer,
    '--jwt-audience',
    options.audience,
  ];
  const [{ url }, refused] = await Promise.all([
    serve([...flags, '--jwt-user-claim', 'employee_id', '--jwt-match', 'key:hr']),
    run(['serve', ...flags, '--jwt-match', 'email']),
  ]);
  expect(await whoIs(clientOf(fetch, url, await sign({ employee_id: '1001' })))).toBe('Cy Reed');
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('key:') });
});
