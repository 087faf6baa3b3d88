import { expect, test } from 'vitest';
import { at, link } from '../../support/client.js';
import { duplicatesOf, person, userAt } from '../../support/duplicates.js';
import { historyOf, lineOf, timeless } from '../../support/history.js';
import { SECRET_KEY } from '../../support/library.js';
import { onEveryRepository } from '../../support/stores.js';

const group = (name, ...members) => ({
  addCollection: { type: 'user', name, roles: members.map((each) => link(`users/${each}`)) },
});
const robert = person('robert', 'Robert Quill', {
  email: 'robert@example.org',
  jobTitle: 'Welder',
  externalId: 'staff-1',
  home: { city: 'Delft' },
  mobile: '+44 7700 900123',
});
const bob = person('bob', 'Bob', {
  fullName: 'Bob',
  jobTitle: 'Fitter',
  externalId: 'card-1',
  attributes: [{ key: 'size', values: ['L'] }],
  home: { city: 'Leeds' },
  mobile: '07700 900123',
  emails: [
    { name: 'old', address: 'Robert@example.org', signature: 'Bob' },
    { name: 'work', address: 'bob@example.com', location: 'home' },
  ],
});
const refusal = (code) => expect.objectContaining({ code });

onEveryRepository((open) => {
  test('the kept user gains what they lack, equal roles stay once, and an undo restores both', async () => {
    const list = { addCollection: { type: 'email', name: 'news', roles: [link('users/bob/emails/old')] } };
    const api = await open([
      robert,
      bob,
      person('cy', 'Cy Lund', { manager: userAt('bob') }),
      group('choir', 'bob', 'cy'),
      group('all', 'robert', 'bob'),
      list,
    ]);
    const before = await timeless(api);
    const { merge } = duplicatesOf(api);
    const preview = await merge('robert', ['bob'], { dryRun: true });
    expect(await timeless(api)).toEqual(before);
    const { user, conflicts, transaction } = await merge('robert', ['bob']);
    expect(preview).toEqual({ user, conflicts, transaction: null });
    expect(user).toMatchObject({
      fullName: 'Robert Quill',
      externalId: 'staff-1',
      attributes: [
        { key: 'title', values: ['Welder'] },
        { key: 'size', values: ['L'] },
      ],
      emails: [
        { name: 'work', address: 'robert@example.org', signature: 'Bob' },
        { name: 'work 2', address: 'bob@example.com', location: { name: 'home 2' } },
      ],
      locations: [{ phones: ['+44 7700 900123'] }, { city: 'Delft' }, { name: 'home 2', city: 'Leeds' }],
    });
    expect(conflicts).toEqual([
      { field: 'firstName', kept: 'Robert', dropped: ['Bob'] },
      { field: 'fullName', kept: 'Robert Quill', dropped: ['Bob'] },
      { field: 'jobTitle', kept: 'Welder', dropped: ['Fitter'] },
    ]);
    expect([await api.roleNames('choir'), await api.roleNames('all')]).toEqual([['robert', 'cy'], ['robert']]);
    expect(await api.memberOf('users/robert/emails/work')).toEqual(['news']);
    expect((await api.ask('{ user(name: "cy") { manager { name } } }')).user.manager.name).toBe('robert');
    expect((await historyOf(api).changes()).map(lineOf)).toContain('REMOVED users/bob');
    await historyOf(api).undo(transaction);
    expect(await timeless(api)).toEqual(before);
  });

  test('choose takes a value from another user, and a bad choice or merge writes nothing', async () => {
    const api = await open([robert, bob, person('cy', 'Cy Lund'), group('choir')]);
    const { merge } = duplicatesOf(api);
    const choose = (from, ...fields) => ({ choose: fields.map((field) => ({ field, from: userAt(from) })) });
    const before = await timeless(api);
    for (const more of [
      choose('cy', 'surname'),
      ...['shoe', 'birth', 'subject', 'sourceKeys', 'toString'].map((field) => choose('bob', field)),
    ])
      await expect(merge('robert', ['bob'], more)).rejects.toEqual(refusal('BAD_USER_INPUT'));
    for (const [others, code] of [
      [[], 'BAD_USER_INPUT'],
      [['robert'], 'BAD_USER_INPUT'],
      [['bob', 'nobody'], 'NOT_FOUND'],
      [[at('choir')], 'WRONG_ROLE_TYPE'],
    ])
      await expect(merge('robert', others)).rejects.toEqual(refusal(code));
    expect(await timeless(api)).toEqual(before);

    const { user, conflicts, transaction } = await merge(
      'robert',
      ['bob'],
      choose('bob', 'jobTitle', 'name', 'externalId'),
    );
    expect(user).toMatchObject({ name: 'bob', jobTitle: 'Fitter', externalId: 'card-1' });
    expect(conflicts).toContainEqual({ field: 'jobTitle', kept: 'Fitter', dropped: ['Welder'] });
    expect(await api.ask('{ user(name: "robert") { name } userBy(externalId: "staff-1") { name } }')).toEqual({
      user: { name: 'bob' },
      userBy: { name: 'bob' },
    });
    await historyOf(api).undo(transaction);
    expect(await timeless(api)).toEqual(before);
  });

  test('a prefix stays with its surname, a status with the kept user, and a derived address as it was', async () => {
    const emails = [{ name: 'work', domain: 'example.org' }];
    const api = await open([
      person('a', 'Jan Stone', { emails }),
      person('b', 'Jan Berg', { prefix: 'van', nickname: 'jb', active: false, emails }),
    ]);
    const { user } = await duplicatesOf(api).merge('a', ['b']);
    expect(user).toMatchObject({
      fullName: 'Jan Stone',
      active: true,
      emails: [{ address: 'a@example.org' }, { address: 'jb@example.org' }],
    });
  });

  test.each([
    ['top', 'low'],
    ['low', 'top'],
  ])('merging within one line of managers makes no circle: %s keeps', async (keep, other) => {
    const line = ['boss', 'top', 'middle', 'low'];
    const api = await open(line.map((name, at) => person(name, name, at > 0 ? { manager: userAt(line[at - 1]) } : {})));
    const managers = async () =>
      (await api.ask('{ users { nodes { name manager { name } } } }')).users.nodes.map(
        ({ name, manager }) => `${name}>${manager?.name}`,
      );
    const before = await managers();
    const { transaction } = await duplicatesOf(api).merge(keep, [other]);
    expect(await managers()).toEqual(expect.arrayContaining([`${keep}>boss`, `middle>${keep}`]));
    await historyOf(api).undo(transaction);
    expect(await managers()).toEqual(before);
  });

  test('ids, names and keys lead to the kept user in lookups, through a second merge too, and lead no write there', async () => {
    const api = await open([robert, bob, person('rob', 'Rob Quill', { externalId: 'staff-2' })]);
    const { merge } = duplicatesOf(api);
    const { id } = await api.item('users/bob');
    await merge('robert', ['bob']);
    await merge('rob', ['robert']);
    const lookUp = () =>
      api.ask(`{
      node(id: "${id}") { ...name } nodes(ids: ["none", "${id}"]) { ...name } user(name: "bob") { name }
      userBy(externalId: "card-1") { name } item(ref: { path: ["users", "bob"] }) { name }
    } fragment name on User { name }`);
    const kept = { name: 'rob' };
    expect(await lookUp()).toEqual({ node: kept, nodes: [null, kept], user: kept, userBy: kept, item: kept });
    for (const ref of [{ id }, userAt('bob'), { externalId: 'card-1' }]) {
      await expect(api.updateRole({ role: ref, set: { user: { surname: 'X' } } })).rejects.toEqual(
        refusal('NOT_FOUND'),
      );
      await expect(historyOf(api).erase(ref)).rejects.toEqual(refusal('NOT_FOUND'));
    }
    await api.apply([person('bob', 'Bob Lund'), person('lund', 'Bob Lund')]);
    expect((await lookUp()).user.name).toBe('bob');
    await merge('lund', ['bob']);
    expect(await lookUp()).toMatchObject({ node: kept, user: { name: 'lund' } });
  });

  test("only an admin merges users with a subject or a password, and the others' subjects and tokens lapse", async () => {
    const systems = [{ name: 'laptop', password: 'correct horse' }];
    const api = await open(
      [person('a', 'A'), person('b', 'B', { subject: 'sub-b' }), person('c', 'C', { systems }), person('d', 'D')],
      { secretKey: SECRET_KEY },
    );
    const view = (caller) => api.opened.as(caller).duplicates;
    const input = (keep, other) => ({ keep: userAt(keep), merge: [userAt(other)] });
    for (const pair of [
      ['a', 'b'],
      ['b', 'a'],
      ['a', 'c'],
      ['c', 'a'],
    ])
      await expect(view({ scope: 'write' }).merge(input(...pair))).rejects.toEqual(refusal('FORBIDDEN'));
    const confined = view({ scope: 'write', confined: true, user: { subject: 'sub-b' } });
    for (const attempt of [
      () => confined.find({}),
      () => confined.similarTo({}),
      () => confined.merge(input('b', 'a')),
      () => confined.markDistinct({ users: [] }),
      () => view({ scope: 'read' }).merge(input('a', 'd')),
    ])
      await expect(attempt()).rejects.toEqual(refusal('FORBIDDEN'));
    await view({ scope: 'write' }).merge(input('a', 'd'));

    const token = await api.directory.tokens.create({ name: 'own', scope: 'write', user: 'b' });
    const signedIn = async () => (await api.as(token).send('{ viewer { user { name } } }')).data?.viewer.user?.name;
    expect(await signedIn()).toBe('b');
    const { user, conflicts } = await api.directory.duplicates.merge({
      keep: userAt('a'),
      merge: ['b', 'c'].map(userAt),
    });
    expect(conflicts).toContainEqual({ field: 'subject', dropped: ['sub-b'] });
    expect(await api.directory.viewer.secretOf(user.held.systems[0], 'password')).toBe('correct horse');
    expect(await signedIn()).toBeUndefined();
  });

  test('the kept user takes over the groups that the others own', async () => {
    const api = await open([robert, bob, group('choir')]);
    await api.updateCollection({ collection: at('choir'), owners: ['bob', 'robert'].map(userAt) });
    const owners = async () =>
      (await api.ask('{ groups { nodes { owners { name } } } }')).groups.nodes[0].owners.map(({ name }) => name);
    const { transaction } = await duplicatesOf(api).merge('bob', ['robert']);
    expect(await owners()).toEqual(['bob']);
    await historyOf(api).undo(transaction);
    expect(await owners()).toEqual(['bob', 'robert']);
  });

  test('what people write of themselves is listed as a duplicate, but merges nobody, also after a merge', async () => {
    const ada = { email: 'ada@example.org', dateOfBirth: '1980-04-05' };
    const api = await open([
      person('ada', 'Ada Quill', ada),
      person('e1', ''),
      person('e2', ''),
      person('bob', 'Bob Lund', { mobile: '07700 900456' }),
      person('rob', 'Rob Lund', { mobile: '07700 900456' }),
    ]);
    const { id } = await api.item('users/e1');
    const own = api.opened.as({ scope: 'write', confined: true, user: { id } });
    await own.run('updateRole', {
      role: { id },
      set: { user: { firstName: 'Ada', surname: 'Quill', dateOfBirth: ada.dateOfBirth } },
    });
    await own.run('addRole', { to: { id }, collection: 'email', role: { email: { address: ada.email } } });
    await duplicatesOf(api).merge('e2', ['e1']);
    expect(await duplicatesOf(api).sets({ minScore: 0.95 })).toContainEqual(['ada', 'e2']);
    expect((await api.directory.duplicates.mergeAll({ minScore: 0.95 })).sets).toMatchObject([
      { keep: 'bob', merged: ['rob'] },
    ]);
  });

  test('erasing the kept user erases the past of all, and erasing a restored one their trace in the other', async () => {
    const pastOf = async ({ repository }) => {
      const entries = await repository.log({ limit: 1000 });
      return JSON.stringify([entries, await repository.logAttachments(entries.map(({ position }) => position))]);
    };
    const merged = await open([robert, bob, group('choir', 'bob')]);
    await duplicatesOf(merged).merge('robert', ['bob']);
    expect(await pastOf(merged)).toMatch(/Leeds/);
    await historyOf(merged).erase(userAt('robert'));
    expect(await pastOf(merged)).not.toMatch(/bob|robert|Leeds|Fitter|card-1|900123/i);

    const parted = await open([robert, person('bob', 'Bob', { nickname: 'bobby' })]);
    await historyOf(parted).undo((await duplicatesOf(parted).merge('robert', ['bob'])).transaction);
    await historyOf(parted).erase(userAt('bob'));
    expect(await pastOf(parted)).not.toMatch(/bob/i);
  });
});
