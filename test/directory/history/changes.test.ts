import { expect, test, vi } from 'vitest';
import { at, link } from '../../support/client.js';
import { historyOf, lineOf, remove, rename, set } from '../../support/history.js';
import { card, company, numbered, usersNamed } from '../../support/people.js';
import { onEveryStore } from '../../support/stores.js';

const field = (name, before, after) => ({ field: name, before, after });

onEveryStore((open) => {
  test('a write records who changed which given fields of which item, and when', async () => {
    const api = await open();
    const log = historyOf(api.as(await api.directory.tokens.create({ name: 'sync', scope: 'write' })));
    const started = Date.now();
    const emails = [{ name: 'work', address: 'ada@example.org' }];
    const transaction = await log.write({ createUser: { name: 'ada', surname: 'Quill', emails } });
    const changes = await log.changes();
    expect(changes).toMatchObject([
      { kind: 'ADDED', type: 'user', path: ['users', 'ada'], fields: [field('surname', null, ['Quill'])] },
      { kind: 'ADDED', type: 'mailgroup', path: ['users', 'ada', 'emails'], fields: [] },
      { kind: 'ADDED', type: 'email', fields: [field('address', null, ['ada@example.org'])] },
    ]);
    for (const change of changes) {
      expect(change).toMatchObject({ transaction, actor: 'sync', item: { id: change.itemId } });
      expect(Date.parse(change.at)).toBeGreaterThanOrEqual(started);
    }
  });

  test('each kind of write has its kind of change', async () => {
    const api = await open(company);
    const log = historyOf(api);
    const during = (...steps) => log.during(() => log.write(...steps));
    const attributes = [{ key: 'desk', values: ['3', '4'] }];
    expect(
      await during(set('users/ada', 'user', { surname: null, titles: 'PhD', firstName: 'Ada', attributes })),
    ).toMatchObject([
      {
        kind: 'UPDATED',
        fields: [
          field('surname', ['Quill'], null),
          field('titles', null, ['PhD']),
          field('attributes.desk', null, ['3', '4']),
        ],
      },
    ]);
    expect(await during(rename('users/ada/locations', 'work', 'office'))).toMatchObject([
      { kind: 'RENAMED', path: ['users', 'ada', 'locations', 'office'], fields: [field('name', ['work'], ['office'])] },
      { kind: 'UPDATED', type: 'email', fields: [field('location', ['work'], ['office'])] },
      { kind: 'UPDATED', type: 'system', fields: [field('location', ['work'], ['office'])] },
    ]);
    expect(await during({ moveItem: { item: at('users/ada/emails/home'), to: at('announce') } })).toMatchObject([
      {
        kind: 'MOVED',
        path: ['announce', 'home'],
        fields: [field('parent', ['users', 'ada', 'emails'], ['announce'])],
      },
    ]);
    const { id } = await api.item('users/bo');
    expect(await during({ addRole: { to: at('engineering/platform'), role: link('users/bo') } })).toMatchObject([
      { kind: 'LINKED', path: ['engineering', 'platform'], fields: [field('link', null, [id])] },
    ]);
    const removal = await during(remove('users', 'bo'));
    expect(removal.map(lineOf)).toEqual([
      'UNLINKED engineering',
      'UNLINKED engineering/platform',
      'REMOVED users/bo/emails/work',
      'REMOVED users/bo/emails',
      'REMOVED users/bo',
    ]);
    expect(removal[2]).toMatchObject({ item: null, fields: [field('address', ['bo@example.org'], null)] });
  });

  test('every mutation returns its transaction', async () => {
    const api = await open(company);
    for (const mutation of [
      'createUser(input: { name: "di" })',
      'addCollection(input: { type: "people", name: "board" })',
      'addRole(input: { collection: "board", role: { link: { path: ["users", "di"] } } })',
      'updateRole(input: { role: { path: ["users", "di"] }, set: { user: { titles: "MSc" } } })',
      'moveItem(input: { item: { path: ["board"] }, to: { path: ["engineering"] } })',
    ]) {
      const { result } = await api.ask(`mutation { result: ${mutation} { transaction } }`);
      expect(await historyOf(api).changes({ first: null, last: 1 })).toMatchObject([result]);
    }
  });

  test('a write that changes nothing, fails or is a dry run records nothing', async () => {
    const api = await open(company);
    const log = historyOf(api);
    const file = card('UID:1', 'FN:Di Marsh');
    await log.import(file);
    const changes = await log.during(async () => {
      const same = [
        set('users/ada', 'user', { surname: 'Quill' }),
        rename('users', 'ada', 'ada'),
        remove('users', 'nobody'),
        { addRole: { to: at('engineering'), role: link('users/ada') } },
        { moveItem: { item: at('announce'), to: at('') } },
      ];
      expect(await log.write(...same)).toBeNull();
      expect(await log.import(file)).toBeNull();
      await expect(log.write(...usersNamed('new', 'ada'))).rejects.toMatchObject({ code: 'NAME_TAKEN' });
      await api.importFile(card('FN:Ed'), { dryRun: true });
    });
    expect(changes).toEqual([]);
  });

  test('pages add up to the log, forwards and backwards, within and across transactions', async () => {
    const log = historyOf(await open(usersNamed(...numbered(600, 'u'))));
    for (const name of numbered(5, 'v')) await log.write(...usersNamed(name));
    const all = (await log.changes()).map(lineOf);
    expect(all).toEqual([...numbered(600, 'u'), ...numbered(5, 'v')].map((name) => `ADDED users/${name}`));
    const [forward, backward] = [[], []];
    for (let page = { pageInfo: { hasNextPage: true } }; page.pageInfo.hasNextPage; ) {
      page = await log.page({ first: 125, after: page.pageInfo.endCursor });
      expect(page.edges.map(({ cursor }) => cursor)).toEqual(page.nodes.map(({ cursor }) => cursor));
      forward.push(...page.nodes.map(lineOf));
    }
    for (let page = { pageInfo: { hasPreviousPage: true } }; page.pageInfo.hasPreviousPage; ) {
      page = await log.page({ last: 121, before: page.pageInfo.startCursor });
      backward.unshift(...page.nodes.map(lineOf));
    }
    expect([forward, backward]).toEqual([all, all]);
    expect((await log.page({})).nodes).toHaveLength(100);
    await expect(log.page({ first: 1001 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(log.page({ after: 'nonsense' })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  test('resumeCursor goes on after a full page, a short page and an empty log', async () => {
    const log = historyOf(await open());
    let after = await log.end();
    await log.write(...usersNamed('a', 'b', 'c'));
    const seen = [];
    for (let polls = 0; polls < 5; polls++) {
      const page = await log.page({ first: 2, after });
      seen.push(page.nodes.map(({ path }) => path[1]).join(''));
      after = page.resumeCursor;
      if (polls === 2) await log.write(...usersNamed('d'));
    }
    expect(seen).toEqual(['ab', 'c', '', 'd', '']);
  });

  test('under keeps to an item and what it owned, also across a rename, a move and its removal', async () => {
    const api = await open(company);
    const log = historyOf(api);
    const [after, { id }] = [await log.end(), await api.item('users/bo')];
    await log.write(rename('users', 'bo', 'bob'), set('users/ada', 'user', { titles: 'PhD' }));
    await log.write({ moveItem: { item: at('users/bob/emails'), to: at('users/cy') } });
    await log.write(set('users/cy/emails/work', 'email', { phrase: 'Cy' }), remove('users', 'bob'));
    expect((await log.changes({ under: { id }, after })).map(lineOf)).toEqual([
      'RENAMED users/bob',
      'MOVED users/cy/emails',
      'REMOVED users/bob',
    ]);
    expect((await log.changes({ under: at('engineering'), after })).map(lineOf)).toEqual(['UNLINKED engineering']);
    expect(await log.changes({ under: at(''), after })).toEqual(await log.changes({ after }));
    for (const under of [at('users/bob'), { id: `000000000000${id.slice(12)}` }])
      await expect(log.changes({ under })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('past values and names show only to a caller who may write the item', async () => {
    const api = await open(company);
    const after = await historyOf(api).end();
    const attributes = [{ key: 'old-key', values: ['old-value'] }];
    await historyOf(api).write(set('users/ada', 'user', { surname: 'Interim', attributes }));
    await historyOf(api).write(set('users/ada', 'user', { surname: 'Last', attributes: null }));
    await historyOf(api).write(
      rename('users', 'bo', 'passing'),
      rename('users', 'passing', 'bob'),
      remove('users', 'cy'),
    );
    const seenBy = async (scope, user) =>
      historyOf(api.as(await api.directory.tokens.create({ name: `${scope} ${user}`, scope, user }))).changes({
        after,
      });
    const pastIn = (changes) =>
      [...new Set(JSON.stringify(changes).match(/Quill|Interim|old-key|old-value|passing|"cy"/g))].sort();

    expect(pastIn(await seenBy('write'))).toEqual(['"cy"', 'Interim', 'Quill', 'old-key', 'old-value', 'passing']);
    expect(pastIn(await seenBy('write', 'ada'))).toEqual(['Interim', 'Quill', 'old-key', 'old-value']);
    expect(pastIn(await seenBy('write', 'bob'))).toEqual(['passing']);
    expect(pastIn(await seenBy('read', 'ada'))).toEqual([]);
    expect(await seenBy('read')).toMatchObject([
      { path: ['users', 'ada'], fields: [field('surname', null, null)] },
      { path: ['users', 'ada'], fields: [field('surname', null, ['Last'])] },
      { path: ['users', 'bob'], fields: [field('name', null, null)] },
      { path: ['users', 'bob'], fields: [field('name', null, ['bob'])] },
      { kind: 'UNLINKED' },
      { kind: 'REMOVED', path: [] },
    ]);
  });

  test("a role's new owner sees nothing of its past, and its old owner no longer does", async () => {
    const api = await open(company);
    await historyOf(api).write(set('users/ada/emails/home', 'email', { signature: 'private' }));
    await historyOf(api).write(set('users/ada/emails/home', 'email', { signature: null }));
    await api.moveItem({ item: at('users/ada/emails/home'), to: at('users/bo/emails') });
    for (const user of ['ada', 'bo']) {
      const client = api.as(await api.directory.tokens.create({ name: user, scope: 'write', user }));
      expect(JSON.stringify(await historyOf(client).changes())).not.toContain('private');
    }
  });

  test('pruning drops whole transactions, and expires the cursors that would skip some', async () => {
    const api = await open();
    const log = historyOf(api);
    const start = await log.end();
    const clock = vi.spyOn(Date, 'now').mockReturnValue(1000);
    const old = await log.write(...usersNamed(...numbered(300, 'u')));
    clock.mockRestore();
    const recent = await log.write(...usersNamed('recent'));
    const before = await log.changes();

    expect(await api.directory.pruneHistory(1000)).toBe(0);
    expect(await api.directory.pruneHistory(1001)).toBe(300);
    expect(await log.changes()).toEqual(before.slice(300));
    expect(await log.changes({ after: before[299].cursor })).toEqual(before.slice(300));
    for (const after of [start, before[0].cursor, before[298].cursor])
      await expect(log.changes({ after })).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
    await expect(log.undo(old)).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await log.undo(recent);

    const after = await log.end();
    expect(await api.directory.pruneHistory(Date.now() + 1)).toBe(2);
    await log.write(...usersNamed('next'));
    expect((await log.changes({ after })).map(lineOf)).toEqual(['ADDED users/next']);
  });

  test('a restore brings the log along, expires all cursors, and can be undone from', async () => {
    const source = await open(company);
    const removal = await historyOf(source).write(remove('users', 'ada'));
    const target = await open([...usersNamed('gone'), remove('users', 'gone')]);
    const cursors = [await historyOf(source).end(), await historyOf(target).end()];
    const backup = await source.export('BACKUP');
    expect(await historyOf(target).import(backup)).toBeNull();
    expect(await target.export('BACKUP')).toBe(backup);
    const withoutCursors = async (api) => (await historyOf(api).changes()).map(({ cursor, ...change }) => change);
    expect(await withoutCursors(target)).toEqual(await withoutCursors(source));
    for (const after of cursors)
      await expect(historyOf(target).changes({ after })).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
    await target.apply(usersNamed(...numbered(20, 'new')));
    await historyOf(target).undo(removal);
    expect((await target.item('users/ada')).emails).toHaveLength(2);
  });

  test('a follower gets what is written from its start or its cursor on, and ends when it is told to', async () => {
    const api = await open(usersNamed('before'));
    const log = historyOf(api);
    const live = await api.directory.history.follow({});
    const next = async (changes) => (await changes.next()).value.change.path[1];
    const waiting = next(live);
    await log.write(...usersNamed(...numbered(150, 'u')));
    const names = [await waiting];
    while (names.length < 150) names.push(await next(live));
    expect(names).toEqual(numbered(150, 'u'));

    const resumed = await api.directory.history.follow({ after: (await log.changes())[149].cursor });
    expect(await next(resumed)).toBe('u0149');
    const idle = resumed.next();
    await resumed.return();
    expect((await idle).done).toBe(true);

    await live.return();
    const slow = await api.directory.history.follow({ after: (await log.changes())[0].cursor });
    await api.directory.pruneHistory(Date.now() + 1);
    await expect(slow.next()).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
  });
});
