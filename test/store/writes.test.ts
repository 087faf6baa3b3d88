import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { field } from '../../src/model/own-types/define.js';
import { listingOf } from '../../src/model/query/listing.js';
import { SqliteConnection } from '../../src/store/sqlite/connection.js';
import { withBadge } from '../support/badges.js';
import { card, company, numbered } from '../support/people.js';
import { onEveryStore, open as openStore } from '../support/stores.js';

/** Starts an import that has written people, and then waits for the rest of its file. */
async function importUnderWay({ directory }) {
  const file = new PassThrough();
  const onWarning = vi.fn();
  const done = directory.importFile(file, { onWarning });
  file.write(
    ['First', ...numbered(300, 'Early ')].map((name) => card(`FN:${name}`)).join('') + card('FN:Odd', 'EMAIL:odd'),
  );
  // The reader looks ahead, so it needs more before it hands on the first cards.
  for (const name of numbered(20, 'Filler ')) file.write(card(`FN:${name}`, `NOTE:${'x'.repeat(100_000)}`));
  await vi.waitFor(() => expect(onWarning).toHaveBeenCalled(), 60_000);
  return { file, done };
}

onEveryStore((open) => {
  test('during a long write, reads see none of it, and a write that waits too long can be retried', async () => {
    const api = await open(company, { writeWaitMilliseconds: 100 });
    const { file, done } = await importUnderWay(api);
    expect(await api.userNames()).toEqual(['ada', 'bo', 'cy']);
    await expect(api.createUser({ name: 'di' })).rejects.toMatchObject({
      code: 'STORE_BUSY',
      message: expect.stringContaining('Try again'),
    });
    file.end();
    await done;
    expect(await api.item('users/di')).toBeNull();
    await api.createUser({ name: 'di' });
    expect((await api.users()).totalCount).toBe(326);
  });

  test('of writes that arrive together, each succeeds or fails alone, and is there when it is answered', async () => {
    const { directory } = await open();
    const names = ['a', 'b', 'a', 'c', 'b', 'd'];
    const outcomes = await Promise.all(
      names.map((name, at) =>
        directory.apply([{ createUser: { name: `with ${at}` } }, { createUser: { name } }]).then(
          async () => (await directory.items.user(name)).name,
          async ({ code }) => [code, (await directory.items.user(name)).name, await directory.items.user(`with ${at}`)],
        ),
      ),
    );
    expect(outcomes.filter((outcome) => typeof outcome === 'string').sort()).toEqual(['a', 'b', 'c', 'd']);
    expect(outcomes.filter(Array.isArray).sort()).toEqual([
      ['NAME_TAKEN', 'a', undefined],
      ['NAME_TAKEN', 'b', undefined],
    ]);
    expect((await directory.history.changes({})).changes).toHaveLength(8);
  });

  test('a write that breaks off leaves nothing', async () => {
    const api = await open(company);
    const before = await api.export('BACKUP');
    const { file, done } = await importUnderWay(api);
    file.destroy(new Error('The line went dead.'));
    await expect(done).rejects.toThrow('The line went dead.');
    expect(await api.export('BACKUP')).toBe(before);
    expect(await api.userNames({ search: 'first' })).toEqual([]);
  });
});

test('writes that arrive together share one commit, and if that fails each tries alone', async () => {
  const { directory, userNames } = await openStore('sqlite');
  const commit = vi.spyOn(SqliteConnection.prototype, 'commit');
  // A slow machine would otherwise end the group early.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  const create = (...names) => Promise.allSettled(names.map((name) => directory.run('createUser', { name })));
  await create('a', 'b', 'c');
  const commits = commit.mock.calls.length;
  const fail = () => {
    throw new Error('sector 7');
  };
  commit.mockImplementationOnce(fail).mockImplementationOnce(fail);
  const outcomes = await create('d', 'e', 'f');
  for (const mock of [commit, clock]) mock.mockRestore();
  expect(commits).toBe(1);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
  expect(await userNames()).toEqual(['a', 'b', 'c', 'e', 'f']);
});

test.each([
  ['insert', (writer, row) => writer.insert([{ ...row, item: { ...row.item, key: 900, name: 'lost' } }])],
  ['update', (writer, row) => writer.update(row)],
  ['update that cannot be packed', (writer, row) => writer.update({ ...row, item: { ...row.item, version: 1n } })],
  ['remove', (writer, { item }) => writer.remove([item.key])],
  ['appendLog', (writer, { item }) => writer.appendLog({ keys: [item.key], text: 'lost' })],
  ['setSetting', (writer) => writer.setSetting('lost', 'lost')],
  ['nextKey', (writer) => writer.nextKey()],
])('a write that fails after its %s leaves nothing in the commit that it shares', async (_, act) => {
  const { directory, repository, userNames, db } = await openStore('sqlite');
  const { item } = await directory.run('createUser', { name: 'first' });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  const outcomes = await Promise.allSettled([
    directory.run('createUser', { name: 'before' }),
    repository.write(async (writer) => {
      await act(writer, { item, listing: { ...listingOf(directory.catalog, item), words: ' first lost' } });
      throw new Error('sector 7');
    }),
    directory.run('createUser', { name: 'after' }),
  ]);
  clock.mockRestore();
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  for (const name of ['first', 'before', 'after']) expect(await userNames({ search: name })).toEqual([name]);
  expect(await repository.log({ limit: 10 })).toHaveLength(3);
  expect(readFileSync(`${db}-wal`, 'latin1').match(/lost/g)).toBeNull();
  await directory.run('createUser', { name: 'last' });
  expect((await userNames()).sort()).toEqual(['after', 'before', 'first', 'last']);
});

test('a second opener of a file starts and reads during a write, waits its turn, and sees the result', async () => {
  const importer = await openStore('sqlite');
  const { file, done } = await importUnderWay(importer);
  const [hasty, patient] = [await openStore(importer.db, { writeWaitMilliseconds: 100 }), await openStore(importer.db)];
  await expect(hasty.createUser({ name: 'di' })).rejects.toMatchObject({ code: 'STORE_BUSY' });
  const waiting = patient.createUser({ name: 'ed' });
  expect(await patient.userNames()).toEqual([]);
  file.end();
  await Promise.all([done, waiting]);
  expect(await hasty.userNames({ search: 'first' })).toEqual(['First']);
  expect(await importer.userNames({ last: 1 })).toEqual(['ed']);
});

test('a field that a later catalog indexes is indexed for old roles too, also by a process that does not know of it', async () => {
  const withBadges = (indexed) => withBadge({ fields: { serial: field.text('Its number.', { indexed }) } });
  const old = await openStore('sqlite', withBadges(false));
  const add = (name) => old.createUser({ name, badges: [{ name: 'b', serial: 'XK7' }] });
  await add('before');
  const current = await openStore(old.db, withBadges(true));
  await add('after');
  const { users } = await current.ask(
    '{ users(where: { badges: { some: { serial: { eq: "XK7" } } } }) { nodes { name } } }',
  );
  expect(users.nodes).toEqual([{ name: 'before' }, { name: 'after' }]);
});
