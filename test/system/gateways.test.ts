import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { describe, expect, onTestFinished, test } from 'vitest';
import { apolloGateway } from '../../examples/federation/apollo.js';
import { helpDesk } from '../../examples/federation/help-desk.js';
import { hiveGateway } from '../../examples/federation/hive.js';
import { listen } from '../../examples/federation/listen.js';
import { loadSchema } from '../../src/graphql/schema/load-schema.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { clientOf } from '../support/client.js';
import { postWith, startExample } from '../support/example.js';
import { countReads } from '../support/reads.js';
import { open } from '../support/stores.js';

async function served(handle) {
  const { url, server } = await listen(handle);
  onTestFinished(() => server.close().closeAllConnections());
  return url;
}

/** A guarded subgraph with 100 people, which counts the requests that reach it. */
async function rolebook(prefixes) {
  const schema = await loadSchema(new Catalog(), { subgraph: true, ...prefixes });
  const api = await open('sqlite', { server: { schema }, secretKey: 'ab'.repeat(32) });
  const people = Array.from({ length: 100 }, (_, index) => ({
    name: `user${index}`,
    surname: 'Example',
    externalId: `E-${index}`,
    emails: [{ name: 'work', address: `user${index}@example.org` }],
    locations: [{ name: 'work', city: 'Delft' }],
    systems: [{ name: 'build', password: `secret ${index}` }],
  }));
  const ids = (await api.directory.apply(people.map((createUser) => ({ createUser })))).items.map(({ id }) => id);
  const tokenFor = (scope, user) => api.directory.tokens.create({ name: `${scope} ${user ?? 'all'}`, scope, user });
  const requests = [];
  const url = await served((request, response) => {
    requests.push(request);
    api.handler.graphql.yoga(request, response);
  });
  return { ...api, url, ids, tokenFor, requests, reader: await tokenFor('read') };
}

const NEIGHBOUR = parse(`
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.6", import: ["@key"])
  type Query { users: [User!]! }
  type Mutation { createUser: User }
  type User { id: Int!, at: Location!, page: PageInfo, contact: HrUser }
  type Location { city: Int! }
  type PageInfo { hasNextPage: Int }
  type HrUser @key(fields: "name", resolvable: false) { name: String! }
`);

describe.each([
  ['apollo', apolloGateway],
  ['hive', hiveGateway],
])('%s', (name, gateway) => {
  async function compose(ours, neighbour) {
    const subgraphs = [
      { name: 'rolebook', url: ours.url },
      { name: 'neighbour', url: await served(neighbour) },
    ];
    const url = await served(await gateway(subgraphs, { authorization: `Bearer ${ours.reader}` }));
    return (token) => clientOf(fetch, url, token);
  }

  async function withHelpDesk() {
    const ours = await rolebook();
    const as = await compose(ours, helpDesk(ours.ids.map((assigneeId, n) => ({ title: `Ticket ${n}`, assigneeId }))));
    return { ours, as };
  }

  test('queries cross the subgraphs in both directions, and 100 tickets cost one request and as many reads as one', async () => {
    const { ours, as } = await withHelpDesk();
    const { ask } = as(ours.reader);
    const PERSON = '{ fullName path emails { address location { city } } }';
    const readsOfOne = await countReads(ours.repository, () =>
      ask(`{ item(ref: { id: "${ours.ids[0]}" }) { ... on User ${PERSON} } }`),
    );
    ours.requests.length = 0;
    const reads = await countReads(ours.repository, async () => {
      const { tickets } = await ask(`{ tickets { title assignee ${PERSON} } }`);
      expect(tickets).toEqual(
        ours.ids.map((_, n) => ({
          title: `Ticket ${n}`,
          assignee: {
            fullName: `User${n} Example`,
            path: ['users', `user${n}`],
            emails: [{ address: `user${n}@example.org`, location: { city: 'Delft' } }],
          },
        })),
      );
    });
    expect([ours.requests.length, reads]).toEqual([1, readsOfOne]);

    const theirs = { tickets: [{ title: 'Ticket 7', assignee: { name: 'user7' } }] };
    expect(
      await ask(`{
        user(name: "user7") { ...Tickets }
        collection(name: "users") { at(index: 7) { ...Tickets } }
      }
      fragment Tickets on User { tickets { title assignee { name } } }`),
    ).toEqual({ user: theirs, collection: { at: theirs } });
  });

  test("the caller's own token decides each write, and each read through an entity", async () => {
    const { ours, as } = await withHelpDesk();
    const own = as(await ours.tokenFor('write', 'user1'));
    const rename = (user) => `mutation {
      updateRole(input: { role: { path: ["users", "${user}"] }, set: { user: { surname: "Sample" } } }) {
        role { ... on User { fullName tickets { title } } }
      }
    }`;
    await expect(as().ask('{ users { totalCount } }')).rejects.toThrow(/token|401/i);
    await expect(as(ours.reader).ask(rename('user1'))).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(own.ask(rename('user2'))).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect((await own.ask(rename('user1'))).updateRole.role).toEqual({
      fullName: 'User1 Sample',
      tickets: [{ title: 'Ticket 1' }],
    });

    const { data, errors } = await own.send('{ tickets { assignee { systems { password } } } }');
    expect(data.tickets.flatMap(({ assignee }) => assignee.systems[0].password ?? [])).toEqual(['secret 1']);
    expect(errors[0].extensions.code).toBe('FORBIDDEN');
    expect(JSON.stringify((await as().send('{ tickets { assignee { fullName } } }')).data)).not.toContain('Example');
    await expect(own.ask('{ item(ref: { id: "x", path: [] }) { id } }')).rejects.toThrow(/exactly one/i);
  });

  test('a ticket follows a rename, and its assignee is null after a removal', async () => {
    const { ours, as } = await withHelpDesk();
    const { ask, send } = as(ours.reader);
    const collection = { path: ['users'] };
    await ours.directory.apply([
      { renameRole: { collection, name: 'user0', newName: 'ada' } },
      { removeRole: { collection, name: 'user1' } },
    ]);
    const opened = await ask(
      `mutation { openTicket(title: "New", assigneeId: "${ours.ids[0]}") { assignee { name } } }`,
    );
    expect(opened.openTicket.assignee).toEqual({ name: 'ada' });
    const { data } = await send('{ tickets { assignee { name } } }');
    expect(data.tickets.slice(0, 3).map(({ assignee }) => assignee)).toEqual([
      { name: 'ada' },
      null,
      { name: 'user2' },
    ]);
  });

  test('a neighbour with its own User, Location and users composes only with both prefixes', async () => {
    const users = () => [{ id: 1, at: { city: 31 }, contact: { name: 'user3' } }];
    const schema = buildSubgraphSchema({ typeDefs: NEIGHBOUR, resolvers: { Query: { users } } });
    const neighbour = createYoga({ schema });
    await expect(compose(await rolebook({ fieldPrefix: 'hr' }), neighbour)).rejects.toThrow(/Location\.city/);
    await expect(compose(await rolebook({ typePrefix: 'Hr' }), neighbour)).rejects.toThrow(/Query\.users/);

    const ours = await rolebook({ typePrefix: 'Hr', fieldPrefix: 'hr' });
    const { ask } = (await compose(ours, neighbour))(ours.reader);
    expect(
      await ask(`{
        users { at { city } contact { id locations { __typename city } } }
        hrUsers(first: 1) { pageInfo { hasNextPage } }
      }`),
    ).toEqual({
      users: [
        { at: { city: 31 }, contact: { id: ours.ids[3], locations: [{ __typename: 'HrLocation', city: 'Delft' }] } },
      ],
      hrUsers: { pageInfo: { hasNextPage: true } },
    });
  });

  test('a payroll service names people by their staff number', async () => {
    const typeDefs = parse(`
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.6", import: ["@key"])
      type Query { payees: [User]! }
      type User @key(fields: "externalId", resolvable: false) { externalId: String }
    `);
    const payees = () => ['E-7', 'E-3'].map((externalId) => ({ externalId }));
    const payroll = createYoga({ schema: buildSubgraphSchema({ typeDefs, resolvers: { Query: { payees } } }) });
    const ours = await rolebook();
    const { ask } = (await compose(ours, payroll))(ours.reader);
    expect(await ask('{ payees { name } }')).toEqual({ payees: [{ name: 'user7' }, { name: 'user3' }] });
  });

  test('one command starts the example on the open demo, and other sites cannot use it', async () => {
    const { url, stop } = await startExample('federation', [name], { PORT: '0' });
    onTestFinished(stop);
    const { tickets } = await clientOf(fetch, url).ask('{ tickets { assignee { fullName } } }');
    expect(tickets[0].assignee.fullName).toBe('Ada Example');
    const statusWith = async (headers) => (await postWith(url, headers)).statusCode;
    expect(await statusWith({ origin: new URL(url).origin })).toBe(200);
    expect(await statusWith({ origin: 'https://example.com' })).toBe(403);
    expect(await statusWith({ host: `example.com:${new URL(url).port}` })).toBe(403);
  });
});

test('Hive Gateway carries a subscription, under a prefix and across the subgraphs', async () => {
  const ours = await rolebook({ fieldPrefix: 'hr' });
  const headers = { authorization: `Bearer ${ours.reader}` };
  const subgraphs = [
    { name: 'rolebook', url: ours.url },
    { name: 'help-desk', url: await served(helpDesk([{ title: 'Lost badge', assigneeId: ours.ids[0] }])) },
  ];
  const url = await served(await hiveGateway(subgraphs, headers));
  const { hrChanges } = await ours.as(ours.reader).ask('{ hrChanges(last: 1) { pageInfo { endCursor } } }');
  await ours.directory.run('updateRole', { role: { id: ours.ids[0] }, set: { user: { surname: 'Sample' } } });
  const query = `subscription {
    hrChanges(after: "${hrChanges.pageInfo.endCursor}") { item { ... on User { fullName tickets { title } } } }
  }`;
  const response = await fetch(url, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json', accept: 'text/event-stream' },
    body: JSON.stringify({ query }),
  });
  let events = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    events += text;
    if (/^data: .*\n/m.test(events)) break;
  }
  expect(JSON.parse(/^data: (.*)/m.exec(events)[1])).toEqual({
    data: { hrChanges: { item: { fullName: 'User0 Sample', tickets: [{ title: 'Lost badge' }] } } },
  });
});
