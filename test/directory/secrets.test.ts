import { expect, test } from 'vitest';
import { at, link } from '../support/client.js';
import { historyOf, remove, set } from '../support/history.js';
import { company } from '../support/people.js';
import { onEveryStore, open as openOn } from '../support/stores.js';

const secretKey = Buffer.alloc(32, 1).toString('base64');
const otherKey = Buffer.alloc(32, 2).toString('hex');
const PASSWORD = 'hunter2 ✓';
const LAPTOP = 'users/ada/systems/laptop';
const withPassword = [...company, set(LAPTOP, 'system', { password: PASSWORD })];
const forbidden = { code: 'FORBIDDEN' };

const passwordAt = async (client, path = LAPTOP) =>
  (await client.ask('query ($ref: ItemRef!) { item(ref: $ref) { ... on System { password } } }', { ref: at(path) }))
    .item.password;
const caller = async (api, scope, user) =>
  api.as(await api.directory.tokens.create({ name: `${scope} ${user}`, scope, user }));

onEveryStore((open) => {
  test('only an admin and the owning user read a password, however they come to the role', async () => {
    const linked = { addRole: { to: at('users/bo'), collection: 'systems', role: link(LAPTOP) } };
    const api = await open([...withPassword, linked], { secretKey });
    for (const [scope, user] of [['admin'], ['read', 'ada'], ['write', 'ada']])
      expect(await passwordAt(await caller(api, scope, user))).toBe(PASSWORD);
    const fields = '{ hasPassword password }';
    const routes = `{ user(name: "bo") { systems ${fields} } systems { nodes ${fields} } changes(last: 3) { nodes { item { ... on System ${fields} } } } }`;
    for (const [scope, user] of [['read'], ['write'], ['write', 'bo']]) {
      const { data, errors } = await (await caller(api, scope, user)).send(routes);
      expect(data.user.systems).toEqual([{ hasPassword: true, password: null }]);
      expect(errors.map(({ extensions }) => extensions.code)).toEqual(Array(3).fill('FORBIDDEN'));
    }
    const removal =
      'mutation { removeRole(input: { collection: { path: ["users", "ada", "systems"] }, name: "laptop" }) { role { ... on System { password } } } }';
    await expect((await caller(api, 'write', 'cy')).ask(removal)).rejects.toMatchObject(forbidden);
    const remover = api.as(await api.directory.tokens.create({ name: 'remover', scope: 'write' }));
    expect(await remover.send(removal)).toMatchObject({
      data: { removeRole: { role: { password: null } } },
      errors: [{ extensions: forbidden }],
    });
  });

  test('a password is set with its role, changed, and cleared', async () => {
    const api = await open([{ createUser: { name: 'ada', systems: [{ name: 'laptop', password: '' }] } }], {
      secretKey,
    });
    expect(await passwordAt(api)).toBe('');
    await api.apply([set(LAPTOP, 'system', { password: 'sealed1:AAAA' }), set(LAPTOP, 'system', { os: 'BSD' })]);
    expect(await passwordAt(api)).toBe('sealed1:AAAA');
    await api.apply([set(LAPTOP, 'system', { password: null })]);
    expect(await api.ask('{ systems { nodes { password hasPassword } } }')).toEqual({
      systems: { nodes: [{ password: null, hasPassword: false }] },
    });
  });

  test('setting the same password changes nothing, but only for a caller who may read it', async () => {
    const api = await open(withPassword, { secretKey });
    const again = async (scope, user) => historyOf(await caller(api, scope, user)).write(withPassword.at(-1));
    expect(await again('write', 'ada')).toBeNull();
    expect(await again('write')).not.toBeNull();
  });

  test('no export, change, error or log shows it, and a backup holds it sealed', async () => {
    const api = await open([...withPassword, set('users/ada', 'user', { subject: 'idp|42' })], {
      secretKey,
      logLevel: 'trace',
    });
    const { errors } = await api.send(
      `mutation { createUser(input: { name: "x", systems: [{ name: "s", password: "hunter2\\u0000" }] }) { user { id } } }`,
    );
    expect(errors).toMatchObject([{ extensions: { code: 'INVALID_ROLE', field: 'password' } }]);
    const changes = await historyOf(api).changes({ under: at(LAPTOP) });
    expect(changes.at(-1).fields).toEqual([{ field: 'password', before: null, after: null }]);
    const exports = await Promise.all(['VCARD', 'CSV', 'LDIF', 'ARCHIVE'].map((format) => api.export(format)));
    // LDIF and vCard may fold a line, or write it in base64.
    const decoded = exports.map((text) =>
      text.replace(/\r?\n /g, '').replace(/(?<=:: )\S+/g, (part) => Buffer.from(part, 'base64').toString()),
    );
    expect(JSON.stringify([decoded, changes, errors, api.log])).not.toMatch(/hunter2|sealed1|idp/);
    expect((await api.send('{ export(format: VCARD) }')).extensions.warnings[0]).toMatch(
      /subject.*password|password.*subject/,
    );

    const backup = await api.export('BACKUP');
    expect(backup).not.toContain('hunter2');
    const restoredWith = async (keys) => {
      const restored = await open([], { secretKey: keys });
      await restored.importFile(backup);
      return passwordAt(restored);
    };
    expect(await restoredWith(`${otherKey}, ${secretKey}`)).toBe(PASSWORD);
    for (const keys of [otherKey, undefined]) await expect(restoredWith(keys)).rejects.toThrow('ROLEBOOK_SECRET_KEY');
  });

  test('only an admin gives a password to another owner, also inside a collection or by an undo', async () => {
    const boSystems = { addCollection: { to: at('users/bo'), type: 'system' } };
    const spare = { addCollection: { to: at('users/ada'), type: 'system', name: 'spare' } };
    const api = await open([...withPassword, boSystems, spare], { secretKey });
    const [writer, admin] = [await caller(api, 'write'), await caller(api, 'admin')];
    const move = (item, to) => ({ moveItem: { item: at(item), to: at(to) } });
    for (const step of [
      move(LAPTOP, 'users/bo/systems'),
      move('users/ada/systems', 'users/cy'),
      move('users/ada/systems', ''),
    ])
      await expect(writer.apply([step])).rejects.toMatchObject(forbidden);
    await writer.apply([move(LAPTOP, 'users/ada/spare')]);

    const log = historyOf(writer);
    const cleared = await log.write(set('users/ada/spare/laptop', 'system', { password: null }));
    const away = await log.write(move('users/ada/spare', 'users/bo'));
    await expect(log.undo(cleared)).rejects.toMatchObject(forbidden);
    await log.undo(away);
    await log.undo(cleared);
    const removed = await log.write(remove('users/ada/spare', 'laptop'));
    await log.write(move('users/ada/spare', 'users/bo'));
    await expect(log.undo(removed)).rejects.toMatchObject(forbidden);
    await historyOf(admin).undo(removed);
    expect(await passwordAt(await caller(api, 'read', 'bo'), 'users/bo/spare/laptop')).toBe(PASSWORD);
    await admin.apply([move('users/bo/spare', 'users/cy')]);
  });

  test('no import sets a password or a subject, or clears one', async () => {
    const api = await open([...withPassword, set('users/ada', 'user', { subject: 'idp|42', externalId: 'a' })], {
      secretKey,
    });
    await api.importFile('user eve\n  subject idp|1\n  system s\n    password hunter3\n    os BSD\n');
    await api.importFile('Name,Subject,E-mail\nFay,idp|2,fay@example.org\n');
    await expect(
      api.importFile('Name,Sub\nGil,idp|3\n', { columns: [{ column: 'Sub', field: 'subject' }] }),
    ).rejects.toThrow('no field');
    await api.importFile((await api.export('ARCHIVE', at('users/ada'))).replace('Quill', 'Other'));
    const { users } = await api.ask('{ users { nodes { name surname subject systems { password } } } }');
    expect(users.nodes.filter(({ subject }) => subject)).toEqual([
      { name: 'ada', surname: 'Other', subject: 'idp|42', systems: [{ password: PASSWORD }] },
    ]);
    expect(await passwordAt(api, 'users/eve/systems/s')).toBeNull();
  });

  test('a subject is unique', async () => {
    const api = await open([
      { createUser: { name: 'ada', subject: 'one' } },
      { createUser: { name: 'bo', subject: 'ONE' } },
    ]);
    for (const step of [{ createUser: { name: 'cy', subject: 'one' } }, set('users/bo', 'user', { subject: 'one' })])
      await expect(api.apply([step])).rejects.toMatchObject({ code: 'NAME_TAKEN', field: 'subject' });
    await api.apply([set('users/ada', 'user', { subject: null }), set('users/bo', 'user', { subject: 'one' })]);
    expect(await api.userNames({ where: { subject: { eq: 'one' } } })).toEqual(['bo']);
  });
});

test('without a key, setting a password is refused with a message that says how to set one', async () => {
  const api = await openOn('memory');
  await expect(api.apply(withPassword)).rejects.toThrow(/ROLEBOOK_SECRET_KEY.*openssl rand/);
});

test('a key of the wrong length is refused, and not shown', async () => {
  const error = await openOn('memory', { secretKey: 'too-short' }).catch((thrown) => thrown);
  expect(error.message).toContain('32 bytes');
  expect(error.message).not.toContain('too-short');
});

test('no filter has a password', async () => {
  const api = await openOn('memory');
  await expect(api.ask('{ systems(where: { password: { eq: "x" } }) { totalCount } }')).rejects.toMatchObject({
    code: 'GRAPHQL_VALIDATION_FAILED',
  });
  const system = api.directory.catalog.named('system');
  await expect(api.directory.lists.all(system, { where: { password: { eq: 'x' } } })).rejects.toThrow('secret');
});
