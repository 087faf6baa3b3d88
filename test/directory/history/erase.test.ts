import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { at, link } from '../../support/client.js';
import { historyOf, lineOf, remove, rename, set } from '../../support/history.js';
import { card, company } from '../../support/people.js';
import { onEveryStore, open as openOn } from '../../support/stores.js';

// Every text that belongs to the person to be erased holds "xq".
const TRACE = /xq/i;

/** Gives the person a past: imported, edited by themselves and others, with roles that came and went. */
async function withPast(api) {
  const log = historyOf(api);
  const file = card(
    'UID:xq-1',
    'FN:Xqa Xqb',
    'EMAIL:xq@example.org',
    'NOTE:xq note',
    'X-DESK:xq desk',
    'CATEGORIES:engineering',
  );
  const imported = await log.import(file + card('FN:Di Marsh'));
  const { id, name } = (await api.ask('{ users(search: "xqa") { nodes { id name } } }')).users.nodes[0];
  await log.write(rename('users', name, 'xq'), set('users/xq', 'user', { surname: 'Xqc', subject: 'xq-sub' }));
  await log.write({ addRole: { to: at('announce'), role: { email: { name: 'xq-list', address: 'xq@example.net' } } } });
  await log.write({ moveItem: { item: at('announce/xq-list'), to: at('users/xq/emails') } });
  await log.write({ addRole: { to: at('announce'), role: link('users/xq/emails/xq-list') } });
  await log.write({
    addRole: { to: at('users/xq/emails'), role: { email: { name: 'desk', address: 'desk@example.org' } } },
  });
  await log.write({ moveItem: { item: at('users/xq/emails/desk'), to: at('users/bo/emails') } });
  await log.write(remove('users/xq/emails', 'xq-list'));
  const admin = api.as(await api.directory.tokens.create({ name: 'admin', scope: 'admin' }));
  const own = api.as(await api.directory.tokens.create({ name: 'xq-laptop', scope: 'admin', user: 'xq' }));
  await historyOf(own).write(set('users/bo', 'user', { titles: 'MSc' }));
  expect(await admin.export('BACKUP')).toMatch(TRACE);
  return { id, imported, admin, own, log: historyOf(admin) };
}

/** Without the parts that are random. */
const textsOf = (backup) => backup.replace(/"(?:[\w-]{22}|[0-9a-f]{12}\w+)"/g, '');

onEveryStore((open) => {
  test.each(['present', 'removed before', 'erased by themselves'])(
    'a user who is %s leaves only a marker',
    async (state) => {
      const api = await open(company);
      const { id, imported, admin, own, log } = await withPast(api);
      const removal = state === 'removed before' && (await log.write(remove('users', 'xq')));
      const after = await log.end();
      expect(await (state === 'erased by themselves' ? historyOf(own) : log).erase({ id })).toBe(id);

      expect((await log.changes({ after })).at(-1)).toMatchObject({
        kind: 'REMOVED',
        itemId: id,
        type: 'user',
        path: [],
        fields: [],
      });
      expect(textsOf(await admin.export('BACKUP'))).not.toMatch(TRACE);
      expect(await admin.userNames({ search: 'xq' })).toEqual([]);
      expect(await api.directory.tokens.list()).toMatchObject([{ name: 'admin' }]);
      const rest = await log.changes();
      expect(rest.map(lineOf)).toContain('ADDED users/Di Marsh');
      const desk = await admin.item('users/bo/emails/desk');
      expect(rest.filter(({ itemId }) => itemId === desk.id).map(lineOf)).toEqual(['ADDED ', 'MOVED ']);

      for (const transaction of [removal, rest.at(-1).transaction].filter(Boolean))
        await expect(log.undo(transaction)).rejects.toThrow('erased');
      await log.undo(await log.undo(imported));
      expect(await admin.userNames()).toEqual(['ada', 'bo', 'cy', 'Di Marsh']);
      expect(await log.erase({ id })).toBe(id);
    },
  );

  test('a log with an erasure restores, and cursors from before it go on', async () => {
    const api = await open(company);
    const { id, admin, log } = await withPast(api);
    const { cursor } = (await log.changes({ under: { id } }))[1];
    await log.erase(at('users/xq'));
    expect((await log.changes({ after: cursor })).at(-1).itemId).toBe(id);
    const restored = await open();
    await restored.importFile(await admin.export('BACKUP'));
    expect(await restored.directory.items.user('xq')).toBeUndefined();
  });

  test('a reader of one group learns that an erased member has gone', async () => {
    const api = await open(company);
    const log = historyOf(api);
    const [after, { id }] = [await log.end(), await api.item('users/bo')];
    await log.erase({ id });
    expect(await log.changes({ after, under: at('engineering') })).toMatchObject([
      { kind: 'UNLINKED', path: ['engineering'], fields: [{ field: 'link', before: [id] }] },
    ]);
  });

  test('a role that was theirs and was removed elsewhere goes too, and a paused follower gets none of it', async () => {
    const api = await open(company);
    const log = historyOf(api);
    const follower = await api.directory.history.follow({ after: (await log.changes())[0].cursor });
    await follower.next();
    await log.write(
      { moveItem: { item: at('users/ada/emails/home'), to: at('announce') } },
      remove('announce', 'home'),
    );
    await log.erase(at('users/ada'));
    expect(await api.export('BACKUP')).not.toContain('ada@example.net');
    await setTimeout(250);
    expect((await follower.next()).value.change.path).toEqual(['users', 'bo']);
    await follower.return();
  });

  test('the tokens of a user whose removal was pruned are still revoked', async () => {
    const { directory } = await open(company);
    await directory.tokens.create({ name: 'laptop', scope: 'read', user: 'ada' });
    const [{ id }] = (await directory.apply([remove('users', 'ada')])).items;
    await directory.pruneHistory(Date.now() + 1);
    await directory.eraseUser({ id });
    expect(await directory.tokens.list()).toEqual([]);
  });

  test('only a user can be erased', async () => {
    const log = historyOf(await open(company));
    await expect(log.erase(at('users/ada/emails/work'))).rejects.toMatchObject({ code: 'WRONG_ROLE_TYPE' });
    for (const ref of [at('users/nobody'), { id: 'nonsense' }])
      await expect(log.erase(ref)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });
});

test("SQLite's files no longer hold the erased texts, though reads went on meanwhile", async () => {
  const api = await openOn('sqlite');
  await api.apply(company);
  const { id } = await withPast(api);
  const traces = () =>
    ['', '-wal'].flatMap(
      (suffix) => readFileSync(api.db + suffix, 'latin1').match(/xq[abc]\b|xq[ @-][a-z]{4}/gi) ?? [],
    );
  expect(traces()).not.toEqual([]);
  // Reads that never wait for the event loop hold a view of the file nearly all the time.
  const read = async () => {
    for (let round = 0; round < 5000; round++) await api.directory.items.user('bo');
  };
  // On a slow machine the erasure would pause, and let them finish first.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  await Promise.all([api.directory.eraseUser({ id }), read(), read()]);
  clock.mockRestore();
  expect(traces()).toEqual([]);
});
