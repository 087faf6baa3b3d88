import { buildSubgraphSchema } from '@apollo/subgraph';
import { findBreakingChanges, findDangerousChanges, parse } from 'graphql';
import { expect, test } from 'vitest';
import { demoSteps } from '../../src/cli/serve/demo.js';
import { loadSchema, loadSdl } from '../../src/graphql/schema/load-schema.js';
import { buildSchema } from '../../src/graphql/schema/schema.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { withBadge } from '../support/badges.js';
import { countReads } from '../support/reads.js';
import { onEveryStore } from '../support/stores.js';

const schema = await loadSchema(new Catalog(), { subgraph: true });
const ENTITIES = `query ($keys: [_Any!]!) { _entities(representations: $keys) { __typename ... on Item { path } } }`;
const byName = (name) => ({ __typename: 'User', name });
const keysIn = (sdl) =>
  Array.from(sdl.matchAll(/^type (\w+).*((?:\n {2}@.*)+)/gm), ([, type, marks]) => type + marks.replaceAll('\n ', ''));

test('the SDL has keys for collections and every role type, and a shareable PageInfo', async () => {
  expect(keysIn(await loadSdl(new Catalog(), { subgraph: true }))).toEqual([
    'Collection @key(fields: "id")',
    'Email @key(fields: "id")',
    'Location @key(fields: "id")',
    'PageInfo @shareable',
    'System @key(fields: "id")',
    'User @key(fields: "id") @key(fields: "name") @key(fields: "externalId")',
  ]);
});

test('the SDL offers all of the plain schema, defaults included, but node and nodes', async () => {
  const composed = buildSubgraphSchema(parse(await loadSdl(new Catalog(), { subgraph: true })));
  const plain = buildSchema(new Catalog());
  const changes = [...findBreakingChanges(plain, composed), ...findDangerousChanges(plain, composed)];
  const told = changes.map(({ description }) => description).filter((text) => !text.startsWith('Standard scalar'));
  expect(told).toEqual(['Query.node was removed.', 'Query.nodes was removed.']);
});

onEveryStore((open) => {
  test('_entities keeps the order asked, with null for an unknown key or the id of another type', async () => {
    const api = await open(demoSteps(), { server: { schema } });
    const idOf = async (path) => (await api.item(path)).id;
    const keys = [
      byName('bo'),
      { __typename: 'Email', id: await idOf('users/ada/emails/work') },
      byName('nobody'),
      { __typename: 'User', id: await idOf('users/ada') },
      { __typename: 'User', id: await idOf('users/ada/emails/work') },
      { __typename: 'Collection', id: await idOf('') },
      { __typename: 'Collection', id: await idOf('engineering/platform') },
      { __typename: 'Location', id: 'not an id' },
      byName('\0'),
      { __typename: 'User', id: null, name: 'bo' },
      { __typename: 'User', id: 'gone', name: 'bo' },
    ];
    const { _entities } = await api.ask(ENTITIES, { keys });
    expect(_entities.map((found) => found && `${found.__typename} ${found.path.join('/')}`)).toEqual([
      'User users/bo',
      'Email users/ada/emails/work',
      null,
      'User users/ada',
      null,
      null,
      'Collection engineering/platform',
      null,
      null,
      'User users/bo',
      null,
    ]);
  });

  test.each([
    [{ name: 'ada' }, 'one of these as its __typename: Collection, User, Email'],
    [{ __typename: 'Item', id: 'x' }, '__typename'],
    [{ __typename: 'Viewer', name: 'forged' }, '__typename'],
    [{ __typename: 'constructor' }, '__typename'],
    ['ada', '__typename'],
    [{ __typename: 'User' }, "the User's id or name or externalId, as a string"],
    [{ __typename: 'User', id: 7 }, "the User's id or name or externalId, as a string"],
    [{ __typename: 'User', name: { eq: 'ada' } }, "the User's id or name or externalId, as a string"],
    [{ __typename: 'Email', name: 'ada' }, "the Email's id, as a string"],
  ])('the representation %j is refused, and its neighbour is answered', async (key, message) => {
    const api = await open([{ createUser: { name: 'ada' } }], { server: { schema } });
    expect(await api.send(ENTITIES, { keys: [key, byName('ada')] })).toMatchObject({
      data: { _entities: [null, { path: ['users', 'ada'] }] },
      errors: [
        { path: ['_entities', 0], message: expect.stringContaining(message), extensions: { code: 'BAD_USER_INPUT' } },
      ],
    });
  });

  test('1,000 entities take as many reads as 2, and 1,001 are refused', async () => {
    const names = Array.from({ length: 1001 }, (_, index) => `user${index}`);
    const api = await open(
      names.slice(0, 1000).map((name) => ({ createUser: { name } })),
      { server: { schema } },
    );
    const { nodes } = (await api.ask('{ users(first: 1000) { nodes { id name } } }')).users;
    const keys = nodes.map(({ id, name }, index) => (index % 2 ? byName(name) : { __typename: 'User', id }));
    const readsOf = (some) => countReads(api.repository, () => api.ask(ENTITIES, { keys: some }));
    expect(await readsOf(keys)).toBe(await readsOf(keys.slice(0, 2)));
    await expect(api.ask(ENTITIES, { keys: names.map(byName) })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  test('@oneOf still holds, though the SDL cannot say so', async () => {
    const api = await open([], { server: { schema } });
    const both = { user: { name: 'ada' }, link: { path: ['users'] } };
    await expect(api.addRole({ collection: 'users', role: both })).rejects.toThrow(/exactly one/i);
    await expect(api.ask('{ item(ref: {}) { id } }')).rejects.toThrow(/exactly one/i);
  });

  test('a role type of your own is an entity too', async () => {
    const { catalog } = withBadge();
    const options = { subgraph: true, typePrefix: 'Hr' };
    const api = await open([{ createUser: { name: 'ada', badges: [{ name: 'b', serial: 'XK7' }] } }], {
      catalog,
      server: { schema: await loadSchema(catalog, options) },
    });
    const { id } = (await api.ask('{ badges { nodes { id } } }')).badges.nodes[0];
    expect(keysIn(await loadSdl(catalog, options))).toContain('HrBadge @key(fields: "id")');
    expect(
      await api.ask(
        `{ _entities(representations: [{ __typename: "HrBadge", id: "${id}" }]) { ... on HrBadge { serial } } }`,
      ),
    ).toEqual({ _entities: [{ serial: 'XK7' }] });
  });
});
