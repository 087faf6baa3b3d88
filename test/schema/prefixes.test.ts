import { isSpecifiedScalarType, validateSchema } from 'graphql';
import { describe, expect, test } from 'vitest';
import { demoSteps } from '../../src/cli/serve/demo.js';
import { loadSchema } from '../../src/graphql/schema/load-schema.js';
import { prefixedOperation } from '../../src/graphql/schema/names/prefixes.js';
import { examples } from '../../src/http/graphiql-examples.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { open } from '../support/stores.js';

const rootsOf = (schema) =>
  [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].filter(Boolean);
const ours = (named) => named.map(({ name }) => name).filter((name) => !name.startsWith('_'));
const rootFields = (schema) => ours(rootsOf(schema).flatMap((root) => Object.values(root.getFields())));
const types = (schema) =>
  ours(
    Object.values(schema.getTypeMap()).filter(
      (type) => !isSpecifiedScalarType(type) && !rootsOf(schema).includes(type),
    ),
  );

describe.each([false, true])('with subgraph: %s', (subgraph) => {
  const load = (prefixes) => loadSchema(new Catalog(), { subgraph, ...prefixes });

  // "Add" turns RolePayload into AddRolePayload, which is the usual name of another type.
  test.each(['Hr', 'Add'])('the type prefix %s renames every type but the roots, and no field', async (typePrefix) => {
    const [plain, prefixed] = [await load({}), await load({ typePrefix })];
    expect(validateSchema(prefixed)).toEqual([]);
    expect(types(prefixed).sort()).toEqual(
      types(plain)
        .map((name) => typePrefix + name)
        .sort(),
    );
    expect(rootFields(prefixed)).toEqual(rootFields(plain));
    const { addRole, updateRole } = prefixed.getMutationType().getFields();
    expect([addRole.type.name, updateRole.type.name]).toEqual([
      `${typePrefix}AddRolePayload`,
      `${typePrefix}RolePayload`,
    ]);
  });

  test('a field prefix renames every root field, and no type', async () => {
    const [plain, snake] = [await load({}), await load({ fieldPrefix: 'hr_' })];
    expect(rootFields(snake).sort()).toEqual(
      rootFields(plain)
        .map((name) => `hr_${name}`)
        .sort(),
    );
    expect(types(snake).sort()).toEqual(types(plain).sort());
    expect(rootFields(await load({ fieldPrefix: 'hr' }))).toEqual(expect.arrayContaining(['hrUsers', 'hrCreateUser']));
  });

  test('ids and answers stay the same, but for __typename', async () => {
    const schema = await load({ typePrefix: 'Hr', fieldPrefix: 'hr' });
    const plain = await open('sqlite');
    await plain.directory.apply(demoSteps());
    const prefixed = await open(plain.db, { server: { schema } });
    const query = `query ($ref: ItemRef!, $first: Int) {
      page: users(first: $first, orderBy: SURNAME) { edges { cursor node { id type createdAt parent { id } } } }
      one: item(ref: $ref) { __typename id ... on Email { address } }
    }`;
    const variables = { ref: { path: ['users', 'ada', 'emails', 'work'] }, first: 3 };
    const usual = await plain.ask(query, variables);
    expect(await prefixed.ask(prefixedOperation(query, schema), variables)).toEqual({
      ...usual,
      one: { ...usual.one, __typename: 'HrEmail' },
    });
    await expect(prefixed.ask('{ hrItem(ref: {}) { id } }')).rejects.toThrow(/"HrItemRef" must specify exactly one/);
  });

  test("GraphiQL's page has examples that run under the prefixes, with their comments", async () => {
    const schema = await load({ typePrefix: 'Hr', fieldPrefix: 'hr' });
    const api = await open('memory', { server: { schema } });
    await api.directory.apply(demoSteps());
    const page = await (await api.fetch('http://localhost/graphql', { headers: { accept: 'text/html' } })).text();
    expect(page.includes('... on HrEmail')).toBe(true);
    for (const { query, variables = '{}' } of examples.filter(({ query }) => !/^subscription/m.test(query))) {
      const prefixed = prefixedOperation(query, schema);
      expect(prefixed.match(/#.*/g)).toEqual(query.match(/#.*/g));
      expect(Object.values(await api.ask(prefixed, JSON.parse(variables)))).not.toContain(null);
    }
  });
});
