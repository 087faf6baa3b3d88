import { describe, expect, test } from 'vitest';
import { field } from '../../src/model/own-types/define.js';
import { withBadge } from '../support/badges.js';
import { at, link } from '../support/client.js';
import { card } from '../support/people.js';
import { open, STORES } from '../support/stores.js';

const B = 'users/ada/badges/b';
const adaWith = (fields) => ({ name: 'ada', badges: [{ name: 'b', ...fields }] });
const removal = { collection: at('users/ada/badges'), name: 'b' };
const backupOf = async ({ directory }) => {
  let text = '';
  for await (const piece of directory.exportFile({ format: 'backup' })) text += piece;
  return text;
};
/** The fields of a user's badges, which must be the same in the user's copies and in the roles themselves. */
async function badgesOf(api, fields, name = 'ada') {
  const { user, badges } = await api.ask(
    `{ user(name: "${name}") { badges { ${fields} } } badges { nodes { ${fields} } } }`,
  );
  expect(user.badges).toEqual(badges.nodes);
  return user.badges;
}

describe.each(STORES.filter((store) => store !== 'memory'))('%s', (store) => {
  test('a type is added to a store in use, and a process that lacks it stops writing once it holds one', async () => {
    const plain = await open(store);
    await plain.createUser({ name: 'ada', emails: [{ address: 'ada@example.org' }] });
    const aware = await open(plain.db, withBadge());
    expect(await badgesOf(aware, 'serial')).toEqual([]);
    await plain.createUser({ name: 'bo' });
    await aware.addRole({ to: at('users/ada'), collection: 'badge', role: { badge: { name: 'b', serial: '7' } } });

    const refusal = {
      code: 'STORE_UNAVAILABLE',
      message: expect.stringMatching(/"badge", which is not defined.*--config/),
    };
    await expect(plain.removeRole(removal)).rejects.toMatchObject(refusal);
    await expect(plain.item(B)).rejects.toMatchObject(refusal);
    await expect(plain.export('VCARD')).rejects.toMatchObject(refusal);
    expect(await plain.userNames()).toEqual(['ada', 'bo']);
    await expect(open(plain.db)).rejects.toThrow(`items of the role type "badge", such as ${B}, which is not defined`);
    expect(await backupOf(plain)).toBe(await backupOf(aware));
    expect(await badgesOf(aware, 'serial')).toEqual([{ serial: '7' }]);
  });

  test('a type can go once its items have, though the log still holds them', async () => {
    const aware = await open(store, withBadge());
    await aware.createUser(adaWith({ serial: '7' }));
    const { transaction } = await aware.directory.run('removeRole', removal);
    const renamed = withBadge({ collection: { type: 'wallet', name: 'passes' } });
    await expect(open(aware.db, renamed)).rejects.toThrow('the name "badges". Keep those');
    await expect(open(aware.db)).rejects.toThrow('such as users/ada/badges, which');
    await aware.removeCollection({ collection: at('users/ada/badges') });

    const plain = await open(aware.db);
    await plain.createUser({ name: 'bo' });
    const { changes } = await plain.ask('{ changes { nodes { type fields { before } } } }');
    expect(changes.nodes).toContainEqual({ type: 'badge', fields: [{ before: ['7'] }] });
    await expect(plain.directory.undo(transaction)).rejects.toThrow(/^Cannot restore an item of the type "badge"/);
    const restored = await open('memory');
    await restored.importFile(await backupOf(plain));
    expect(await backupOf(restored)).toBe(await backupOf(plain));
  });

  test('a new version derives the stored roles again, with the copies, filters and search words', async () => {
    const version = (number, options) =>
      withBadge({
        version: number,
        fields: { serial: field.text('Its number.', options), label: field.derived('On it.', { indexed: true }) },
        derive: ({ given, user }) => ({ label: `${user.fullName} ${given.serial} v${number}` }),
      });
    const first = await open(store, version(1));
    await first.createUser(adaWith({ serial: 'XK7' }));
    await first.createUser({ name: 'bo' });
    await first.addRole({ to: at('users/bo'), collection: 'badge', role: link(B) });
    const before = await backupOf(first);

    const second = await open(first.db, version(2));
    for (const name of ['ada', 'bo']) expect(await badgesOf(second, 'label', name)).toEqual([{ label: 'Ada XK7 v2' }]);
    const where = '{ badges: { some: { label: { eq: "Ada XK7 v2" } } } }';
    expect(await second.ask(`{ users(where: ${where}) { totalCount } }`)).toEqual({ users: { totalCount: 2 } });
    await expect(first.createUser({ name: 'cy' })).rejects.toThrow('Another process has changed the role type "badge"');
    await expect(open(first.db, version(1))).rejects.toThrow('it has version 2 of the role type "badge"');

    expect(await second.userNames({ search: 'xk' })).toEqual([]);
    expect(await (await open(first.db, version(2, { search: 'words' }))).userNames({ search: 'xk' })).toEqual([
      'ada',
      'bo',
    ]);
    expect(await (await open(first.db, version(2))).userNames({ search: 'xk' })).toEqual([]);
    expect(await backupOf(second)).toBe(before);
  });

  test('a definition that does not fit the stored roles is refused, and changes nothing', async () => {
    const first = await open(store, withBadge());
    await first.createUser({ name: 'bo', badges: [{ name: 'blank' }] });
    await first.createUser(adaWith({ serial: '7' }));
    const derive = ({ given }) => (given.serial ? expect.fail('Broken.') : { serial: 'none' });
    for (const [changes, cause] of [
      [{ fields: { serial: field.list('Its numbers.') } }, 'give a list'],
      [{ fields: { serial: field.derived('Its number.') }, derive: () => ({}) }, 'no such field to set'],
      [{ version: 2, derive }, 'Broken'],
    ])
      await expect(open(first.db, withBadge(changes))).rejects.toThrow(new RegExp(`not fit ${B}.*${cause}`));
    await first.createUser({ name: 'cy' });
    expect((await first.ask('{ badges { nodes { serial } } }')).badges.nodes).toEqual([
      { serial: null },
      { serial: '7' },
    ]);
  });
});

test('the values of a field that is dropped, or checked more strictly, outlast an update, an undo and a restore', async () => {
  const wide = withBadge({ fields: { serial: field.text('Its number.'), doors: field.list('What it opens.') } });
  const check = () => expect.fail('No.');
  const narrow = withBadge({
    fields: { serial: field.text('Its number.', { check }), owner: field.text('Who pays.', { required: true }) },
  });
  const first = await open('sqlite', wide);
  await first.createUser(adaWith({ serial: '7', doors: ['front'] }));
  const set = { badge: { serial: '8', doors: ['back'] } };
  const updated = await first.directory.run('updateRole', { role: at(B), set });

  const second = await open(first.db, narrow);
  await second.updateRole({ role: at(B), set: { badge: { description: 'Blue.' } } });
  await second.directory.undo((await second.directory.run('removeRole', removal)).transaction);
  await second.directory.undo(updated.transaction);
  const restored = await open('sqlite', narrow);
  await restored.importFile(await backupOf(second));
  expect(await badgesOf(await open(restored.db, wide), 'serial doors description')).toEqual([
    { serial: '7', doors: ['front'], description: 'Blue.' },
  ]);
});

test("a type is refused while a user's collection of another type has its name", async () => {
  const plain = await open('sqlite');
  await plain.createUser({ name: 'ada' });
  const aware = await open(plain.db, withBadge());
  const roles = [{ email: { address: 'a@example.org' } }];
  await plain.addCollection({ to: at('users/ada'), type: 'email', name: 'badges', roles });
  await expect(open(plain.db, withBadge())).rejects.toThrow('users/ada/badges is a mailgroup collection');
  await aware.updateRole({ role: at('users/ada'), set: { user: { surname: 'Quill' } } });
  expect(await badgesOf(aware, 'serial')).toEqual([]);
});

test('a backup that holds a type which is not defined restores nothing', async () => {
  const [aware, plain] = [await open('memory', withBadge()), await open('memory')];
  await aware.createUser(adaWith({}));
  await expect(plain.importFile(await backupOf(aware))).rejects.toThrow(/"wallet", which is not defined.*--config/);
  expect(await plain.userNames()).toEqual([]);
});

test.each(['vcard', 'csv', 'ldif', 'archive'])(
  '%s says that it leaves own roles out, and withdraws none',
  async (format) => {
    const api = await open('memory', withBadge());
    await api.createUser({ ...adaWith({ serial: '7' }), emails: [{ name: 'work', address: 'ada@example.org' }] });
    const warnings = [];
    let text = '';
    for await (const piece of api.directory.exportFile({ format, onWarning: (message) => warnings.push(message) }))
      text += piece;
    expect(warnings).toEqual([expect.stringContaining('roles of the type badge')]);
    for (const address of ['ada@example.org', 'quill@example.org'])
      expect(await api.importFile(text.replaceAll('ada@example.org', address))).toMatchObject({ created: 0 });
    expect(await api.userNames({ search: 'quill' })).toEqual(['ada']);
    expect(await badgesOf(api, 'serial')).toEqual([{ serial: '7' }]);
  },
);

test('an own role does not make a person without a key or an address someone else to an import', async () => {
  const api = await open('memory', withBadge());
  await api.createUser({ ...adaWith({}), fullName: 'ada' });
  expect(await api.importFile(card('FN:ada'))).toMatchObject({ created: 0 });
});
