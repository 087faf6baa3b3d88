import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { serve } from '../../support/command.js';
import { temporaryFolder } from '../../support/stores.js';

const require = createRequire(import.meta.url);
const relay = require('relay-runtime');

// The compiler wants the names of operations and fragments to begin with that of their file.
const SOURCE = [
  'query PeopleQuery { ...People_list collection(name: "engineering") { id ...People_members } }',
  `fragment People_list on Query @refetchable(queryName: "PeopleListQuery")
    @argumentDefinitions(count: { type: "Int", defaultValue: 8 }, cursor: { type: "String" }) {
    list: users(first: $count, after: $cursor, orderBy: NAME) @connection(key: "People_list") {
      edges { node { id name ...People_card } }
    }
  }`,
  `fragment People_members on Collection @refetchable(queryName: "PeopleMembersQuery")
    @argumentDefinitions(count: { type: "Int", defaultValue: 8 }, cursor: { type: "String" }) {
    list: roles(first: $count, after: $cursor, orderBy: NAME, deep: true) @connection(key: "People_members_list") {
      edges { node { name } }
    }
  }`,
  'fragment People_card on User @refetchable(queryName: "PeopleCardQuery") { fullName }',
];

/** Runs the Relay compiler, and gives a function that loads what it wrote. */
async function compile() {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, 'src/People.js'), SOURCE.map((text) => `graphql\`${text}\`;`).join('\n'));
  const schema = fileURLToPath(new URL('../../../schema.graphql', import.meta.url));
  cpSync(schema, join(folder, 'schema.graphql'));
  const config = { src: 'src', schema: 'schema.graphql', language: 'javascript', eagerEsModules: false };
  writeFileSync(join(folder, 'relay.config.json'), JSON.stringify(config));
  await promisify(execFile)(require('relay-compiler'), ['--noWatchman'], { cwd: folder });
  return (name) => require(join(folder, `src/__generated__/${name}.graphql.js`));
}

test('Relay compiles against the schema, pages through connections, and refetches a fragment', async () => {
  const [artifact, api] = await Promise.all([compile(), serve(['--db', 'memory', '--demo'])]);
  const network = relay.Network.create(({ text }, variables) => api.send(text, variables));
  const environment = new relay.Environment({ network });
  const run = (query, variables) => {
    environment.retain(relay.createOperationDescriptor(query, variables));
    return relay.fetchQuery(environment, query, variables).toPromise();
  };
  const read = (fragment, ref) => environment.lookup(relay.getSelector(artifact(fragment), ref)).data;

  async function allPages(fragment, ref) {
    const { operation } = artifact(fragment).metadata.refetch;
    const sizes = [];
    for (;;) {
      const { edges, pageInfo } = read(fragment, ref).list;
      sizes.push(edges.length);
      if (!pageInfo.hasNextPage) return { sizes, names: edges.map(({ node }) => node.name) };
      await run(operation, { id: ref.id, count: 8, cursor: pageInfo.endCursor });
    }
  }

  const root = await run(artifact('PeopleQuery'), {});
  expect(await allPages('People_list', root)).toEqual({
    sizes: [8, 16, 24, 30],
    names: await api.userNames({ orderBy: 'NAME' }),
  });
  expect(await allPages('People_members', root.collection)).toEqual({
    sizes: [8, 16],
    names: await api.roleNames('engineering', { orderBy: 'NAME', deep: true }),
  });

  const ada = read('People_list', root).list.edges[0].node;
  await api.updateRole({ role: { id: ada.id }, set: { user: { surname: 'Sample' } } });
  expect(read('People_card', ada).fullName).toBe('Ada Example');
  await run(artifact('PeopleCardQuery'), { id: ada.id });
  expect(read('People_card', ada).fullName).toBe('Ada Sample');
});
