import { expect, test } from 'vitest';
import { graphql } from '../generated/index.js';
import { at, link, namesOf } from '../support/client.js';
import { company, numbered, usersNamed } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const Roots = graphql(`
  query Roots($name: String!) {
    directory { name type path parent { id } user { id } collections { nodes { name } } }
    user(name: $name) { name }
    collection(name: $name) { name type itemType }
  }
`);
const Nodes = graphql(
  `query Nodes($id: ID!, $ids: [ID!]!) { node(id: $id) { __typename } nodes(ids: $ids) { __typename id } }`,
);
const At = graphql(`query At($index: Int!) { collection(name: "announce") { at(index: $index) { name } } }`);

onEveryStore((open) => {
  test('a new directory holds only the collection users', async () => {
    const api = await open();
    expect(await api.ask(Roots, { name: 'users' })).toEqual({
      directory: {
        name: 'directory',
        type: 'directory',
        path: [],
        parent: null,
        user: null,
        collections: { nodes: [{ name: 'users' }] },
      },
      user: null,
      collection: { name: 'users', type: 'people', itemType: 'user' },
    });
  });

  test('an item knows its path, its owner and the nearest user', async () => {
    const api = await open(company);
    expect(await api.item('users/ada/emails/work')).toMatchObject({
      type: 'email',
      parent: at('users/ada/emails'),
      user: { name: 'ada' },
    });
    expect(await api.item('users/ada')).toMatchObject({ type: 'user', parent: at('users'), user: { name: 'ada' } });
    expect(await api.item('users/ada/locations')).toMatchObject({
      type: 'whereabouts',
      itemType: 'location',
      user: { name: 'ada' },
    });
    expect(await api.item('announce/guest@example.com')).toMatchObject({ parent: at('announce'), user: null });
  });

  test('a new user has only the collections for which roles were given', async () => {
    const api = await open([{ createUser: { name: 'bo', emails: [{ name: 'work' }], locations: [] } }]);
    expect(await api.item('users/bo/emails')).not.toBeNull();
    expect(await api.item('users/bo/locations')).toBeNull();
    expect(await api.item('users/bo')).toMatchObject({ locations: [], systems: [] });
  });

  test('a path goes through links, and finds what is owned first', async () => {
    const api = await open(company);
    expect(await api.item('engineering/ada/emails/home')).toMatchObject(at('users/ada/emails/home'));
    expect(await api.item('announce/work')).toMatchObject(at('users/ada/emails/work'));
    await api.addRole({ to: at('announce'), role: { email: { name: 'work' } } });
    expect(await api.item('announce/work')).toMatchObject(at('announce/work'));
  });

  test("a role type's name stands for its default collection, after the exact name, and no other name does", async () => {
    const api = await open([...company, { addCollection: { type: 'people', name: 'teams' } }]);
    expect(await api.item('user/ada/email/work')).toMatchObject(at('users/ada/emails/work'));
    expect(await api.item('team')).toBeNull();
    await api.addCollection({ to: at('users/ada'), type: 'email', name: 'email' });
    expect(await api.item('users/ada/email')).toMatchObject(at('users/ada/email'));
  });

  test('names are trimmed, stored in NFC, and case-sensitive', async () => {
    const api = await open(usersNamed('  Zoe\u0308 ', 'zo\u00eb'));
    expect(await api.userNames()).toEqual(['Zo\u00eb', 'zo\u00eb']);
    expect((await api.ask(Roots, { name: 'Zoe\u0308' })).user).toEqual({ name: 'Zo\u00eb' });
  });

  test.each(['__proto__', 'constructor', "'; drop table items; --", 'a/b', '"$.[0]', '😀'.repeat(255), '007'])(
    'the name %s is only text',
    async (name) => {
      const api = await open([
        { createUser: { name, attributes: [{ key: name, values: [name] }] } },
        { addCollection: { type: 'user', name } },
      ]);
      expect(await api.ask(Roots, { name })).toMatchObject({ user: { name }, collection: { name } });
      expect(
        await api.userNames({ where: { name: { eq: name }, attribute: { key: name, value: { in: [name] } } } }),
      ).toEqual([name]);
    },
  );

  test('a name that nothing can have finds nothing', async () => {
    const api = await open(usersNamed('a', 'a\ufffd'));
    for (const name of ['a\0', 'a\ud800', ''])
      expect(await api.ask(Roots, { name })).toMatchObject({ user: null, collection: null });
  });

  test('ids fetch items in the order asked, with null for an unknown one', async () => {
    const api = await open(company);
    const [root, user, list] = await Promise.all(['', 'users/bo', 'announce'].map(api.item));
    const forged = `${user.id[0] === '0' ? 1 : 0}${user.id.slice(1)}`;
    expect(await api.ask(Nodes, { id: user.id, ids: [list.id, 'nonsense', forged, root.id, list.id] })).toEqual({
      node: { __typename: 'User' },
      nodes: [
        { __typename: 'Collection', id: list.id },
        null,
        null,
        { __typename: 'Directory', id: root.id },
        { __typename: 'Collection', id: list.id },
      ],
    });
    await expect(api.ask(Nodes, { id: user.id, ids: numbered(1001, 'id') })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
  });

  test('an id is not used again', async () => {
    const api = await open();
    const first = await api.createUser({ name: 'ada' });
    await api.removeRole({ collection: at('users'), name: 'ada' });
    expect((await api.createUser({ name: 'ada' })).id).not.toBe(first.id);
    expect(await api.item({ id: first.id })).toBeNull();
  });

  test('at counts from either end, and is null out of range', async () => {
    const api = await open(company);
    const names = await Promise.all(
      [0, 1, 2, -1, -2, -3].map(async (index) => (await api.ask(At, { index })).collection.at?.name),
    );
    expect(names).toEqual(['work', 'guest@example.com', undefined, 'guest@example.com', 'work', undefined]);
  });

  test('a summary sorts the names, and stops after 100', async () => {
    const names = numbered(103, 'u');
    const api = await open([...usersNamed(...names.slice(0, 100).reverse())]);
    expect((await api.item('users')).summary).toBe(`users: ${names.slice(0, 100).join(', ')}`);
    await api.apply(usersNamed(...names.slice(100)));
    expect((await api.item('users')).summary).toBe(`users: ${names.slice(0, 100).join(', ')}, … (+3 more)`);
  });

  test('memberOf lists the collections that link a role and, with deep, those of the same type around them', async () => {
    const api = await open([
      ...company,
      { addCollection: { to: at('announce'), type: 'people', name: 'editors', roles: [link('users/cy')] } },
    ]);
    expect(await api.memberOf('users/cy')).toEqual(['engineering/platform', 'announce/editors']);
    expect(await api.memberOf('users/cy', true)).toEqual(['engineering', 'engineering/platform', 'announce/editors']);
    expect(await api.memberOf('announce/guest@example.com')).toEqual([]);
  });

  test('deep roles add those of nested collections of the same type, each once', async () => {
    const api = await open([
      ...company,
      { addRole: { to: at('engineering/platform'), role: link('users/ada') } },
      { addRole: { to: at('engineering'), collection: 'email', role: { email: { address: 'team@example.org' } } } },
    ]);
    expect(await api.roleNames('engineering')).toEqual(['ada', 'bo']);
    const deep = await api.roles('engineering', { deep: true });
    expect([namesOf(deep), deep.totalCount]).toEqual([['ada', 'bo', 'cy'], 3]);
  });
});
