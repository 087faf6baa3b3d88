import { expect, test } from 'vitest';
import { PRESETS } from '../../../src/directory/index.js';
import { at, link } from '../../support/client.js';
import { historyOf, set } from '../../support/history.js';
import { openWithAda } from '../../support/library.js';
import { add, COMPANY, openStaff, outcomeOf } from '../../support/policy.js';
import { onEveryStore, open as openOn } from '../../support/stores.js';

const SET = 'mutation ($json: String) { setAccessPolicy(input: { json: $json }) { warnings } }';
const CREATE = `mutation ($input: CreateAccessTokenInput!) {
  createAccessToken(input: $input) { secret token { name scope user { name } expiresAt } } }`;
const REVOKE = 'mutation ($name: String!) { revokeAccessToken(input: { name: $name }) { revoked } }';

const setPolicy = async (admin, policy) =>
  (await admin.ask(SET, { json: policy && JSON.stringify(policy) })).setAccessPolicy.warnings;
const policyOf = async (admin) => JSON.parse((await admin.ask('{ accessPolicy }')).accessPolicy);
const createToken = async (admin, input) => (await admin.ask(CREATE, { input })).createAccessToken;
const isMaintainer = async (client) => (await client.ask('{ viewer { isMaintainer } }')).viewer.isMaintainer;
const maintainedBy = (...maintainers) => ({ maintainers, rules: [] });
const rule = (fields) =>
  JSON.stringify({
    rules: [
      { match: ['*'], read: [] },
      { match: ['*'], read: [], ...fields },
    ],
  });

test('a faulty policy is refused with the place and the cause, and changes nothing', async () => {
  const api = await openOn('memory');
  await api.addCollection({ type: 'email', name: 'news' });
  await setPolicy(api, PRESETS.club);
  for (const [json, cause] of [
    ['', 'is not JSON'],
    ['{\n"rules": [],\n}', 'is not JSON, on line 3'],
    ['[]', 'the policy must be an object'],
    ['{}', 'rules is missing'],
    ['{"rules": [], "maintainer": []}', 'unknown key "maintainer"'],
    ['{"rules": [], "maintainers": ["self"]}', 'maintainers[0] is "self", which is no audience here'],
    [rule({ match: [] }), 'rules[1].match is empty'],
    [rule({ read: undefined }), 'rules[1].read is missing'],
    [rule({ write: 'self' }), 'rules[1].write must be a list'],
    [rule({ read: ['self', 7] }), 'rules[1].read[1] must be a text'],
    [rule({ read: ['group: '] }), 'rules[1].read[0] is "group: ", which is no audience'],
    [rule({ match: ['user.salary'] }), 'rules[1].match[0] is "user.salary", but a user has no such field'],
    [rule({ match: ['user.age'] }), 'goes with user.dateOfBirth'],
    [rule({ match: ['attribute:title'] }), 'goes with user.jobTitle'],
    [rule({ match: ['attribute:pet;parameters'] }), 'goes with attribute:pet'],
    [rule({ match: ['emails:work'] }), 'matches nothing'],
    [rule({ match: ['email:wo*'] }), '* stands only for a whole name'],
    [rule({ read: ['group:new', 'token:none'] }), 'rules[1].read[1] is "token:none", but there is no such token'],
    [rule({ write: ['group:users'] }), 'rules[1].write[0] is "group:users"'],
    [rule({ read: ['group:news'] }), 'rules[1].read[0] is "group:news", which is no group of users'],
  ])
    await expect(api.ask(SET, { json })).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(cause),
    });
  expect([await policyOf(api), await api.item('new')]).toEqual([PRESETS.club, null]);
});

test('the library manages tokens and the policy, and its view for a caller obeys them', async () => {
  const directory = await openWithAda();
  const { user } = await directory.createUser({ name: 'bo' });
  expect(await directory.getAccessPolicy()).toBeUndefined();
  expect((await directory.setAccessPolicy({ json: COMPANY })).warnings).toEqual([
    expect.stringContaining('no group "directory-maintainers", so it was created'),
    expect.stringContaining('no token yet'),
  ]);
  expect(JSON.parse(await directory.getAccessPolicy())).toEqual(PRESETS.company);
  const { secret, token } = await directory.createAccessToken({ name: 'phone', scope: 'WRITE', user: at('users/bo') });
  expect([secret, token]).toMatchObject([
    expect.stringMatching(/^rolebook_/),
    { scope: 'WRITE', user: { id: user.id } },
  ]);
  expect(await directory.listAccessTokens()).toEqual([token]);

  const bo = directory.as({ scope: 'write', user: { id: user.id } });
  const seen = await bo.getUser('ada');
  expect(seen.emails).toMatchObject([{ name: 'work' }]);
  expect(JSON.stringify(seen)).not.toMatch(/home|Delft|1980|laptop/);
  expect([await bo.getEditableFields(at('users/ada')), await bo.getEditableFields(at('users/bo'))]).toEqual([
    [],
    expect.arrayContaining(['nickname']),
  ]);
  for (const refused of [
    () => bo.getAccessPolicy(),
    () => bo.setAccessPolicy({}),
    () => bo.listAccessTokens(),
    () => bo.createAccessToken({ name: 'mine', scope: 'ADMIN' }),
    () => bo.revokeAccessToken({ name: 'phone' }),
  ])
    expect(await outcomeOf(refused())).toBe('FORBIDDEN');
  expect(await directory.revokeAccessToken({ name: 'phone' })).toEqual({ revoked: true });
  await directory.setAccessPolicy({});
  expect((await bo.getUser('ada')).birth).toBe('1980-04-05');
});

onEveryStore((open) => {
  test('an admin makes, lists and revokes tokens, and reads who did', async () => {
    const { api, admin } = await openStaff(open);
    const input = { name: 'phone', scope: 'READ', user: at('users/bo'), expiresAt: '2999-01-01T00:00:00.000Z' };
    const { secret, token } = await createToken(admin, input);
    expect(token).toEqual({ ...input, user: { name: 'bo' } });
    expect((await api.as(secret).ask('{ viewer { user { name } } }')).viewer.user).toEqual({ name: 'bo' });
    expect((await admin.ask('{ accessTokens { name } }')).accessTokens).toEqual([{ name: 'phone' }, { name: 'root' }]);
    for (const [fault, code] of [
      [{}, 'NAME_TAKEN'],
      [{ name: ' ' }, 'BAD_USER_INPUT'],
      [{ name: 'new', user: at('chess') }, 'NOT_FOUND'],
    ])
      expect(await outcomeOf(createToken(admin, { ...input, ...fault }))).toBe(code);
    for (const revoked of [true, false])
      expect(await admin.ask(REVOKE, { name: 'phone' })).toEqual({ revokeAccessToken: { revoked } });
    await expect.poll(() => outcomeOf(api.as(secret).users()), { timeout: 30_000 }).toBe('UNAUTHENTICATED');
    await setPolicy(admin, undefined);
    expect((await admin.ask('{ accessChanges { action actor token } }')).accessChanges.slice(2)).toEqual([
      { action: 'TOKEN_CREATED', actor: 'root', token: 'phone' },
      { action: 'TOKEN_REVOKED', actor: 'root', token: 'phone' },
      { action: 'POLICY_CLEARED', actor: 'root', token: null },
    ]);
    const owners = await historyOf(admin).during(() => admin.updateCollection({ collection: at('chess'), owners: [] }));
    expect(owners).toMatchObject([{ actor: 'root', fields: [{ field: 'owners' }] }]);
  });

  test('a group keeps its rights through a rename, and a namesake gains none', async () => {
    const { admin, as } = await openStaff(open);
    const [hr, di] = [await as('hr'), await as('di')];
    await admin.apply([
      { updateCollection: { collection: at('directory-maintainers'), name: 'office' } },
      { addCollection: { type: 'user', name: 'directory-maintainers', roles: [link('users/di')] } },
    ]);
    expect([await isMaintainer(hr), await isMaintainer(di)]).toEqual([true, false]);
    expect((await policyOf(admin)).maintainers).toEqual(['group:office']);
    await admin.apply([
      { removeCollection: { collection: at('office') } },
      { addCollection: { type: 'user', name: 'office', roles: [link('users/hr')] } },
    ]);
    expect([await isMaintainer(hr), (await policyOf(admin)).maintainers]).toEqual([false, []]);
  });

  test('a policy names that very token, and says which tokens lose rights', async () => {
    const { api, admin } = await openStaff(open, null);
    const make = async (name) => api.as((await createToken(admin, { name, scope: 'WRITE' })).secret);
    const [sync, app] = [await make('sync'), await make('app')];
    expect(await setPolicy(admin, maintainedBy('token:sync'))).toEqual([
      expect.stringContaining('"app" is no longer a maintainer'),
    ]);
    expect([await isMaintainer(sync), await isMaintainer(app)]).toEqual([true, false]);
    expect((await api.opened.as({ name: 'sync', scope: 'write' }).viewer.identity()).isMaintainer).toBe(false);
    await admin.ask(REVOKE, { name: 'sync' });
    expect([await isMaintainer(await make('sync')), (await policyOf(admin)).maintainers]).toEqual([false, []]);
  });

  test('a backup brings back the policy, its groups and tokens, the owners, and who changed them', async () => {
    const { api, admin } = await openStaff(open);
    const secrets = {};
    for (const [name, user] of [['sync'], ['hr', 'hr'], ['di', 'di']])
      secrets[name] = await api.directory.tokens.create({ name, scope: 'write', user });
    await setPolicy(admin, { ...PRESETS.company, maintainers: ['group:directory-maintainers', 'token:sync'] });
    const copy = await open();
    await copy.importFile(await admin.export('BACKUP'));
    for (const read of [({ policy }) => policy.get(), ({ policy }) => policy.changes()])
      expect(await read(copy.directory)).toEqual(await read(api.directory));
    const [sync, hr, di] = Object.values(secrets).map(copy.as);
    expect([await isMaintainer(sync), await isMaintainer(hr), await isMaintainer(di)]).toEqual([true, true, false]);
    expect([await di.item('board'), await outcomeOf(di.apply([add('chess', undefined, link('users/bo'))]))]).toEqual([
      null,
      'done',
    ]);
  });

  test("an erasure takes a person's name out of the policy, its log and the owners", async () => {
    const { api, admin } = await openStaff(open);
    const { id } = await admin.createUser({ name: 'zebedee' });
    await admin.updateCollection({ collection: at('chess'), owners: [{ id }, at('users/di')] });
    const own = api.as((await createToken(admin, { name: 'zebedee', scope: 'ADMIN', user: { id } })).secret);
    await setPolicy(own, maintainedBy('token:zebedee', 'token:root'));
    await historyOf(admin).erase({ id });
    expect(await admin.export('BACKUP')).not.toContain('zebedee');
    expect((await policyOf(admin)).maintainers).toEqual(['token:root']);
    expect((await admin.ask('{ collection(name: "chess") { owners { name } } }')).collection.owners).toEqual([
      { name: 'di' },
    ]);
  });

  test('in a club, members see how to reach each other, and keep their own details', async () => {
    const { as } = await openStaff(open, JSON.stringify(PRESETS.club));
    const di = await as('di');
    expect(
      (await di.ask('{ user(name: "bo") { birth emails { name } locations { name } attributes { key } } }')).user,
    ).toEqual({
      birth: null,
      emails: [{ name: 'home' }, { name: 'work' }],
      locations: [{ name: 'mobile' }],
      attributes: [{ key: 'title' }],
    });
    await di.apply([
      set('users/di', 'user', {
        surname: 'Reed',
        dateOfBirth: '1981-01-01',
        phoneNumbers: [{ label: 'phone', number: '015 555 0142' }],
      }),
      set('users/di/emails/work', 'email', { address: 'reed@example.org' }),
      set('users/di/locations/home', 'location', { city: 'Gouda' }),
    ]);
    expect(await (await as('bo')).userNames({ search: '015 555 0142' })).toEqual(['di']);
    for (const step of [set('users/bo', 'user', { surname: 'Reed' }), set('users/di', 'user', { jobTitle: 'Chair' })])
      expect(await outcomeOf(di.apply([step]))).toBe('FORBIDDEN');
  });
});
