import fc from 'fast-check';
import { getVariableValues, parse } from 'graphql';
import { expect, test, vi } from 'vitest';
import { variablesCoercer } from '../../src/graphql/execution/variables.js';
import { buildSchema } from '../../src/graphql/schema/schema.js';
import { RolebookError } from '../../src/model/errors.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { JSON_POST } from '../support/http.js';
import { open } from '../support/stores.js';

const URL = 'http://localhost/graphql';
const inline = (system) => `mutation { createUser(input: { name: "a", systems: [${system}] }) { user { id } } }`;
const CREATE = 'mutation ($input: UserInput!) { createUser(input: $input) { user { id } } }';
const sent = (system) => ({ query: CREATE, variables: { input: { name: 'a', systems: [system] } } });

test.each([
  [sent({ name: 'a', password: 'h7777', oops: 1 }), 'at "input.systems[0]": SystemInput has no field "oops"'],
  [sent({ name: 'a', password: 7777 }), 'at "input.systems[0].password": this number is no String'],
  [sent({ name: 'a', password: ['h7777'] }), 'this list is no String'],
  [sent('h7777'), 'SystemInput must be an object'],
  [{ query: CREATE, variables: { input: [{ password: 'h7777' }] } }, 'UserInput must be an object'],
  [{ query: inline('{ name: "a", password: 7777 }') }, 'String cannot represent a non string value.'],
  [{ query: inline('{ name: "a", password: h7777 }') }, 'String cannot represent a non string value.'],
  [{ query: inline('{ name: { password: "h7777" } }') }, 'String cannot represent a non string value.'],
  [{ query: inline('[{ name: "a", password: "h7777" }]') }, 'Expected value of type "SystemInput".'],
  [{ query: '{ export(format: { password: "h7777" }) }' }, 'Enum "FileFormat" cannot represent non-enum value.'],
  [{ query: inline('{ name: "a", password "h7777" }') }, 'Syntax Error: Expected ":", found String.'],
  [{ query: inline('{ name: "a", password: "h" "7777" }') }, 'Syntax Error: Expected Name, found String.'],
  [{ query: inline('{ name: "a", password: "\\u{7777" }') }, 'Syntax Error: Invalid Unicode escape sequence.'],
  [
    {
      query: inline('$more, { name: "a", password: "h7777" }').replace('{', '($more: SystemInput = { name: "b" }) {'),
      variables: { more: null },
    },
    'Argument "input" has a null',
  ],
  ['{"password": h7777}', 'The body is not valid JSON.'],
])('an error says what is wrong, and neither it nor the log has the password: %j', async (request, words) => {
  const api = await open('memory', { logLevel: 'debug' });
  const body = typeof request === 'string' ? request : JSON.stringify(request);
  const { errors } = await (await api.fetch(URL, { method: 'POST', headers: JSON_POST, body })).json();
  expect(errors[0].message).toContain(words);
  expect(JSON.stringify([errors, api.log.map(({ time, pid, requestId, hostname, ...line }) => line)])).not.toContain(
    '7777',
  );
});

test('the check of variables refuses just what graphql-js does, so that its errors are never sent', () => {
  const schema = buildSchema(new Catalog());
  const keys = [
    'name',
    'id',
    'path',
    'and',
    'not',
    'eq',
    'in',
    'age',
    'content',
    'text',
    'format',
    'dryRun',
    'toString',
  ];
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, 1.5, 2 ** 40, 'a', 'CSV', true),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys), tie('value'), { maxKeys: 2 }),
    ),
  }));
  const types = ['UserFilter', 'ItemRef!', '[ItemRef!]', 'ImportFileInput', 'FileFormat', '[[Int]!]', 'ID! = 1'];
  const verdicts = new Set();
  const property = fc.property(fc.constantFrom(...types), fc.option(value, { nil: undefined }), (type, v) => {
    const [operation] = parse(`query ($v: ${type}) { a }`).definitions;
    const variables = JSON.parse(JSON.stringify({ v }));
    const isRefused = 'errors' in getVariableValues(schema, operation.variableDefinitions, variables);
    verdicts.add(`${type} ${isRefused}`);
    const check = expect(() => variablesCoercer(schema, operation)(variables));
    (isRefused ? check : check.not).toThrow(isRefused ? /is invalid/ : undefined);
  });
  fc.assert(property, { seed: 4, numRuns: 4000 });
  expect(verdicts.size).toBe(2 * types.length);
});

test("a request's line in the log has its id and outcome, and none of the caller's text", async () => {
  const api = await open('memory', { logLevel: 'info' });
  const token = await api.directory.tokens.create({ name: 'Quill', scope: 'read' });
  const headers = { authorization: `Bearer ${token}`, 'user-agent': 'Quill', 'x-request-id': 'Ada Quill' };
  const query = encodeURIComponent('query Quill { Quill: user(name: "Quill") { id } }');
  const served = await api.fetch(`${URL}?query=${query}&operationName=Quill`, { headers });
  await api.fetch(`${URL}?query={Quill}`, { headers: { ...headers, 'x-request-id': 'from-proxy-1' } });
  await api.fetch('http://localhost/Quill');
  expect(api.log).toMatchObject([
    {
      requestId: served.headers.get('x-request-id'),
      route: 'graphql',
      status: 200,
      operation: 'query',
      fields: ['user'],
    },
    { requestId: 'from-proxy-1', codes: ['GRAPHQL_VALIDATION_FAILED'] },
    { route: 'other', status: 404 },
  ]);
  expect(JSON.stringify(api.log)).not.toMatch(/Quill|rolebook_/);
});

test("a fault is logged once, under the request's id, without the values that a driver adds", async () => {
  const api = await open('memory', { logLevel: 'info' });
  const fault = new Error('invalid input syntax for type integer: "Quill\n    at Quill"', {
    cause: new Error("bad 'Quill'"),
  });
  vi.spyOn(api.repository, 'children').mockRejectedValue(
    Object.assign(fault, { code: '22P02', detail: 'Key (name)=(Quill)' }),
  );
  await api.send('{ a: user(name: "a") { id } b: user(name: "b") { id } }');
  expect(api.log).toMatchObject([
    { requestId: api.log[1].requestId, fault: { code: '22P02', stack: expect.stringContaining('secrets.test.ts') } },
    { codes: ['INTERNAL_SERVER_ERROR'] },
  ]);
  expect(JSON.stringify(api.log)).not.toContain('Quill');
});

test.each(['STORE_FULL', 'STORE_UNAVAILABLE'])('%s reaches both the caller and the log', async (code) => {
  const api = await open('memory');
  vi.spyOn(api.repository, 'write').mockRejectedValue(new RolebookError(code, 'No.'));
  await expect(api.createUser({ name: 'ada' })).rejects.toMatchObject({ code });
  expect(api.log).toMatchObject([{ fault: { code } }]);
});
