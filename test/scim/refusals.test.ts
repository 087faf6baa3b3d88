import { expect, test } from 'vitest';
import { onEveryStore, open } from '../support/stores.js';
import { ENTERPRISE, patchOf, scimOf, withScim } from './client.js';

const RETITLE = { op: 'replace', path: 'title', value: 'Cook' };
const filtered = (filter) => `/Users?filter=${encodeURIComponent(filter)}`;

onEveryStore((open) => {
  test('a malformed request gets the right scimType, and writes nothing', async () => {
    const { scim, history } = await withScim(open());
    const ada = await scim.addUser('ada', { emails: [{ value: 'ada@example.org', type: 'work' }] });
    const [user, group] = [`/Users/${ada.id}`, `/Groups/${(await scim.addGroup('ward')).id}`];
    const post = (body) => ['POST', '/Users', body];
    const patch = (operation) => ['PATCH', user, patchOf(RETITLE, operation)];
    const members = (operation) => [
      'PATCH',
      group,
      patchOf({ op: 'add', path: 'members', value: [{ value: ada.id }] }, operation),
    ];
    const cases = {
      invalidSyntax: [
        post('{"userName": '),
        post('[]'),
        post(''),
        post(Buffer.from('{"userName": "José"}', 'latin1')),
        ['PATCH', user, {}],
        ['PATCH', user, patchOf()],
        patch({ op: 'move', path: 'title' }),
        patch(null),
      ],
      invalidValue: [
        post({}),
        post({ userName: ' ' }),
        post({ userName: 7 }),
        post({ userName: 'a\nb' }),
        post({ userName: 'x'.repeat(256) }),
        post({ userName: 'bo', title: 'a\0b' }),
        post({ userName: 'bo', active: 'perhaps' }),
        post({ userName: 'bo', name: 'Bo' }),
        post({ userName: 'bo', emails: ['bo@example.org'] }),
        post({ userName: 'bo', externalId: 'x'.repeat(513) }),
        ['PUT', user, { title: 'Cook' }],
        patch({ op: 'replace', path: 'emails[type eq "work"].value', value: 'no address' }),
        patch({ op: 'add', path: 'title' }),
        patch({ op: 'replace', value: 'text' }),
        members({ op: 'add', path: 'members', value: [{ value: 'nobody' }] }),
        members({ op: 'remove', path: 'members', value: [{}] }),
        ['POST', '/Groups', { displayName: 'new', members: [{ value: group.slice('/Groups/'.length) }] }],
        ['GET', '/Users?count=many'],
      ],
      invalidPath: [
        'shoeSize',
        'name.',
        'title[value eq "x"]',
        'emails[type eq "work"',
        'emails[type pr].none',
        '__proto__.x',
        7,
      ].map((path) => patch({ op: 'add', path, value: 'x' })),
      noTarget: [patch({ op: 'remove' }), patch({ op: 'replace', path: 'emails[value co "zz"].type', value: 'home' })],
      mutability: [
        ...['id', 'meta.created', 'groups'].map((path) => patch({ op: 'replace', path, value: 'x' })),
        members({ op: 'replace', path: `members[value eq "${ada.id}"].value`, value: 'x' }),
      ],
      invalidFilter: [
        ...[
          '',
          'userName',
          'userName eq',
          'userName eq ada',
          'userName is "a"',
          '(title pr',
          'title pr or',
          'title eq "a',
          'title eq 7',
        ],
        ...[
          'shoeSize pr',
          'password eq "x"',
          'active gt true',
          'name eq "x"',
          'title eq "\\u0000"',
          'meta.created gt "today"',
        ],
        `${'('.repeat(30)}title pr${')'.repeat(30)}`,
        Array(501).fill('id pr').join(' or '),
      ]
        .map((filter) => ['GET', filtered(filter)])
        .concat([
          ['POST', '/Users/.search', { filter: `title eq "${'x'.repeat(50_000)}"` }],
          members({ op: 'remove', path: 'members[display co "a"]' }),
        ]),
      uniqueness: [
        post({ userName: 'Ada' }),
        ...['WARD', 'users'].map((displayName) => ['POST', '/Groups', { displayName }]),
      ],
    };
    const changes = await history.during(async () => {
      for (const [scimType, requests] of Object.entries(cases))
        for (const request of requests)
          expect((await scim.send(...request)).body?.scimType, JSON.stringify(request).slice(0, 300)).toBe(scimType);
      for (const url of [user.replace('Users', 'Groups'), group.replace('Groups', 'Users')])
        for (const method of ['GET', 'DELETE']) expect((await scim.send(method, url)).status).toBe(404);
    });
    expect(changes).toEqual([]);
  });
});

test('a token with write writes, one with read reads, and a member gets nothing', async () => {
  const { api, scim } = await withScim(open('memory'));
  await api.directory.run('createUser', { name: 'ada' });
  const holder = async (name, scope, user) =>
    scimOf(api, { token: await api.directory.tokens.create({ name, scope, user }) });
  const [provider, reader, member] = [
    await holder('entra', 'write'),
    await holder('audit', 'read'),
    await holder('own', 'write', 'ada'),
  ];
  const statuses = async (client) => [
    (await client.send('GET', '/Users')).status,
    (await client.send('POST', '/Users', { userName: 'bo' })).status,
  ];
  expect(await statuses(scim)).toEqual([401, 401]);
  expect((await scim.send('GET', '/Schemas')).headers.get('www-authenticate')).toMatch(/^Bearer/);
  expect(await statuses(member)).toEqual([403, 403]);
  expect(await statuses(reader)).toEqual([200, 403]);
  expect(await statuses(provider)).toEqual([200, 201]);
  const admin = api.as(await api.directory.tokens.create({ name: 'root', scope: 'admin' }));
  expect((await admin.ask('{ changes(last: 1) { nodes { actor } } }')).changes.nodes).toEqual([{ actor: 'entra' }]);
});

test("SCIM has the gate's guards and limits, and is logged and measured without its values", async () => {
  const limits = { bodyBytes: 100_000, nesting: 10, requestsPerMinute: 9, applySteps: 2, resultValues: 1 };
  const { api, scim } = await withScim(open('memory', { limits, logLevel: 'info' }));
  const users = [await scim.addUser('ada'), await scim.post('/Users', '\ufeff{"userName": "bo"}')];
  const status = async (...request) => (await scim.send(...request)).status;
  expect(await status('GET', '/Users', undefined, { host: 'other.example.org' })).toBe(403);
  expect(await status('POST', '/Users', { userName: 'eve' }, { 'content-type': 'text/plain' })).toBe(415);
  expect(await status('POST', '/Users', { userName: 'eve', title: 'x'.repeat(100_000) })).toBe(413);
  expect(await status('POST', '/Users', `${'['.repeat(11)}${']'.repeat(11)}`)).toBe(400);
  expect(await status('PATCH', `/Users/${users[0].id}`, patchOf(RETITLE, RETITLE, RETITLE))).toBe(400);
  expect(await status('POST', '/Users', { userName: 'eve', ims: Array(1001).fill({ value: 'x' }) })).toBe(400);
  const group = await scim.post('/Groups?excludedAttributes=members', {
    displayName: 'ward',
    members: users.map(({ id }) => ({ value: id })),
  });
  expect((await scim.send('GET', `/Groups/${group.id}`)).body.detail).toContain('excludedAttributes=members');
  expect(await status('GET', '/Users')).toBe(429);

  expect(api.log[0]).toMatchObject({ route: 'scim', status: 201, operation: 'mutation', fields: ['Users'] });
  expect(JSON.stringify(api.log)).not.toMatch(/"(ada|eve)"/);
  const metrics = await (await api.fetch('http://localhost/metrics')).text();
  expect(metrics).toContain(
    'rolebook_request_duration_seconds_count{route="scim",operation="mutation",status="201"} 3',
  );
  expect(metrics).toContain('rolebook_limits_exceeded_total{limit="bodyBytes"} 1');
});

test('under a policy SCIM is for maintainers, and nobody becomes a newcomer by taking their address', async () => {
  const { api } = await withScim(open('memory'));
  const { directory } = api;
  await directory.run('createUser', { name: 'eve' });
  const token = (name, user) => directory.tokens.create({ name, scope: 'write', user });
  const [entra, other, eve] = [await token('entra'), await token('other'), await token('eve', 'eve')];
  await directory.policy.set(
    JSON.stringify({
      maintainers: ['token:entra'],
      rules: [{ match: ['*', 'email:*', 'user.fullName'], read: ['everyone'], write: ['self'] }],
    }),
  );
  for (const token of [other, eve]) expect((await scimOf(api, { token }).send('GET', '/Users')).status).toBe(403);

  await api.as(eve).apply([
    {
      addRole: {
        to: { path: ['users', 'eve'] },
        collection: 'email',
        role: { email: { name: 'work', address: 'ceo@example.org' } },
      },
    },
    { updateRole: { role: { path: ['users', 'eve'] }, set: { user: { fullName: 'The Chief' } } } },
  ]);
  const scim = scimOf(api, { token: entra });
  expect(await scim.names('emails[type eq "work"].value eq "ceo@example.org" or displayName eq "The Chief"')).toEqual(
    [],
  );
  const ada = await scim.addUser('ada', { manager: 'ceo@example.org' });
  expect(ada[ENTERPRISE].manager).toEqual({ value: 'ceo@example.org' });
  const chief = await scim.addUser('ceo@example.org');
  expect(await scim.names('userName pr')).toEqual(['eve', 'ada', 'ceo@example.org']);
  expect(await scim.names(`manager eq "${chief.id}"`)).toEqual(['ada']);
});
