import { createReadStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { defineRoleType, field, openDirectory, RolebookError } from '../../src/index.js';
import { openRepository } from '../../src/store/open-repository.js';
import { at, link } from '../support/client.js';
import { all, namesIn, openWithAda } from '../support/library.js';
import { STORES, temporaryFolder } from '../support/stores.js';

const ADA = at('users/ada');
const CARD = 'BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Bo Reed\r\nEMAIL:bo@example.org\r\nEND:VCARD\r\n';
const people = (count) => ({ steps: Array.from({ length: count }, (_, n) => ({ createUser: { name: `p${n}` } })) });

describe.each(STORES)('%s', (store) => {
  test('a result is plain data, with given and derived values and no secret', async () => {
    const directory = await openWithAda(store);
    const user = await directory.getUser('ada');
    expect(JSON.parse(JSON.stringify(user))).toStrictEqual(user);
    expect(user).toMatchObject({ type: 'user', path: ['users', 'ada'], fullName: 'Ada Quill', isMale: false });
    expect(user.age).toBeGreaterThan(40);
    expect(user.emails[1]).toMatchObject({
      formatted: 'Ada Quill <ada@example.org>',
      attributes: [{ key: 'desk', values: ['7'] }],
      location: { city: 'Delft', country: 'Netherlands', faxes: [] },
    });
    expect(user.systems).toStrictEqual([
      {
        id: expect.any(String),
        type: 'system',
        name: 'laptop',
        path: ['users', 'ada', 'systems', 'laptop'],
        hostname: 'localhost',
        hasPassword: true,
        attributes: [],
        explicit: ['password'],
        version: 1,
        createdAt: user.createdAt,
        updatedAt: user.createdAt,
      },
    ]);
    expect(await directory.getSecret({ id: user.systems[0].id }, 'password')).toBe('correct horse');

    const before = structuredClone(user);
    user.locations[0].phones.push('changed');
    user.emails[1].attributes[0].values.push('changed');
    expect(await directory.get({ id: user.id })).toEqual(before);
  });

  test('each write returns what its mutation does', async () => {
    const directory = await openWithAda(store);
    const transaction = expect.any(String);
    expect(await directory.addCollection({ type: 'users', name: 'team', roles: [link('users/ada')] })).toMatchObject({
      collection: { type: 'people', itemType: 'user', path: ['team'] },
      transaction,
    });
    const crew = await directory.updateCollection({ collection: at('team'), name: 'crew' });
    expect(crew.collection).toMatchObject({ name: 'crew', version: 2 });
    const role = { email: { name: 'home', address: 'a@example.org' } };
    const added = await directory.addRole({ to: ADA, collection: 'email', role });
    expect(added).toMatchObject({ role: { username: 'a' }, replaced: true, transaction });
    const ref = { id: added.role.id };
    const patch = { role: ref, set: { email: { phrase: 'A.' } } };
    expect((await directory.updateRole(patch)).role.formatted).toBe('"A." <a@example.org>');
    expect(await directory.updateRole(patch)).not.toHaveProperty('transaction');
    const collection = at('users/ada/emails');
    expect((await directory.renameRole({ collection, name: 'home', newName: 'old' })).role.name).toBe('old');
    const { items } = await directory.apply({
      steps: [{ addCollection: { type: 'emails', name: 'list' } }, { removeRole: { collection, name: 'none' } }],
    });
    expect(items).toMatchObject([{ name: 'list' }, undefined]);
    expect((await directory.moveItem({ item: ref, to: at('list') })).item.path).toEqual(['list', 'old']);
    expect(await namesIn(directory.listCollections(at('')))).toEqual(['users', 'crew', 'list']);
    expect((await directory.removeCollection({ collection: at('list') })).collection.path).toEqual(['list']);
    expect(await directory.removeCollection({ collection: at('list') })).toStrictEqual({});

    const removed = await directory.removeRole({ collection: at('users'), name: 'ada' });
    expect(removed.role.emails).toMatchObject([{ attributes: [{ key: 'desk' }], location: { city: 'Delft' } }]);
    expect(await directory.get(ADA)).toBeUndefined();
    expect(await directory.undo({ transaction: removed.transaction })).toEqual({ transaction });
    expect(await directory.eraseUser({ user: ADA })).toEqual({ erasedId: removed.role.id });
  });

  test('find takes a name, a filter or a function', async () => {
    const { find, findAll } = await openWithAda(store);
    const matches = [
      ' work ',
      { email: { domain: { eq: 'example.org' } } },
      (email) => email.domain === 'example.org',
      async (email, collection) => collection.name === 'emails' && email.attributes.length > 0,
    ];
    for (const match of matches) {
      expect((await find(ADA, 'emails', match)).address).toBe('ada@example.org');
      expect((await find(at('users/ada/emails'), null, match)).name).toBe('work');
      expect(await namesIn(findAll(ADA, null, match))).toEqual(['work']);
      expect(await find(ADA, 'systems', match)).toBeUndefined();
      expect(await find(ADA, 'nowhere', match)).toBeUndefined();
      expect(await find(at('users/nobody'), 'emails', match)).toBeUndefined();
    }
    expect((await all(findAll(ADA, null, 'home'))).map(({ type }) => type)).toEqual(['email', 'location']);
    expect(await namesIn(findAll(ADA, 'emails', '\0'))).toEqual([]);
  });

  test('findAll and list go through many pages, and a reader may write meanwhile', async () => {
    const directory = await openWithAda(store);
    await directory.apply(people(210));
    expect(await namesIn(directory.list('users', { orderBy: 'NAME' }))).toHaveLength(211);
    expect(await namesIn(directory.list('users', { search: 'delft' }))).toEqual(['ada']);
    expect(await namesIn(directory.list('emails', { where: { domain: { startsWith: 'home' } } }))).toEqual(['home']);
    let seen = 0;
    for await (const { id } of directory.findAll(at(''), 'users', { name: { startsWith: 'p' } }))
      if (++seen % 50 === 0) await directory.removeRole({ collection: at('users'), id });
    expect(seen).toBe(210);
  });

  test('close waits for a write, ends an export that was left half read, and refuses what follows', async () => {
    const directory = await openWithAda(store);
    const pieces = directory.exportFile({ format: 'BACKUP' })[Symbol.asyncIterator]();
    await pieces.next();
    const writing = directory.createUser({ name: 'bo' });
    await Promise.all([directory.close(), directory.close()]);
    expect((await writing).user.path).toEqual(['users', 'bo']);
    for (const call of [
      () => pieces.next(),
      () => directory.get(ADA),
      () => directory.createUser({ name: 'cy' }),
      () => directory.find(ADA, 'emails', () => true),
      () => all(directory.list('users')),
    ])
      await expect(call()).rejects.toMatchObject({
        code: 'STORE_UNAVAILABLE',
        message: expect.stringContaining('is closed'),
      });
  });
});

test('find stops at the first match, and reads no further page', async () => {
  const db = await openRepository('memory');
  const directory = await openWithAda('memory', { db });
  await directory.apply(people(250));
  const [list, match] = [vi.spyOn(db, 'list'), vi.fn(({ name }) => name === 'p1')];
  expect((await directory.find(at(''), 'users', match)).name).toBe('p1');
  expect(match).toHaveBeenCalledTimes(3);
  expect(list.mock.calls.map(([{ limit }]) => limit)).toEqual([101]);
});

test("a function's error reaches the caller as it is", async () => {
  const fault = new Error('mine');
  await expect((await openWithAda()).find(ADA, 'emails', () => Promise.reject(fault))).rejects.toBe(fault);
});

test.each([
  [undefined, ['ada', 'p0', 'p1', 'p2']],
  [{ name: { startsWith: 'p' } }, ['p0', 'p1', 'p2']],
  [({ name }) => name !== 'p1', ['ada', 'p0', 'p2']],
  ['p2', ['p2']],
  [() => false, [undefined]],
])('findRandom picks each match of %o, and nothing else', async (match, expected) => {
  const directory = await openWithAda();
  await directory.apply(people(3));
  const picks = await Promise.all(Array.from({ length: 150 }, () => directory.findRandom(at(''), 'users', match)));
  expect(new Set(picks.map((role) => role?.name))).toEqual(new Set(expected));
});

test('a refusal is a RolebookError with the code of the mutation', async () => {
  const directory = await openWithAda();
  await expect(directory.createUser({ name: 'ada' })).rejects.toBeInstanceOf(RolebookError);
  const steps = [{ createUser: { name: 'bo' } }, { createUser: { name: 'cy', emails: [{ address: 'no' }] } }];
  await expect(directory.apply({ steps })).rejects.toMatchObject({
    code: 'INVALID_ROLE',
    details: { field: 'address', step: 1 },
  });
  expect(await directory.getUser('bo')).toBeUndefined();
});

test('files come in as text or as a stream, and go out in pieces', async () => {
  const directory = await openWithAda();
  const file = join(temporaryFolder(), 'bo.vcf');
  writeFileSync(file, CARD);
  const counts = {
    created: 1,
    updated: 0,
    unchanged: 0,
    skipped: 0,
    missing: 0,
    people: [expect.objectContaining({ name: 'Bo Reed', outcome: 'CREATED' })],
    warnings: [],
    columns: [],
  };
  expect(await directory.importFile({ content: { text: CARD }, dryRun: true })).toStrictEqual(counts);
  const report = await directory.importFile({ content: { stream: createReadStream(file) }, group: 'new' });
  expect(report).toStrictEqual({ ...counts, transaction: expect.any(String) });

  const group = await all(directory.exportFile({ format: 'VCARD', under: at('new'), vcardVersion: '3.0' }));
  expect(group.join('')).toMatch(/^BEGIN:VCARD\r\nVERSION:3.0\r\n(?!.*Quill).*bo@example.org/s);
  const onWarning = vi.fn();
  expect((await all(directory.exportFile({ format: 'LDIF', baseDn: 'dc=test', onWarning }))).join('')).toMatch(
    'dc=test',
  );
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('leaves out'));

  const copy = await openDirectory({ db: 'memory' });
  const backup = Readable.from(directory.exportFile({ format: 'BACKUP' }), { objectMode: false });
  await copy.importFile({ content: { stream: backup }, format: 'BACKUP' });
  expect(await all(copy.list('users'))).toEqual(await all(directory.list('users')));
  const missing = createReadStream(`${file}.missing`);
  await expect(copy.importFile({ content: { stream: missing } })).rejects.toMatchObject({ code: 'ENOENT' });
  await copy.close();
});

test('own role types are added to the built-in ones', async () => {
  const badge = defineRoleType({
    type: 'badge',
    description: 'Opens doors.',
    collection: { type: 'lanyard', name: 'badges' },
    fields: {
      code: field.text('Printed on it.'),
      doors: field.list('What it opens.'),
      site: field.derived('From the code.'),
    },
    derive: ({ given }) => ({ site: given.code?.slice(0, 3) }),
  });
  const directory = await openWithAda('memory', { roleTypes: [badge] });
  await directory.addRole({ to: ADA, collection: 'badge', role: { badge: { name: 'main', code: 'DFT-7' } } });
  expect((await directory.getUser('ada')).badges).toMatchObject([{ site: 'DFT', doors: [] }]);
  expect(await namesIn(directory.list('badges', { where: { site: { eq: 'DFT' } } }))).toEqual(['main']);
});
