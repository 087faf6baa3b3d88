import { readFileSync } from 'node:fs';
import { graphql, parse, printSchema, subscribe } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { expect, test } from 'vitest';
import { createSchema } from '../../src/server.js';
import { clientOf } from '../support/client.js';
import { openWithAda } from '../support/library.js';

const PASSWORDS = '{ user(name: "ada") { systems { password } } }';
const codesOf = ({ errors }) => errors?.map(({ extensions }) => extensions.code);

test('it is the schema that the server has', async () => {
  const printed = readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8');
  expect(printSchema(createSchema(await openWithAda()))).toBe(printed.trimEnd());
});

test('the context says who is calling, and without that nobody is let in', async () => {
  const directory = await openWithAda();
  const schema = createSchema(directory);
  const rolebookCaller = { scope: 'admin' };
  const ask = (contextValue) => graphql({ schema, source: PASSWORDS, contextValue });
  expect(await ask({ rolebookCaller })).toEqual({ data: { user: { systems: [{ password: 'correct horse' }] } } });
  rolebookCaller.scope = 'read';
  expect(codesOf(await ask({ rolebookCaller }))).toEqual(['FORBIDDEN']);
  expect(codesOf(await ask())).toEqual(['UNAUTHENTICATED']);
  expect(codesOf(await ask({ directory }))).toEqual(['UNAUTHENTICATED']);
  await directory.close();
  expect(codesOf(await ask({ rolebookCaller }))).toEqual(['STORE_UNAVAILABLE']);
});

test('requests that overlap keep their rights, though the host changes one caller between them', async () => {
  const schema = createSchema(await openWithAda());
  const contextValue = { rolebookCaller: { scope: 'read' } };
  const source = '{ item(ref: { path: ["users", "ada"] }) { ... on User { systems { password } } } }';
  const asReader = graphql({ schema, source, contextValue });
  contextValue.rolebookCaller.scope = 'admin';
  const asAdmin = graphql({ schema, source, contextValue });
  expect((await Promise.all([asReader, asAdmin])).map(codesOf)).toEqual([['FORBIDDEN'], undefined]);
});

test('its names take prefixes', async () => {
  const directory = await openWithAda();
  const schema = createSchema(directory, { typePrefix: 'Hr', fieldPrefix: 'hr' });
  const ask = (contextValue) => graphql({ schema, source: '{ hrUser(name: "ada") { __typename } }', contextValue });
  expect(await ask({ rolebookCaller: { scope: 'read' } })).toEqual({ data: { hrUser: { __typename: 'HrUser' } } });
  expect(codesOf(await ask())).toEqual(['UNAUTHENTICATED']);
  expect(() => createSchema(directory, { subgraph: true })).toThrow('no "subgraph"');
});

test('another server passes its refusals on', async () => {
  const schema = createSchema(await openWithAda());
  const yoga = createYoga({ schema, context: () => ({ rolebookCaller: { scope: 'write' } }) });
  const client = clientOf(yoga.fetch, 'http://localhost/graphql');
  expect((await client.createUser({ name: 'bo' })).name).toBe('bo');
  await expect(client.createUser({ name: 'bo' })).rejects.toMatchObject({ code: 'NAME_TAKEN' });
});

test('a subscription follows the library, and ends with the directory', async () => {
  const directory = await openWithAda();
  const args = { schema: createSchema(directory), document: parse('subscription { changes { item { name } } }') };
  expect(codesOf(await subscribe(args))).toEqual(['UNAUTHENTICATED']);
  const changes = await subscribe({ ...args, contextValue: { rolebookCaller: { scope: 'read' } } });
  await directory.createUser({ name: 'bo' });
  expect((await changes.next()).value).toEqual({ data: { changes: { item: { name: 'bo' } } } });
  const next = changes.next();
  await directory.close();
  expect((await next).done).toBe(true);
});
