import {
  isObjectType,
  isSpecifiedScalarType,
  parse,
  buildSchema as schemaFromSdl,
  validate,
  validateSchema,
} from 'graphql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadSchema, loadSdl } from '../../src/graphql/schema/load-schema.js';
import { prefixedOperation } from '../../src/graphql/schema/names/prefixes.js';
import { buildSchema } from '../../src/graphql/schema/schema.js';
import { examples } from '../../src/http/graphiql-examples.js';
import { defineRoleType, field, openDirectory } from '../../src/index.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { capitalise } from '../../src/model/text.js';
import { frozenText } from '../release-1/frozen.js';
import { at } from '../support/client.js';
import { PNG } from '../support/images.js';
import { all } from '../support/library.js';
import { onEveryRepository, open } from '../support/stores.js';

const own = (type, name = `${type}s`, fields = {}) =>
  defineRoleType({
    type,
    description: 'A role of our own.',
    collection: { type: `${type}Box`, name },
    fields: { code: field.text('Its code.', { indexed: true }), ...fields },
  });
const withCollections = (names) => names.map((name, index) => own(`thing${index}`, name));
const prefixed = (name) => (/^[A-Z]/.test(name) ? 'Rolebook' : 'rolebook') + capitalise(name);

const released = schemaFromSdl(frozenText('schemas/plain.graphql'));
const usual = buildSchema(new Catalog());
const usualTypes = Object.values(usual.getTypeMap()).filter((type) => !isSpecifiedScalarType(type));
const fieldsOf = (schema, type) => schema.getType(type).getFields();
const laterFields = (...types) => [
  ...new Set(
    types.flatMap((type) => Object.keys(fieldsOf(usual, type)).filter((name) => !fieldsOf(released, type)[name])),
  ),
];
const USER_TYPES = ['User', 'UserInput', 'UserPatch', 'UserFilter'];

/** Leaves out the definitions that release 1 refused too. */
function accepted(definitions) {
  const kept = [];
  for (const define of definitions) {
    try {
      new Catalog([...kept, define()]);
      kept.push(define());
    } catch (error) {
      expect(error.message).toMatch(/^Cannot define the role type/);
    }
  }
  return kept;
}

async function expectUsable(roleTypes) {
  const catalog = new Catalog(roleTypes);
  const api = await open('memory', { catalog, limits: { cost: 1e9 } });
  await api.createUser({ name: 'ada' });
  for (const {
    type,
    collection: { name },
    fields,
  } of roleTypes) {
    const values = Object.fromEntries(
      Object.keys(fields)
        .slice(2)
        .map((each) => [each, `${type} ${each}`]),
    );
    const where = Object.fromEntries(Object.entries(values).map(([each, eq]) => [each, { eq }]));
    await api.createUser({ name: type, [name]: [{ name: 'first', ...values }] });
    await api.addRole({ to: at('users/ada'), collection: type, role: { [type]: { name: 'second' } } });
    await api.updateRole({ role: at(`users/ada/${name}/second`), set: { [type]: values } });
    const selection = `{ __typename ${Object.keys(values).join(' ')} }`;
    const query = `query ($where: ${capitalise(type)}Filter, $users: UserFilter) {
      list: ${name}(where: $where) { nodes ${selection} }
      users(where: $users) { nodes { held: ${name}(where: $where) ${selection} } }
    }`;
    const role = { __typename: capitalise(type), ...values };
    expect(await api.ask(query, { where, users: { [name]: { some: where } } })).toEqual({
      list: { nodes: [role, role] },
      users: { nodes: [{ held: [role] }, { held: [role] }] },
    });
    expect(await api.find('users/ada', { where: { [type]: where } })).toBe(`users/ada/${name}/second`);
  }
  const schema = buildSchema(catalog);
  expect(validateSchema(schema)).toEqual([]);
  for (const { query } of examples) expect(validate(schema, parse(prefixedOperation(query, schema)))).toEqual([]);
  return { api, schema, sdl: await loadSdl(catalog, { subgraph: true }) };
}

/** Each field of the usual schema is still there, as it was, under its usual name or a prefixed one. */
function expectAllOfOurs(schema, takenTypes, isTaken) {
  const typeName = (name) => (takenTypes.includes(name) ? prefixed(name) : name);
  for (const type of usualTypes) {
    const found = schema.getType(typeName(type.name));
    expect(found?.constructor, type.name).toBe(type.constructor);
    for (const [name, ours] of Object.entries(type.getFields?.() ?? {})) {
      const renamed = found.getFields()[isTaken(type, name) ? prefixed(name) : name];
      expect(String(renamed?.type), `${type.name}.${name}`).toBe(String(ours.type).replace(/\w+/, typeName));
      expect(renamed.description?.includes(`Its usual name, \`${name}\`,`) ?? false).toBe(isTaken(type, name));
    }
  }
}

describe('each name that the schema has gained since release 1', () => {
  test('can be that of an own collection', async () => {
    const names = laterFields('Query', ...USER_TYPES).filter((name) => name !== 'attribute');
    expect(names).toEqual(expect.arrayContaining(['manager', 'hasManager', 'userBy', 'photoUrl']));
    const { api, schema, sdl } = await expectUsable(withCollections(names));
    const isOfRoles = (type, name) =>
      fieldsOf(usual, 'Role')[name] && [type, ...(type.getInterfaces?.() ?? [])].includes(usual.getType('Role'));
    expectAllOfOurs(
      schema,
      [],
      (type, name) => names.includes(name) && (['Query', ...USER_TYPES].includes(type.name) || !!isOfRoles(type, name)),
    );
    expect(sdl).toContain('rolebookUserBy(');
    expect(sdl).not.toContain('Own_');

    // Every field of ours that needs no argument answers as it does without own types.
    const plain = await open('memory');
    await plain.createUser({ name: 'ada' });
    for (const name of laterFields('User').filter((each) => names.includes(each))) {
      const { type, args } = fieldsOf(usual, 'User')[name];
      if (args.some((argument) => String(argument.type).endsWith('!'))) continue;
      const selection = isObjectType(usual.getType(String(type).replace(/\W/g, ''))) ? '{ __typename }' : '';
      const query = (asked) => `{ user(name: "ada") { value: ${asked} ${selection} } }`;
      if (!name.startsWith('viewerCan'))
        expect(await api.ask(query(prefixed(name)))).toEqual(await plain.ask(query(name)));
    }
  });

  test('can be that of an own type, or of its filter, input or connection', async () => {
    const later = usualTypes.map(({ name }) => name).filter((name) => !released.getType(name));
    const ends = ['', 'Connection', 'Edge', 'Filter', 'ListFilter', 'Input', 'Patch'];
    const stems = later.map(
      (name) => name[0].toLowerCase() + name.slice(1).replace(new RegExp(`(${ends.join('|')})$`), ''),
    );
    const keys = laterFields('RoleInput', 'RolePatch', 'RoleFilter');
    const roleTypes = accepted([...stems, ...keys].map((type, index) => () => own(type, `things${index}`)));
    const taken = roleTypes.flatMap(({ type }) => ends.map((end) => capitalise(type) + end));
    expect(later.filter((name) => !taken.includes(name))).toEqual([]);
    const { schema, sdl } = await expectUsable(roleTypes);
    expectAllOfOurs(schema, taken, (type, name) => /^Role(Input|Patch|Filter)$/.test(type.name) && keys.includes(name));
    expect(sdl).toContain('input RolebookSetPhotoInput');
  });

  test("can be that of an own type's field", async () => {
    const common = laterFields('Role', 'RoleFilter');
    const names = [...laterFields('Role', 'RoleFilter', ...USER_TYPES), 'viewerCanEdit'].filter(
      (name) => name !== 'attribute',
    );
    const fields = Object.fromEntries(names.map((name) => [name, field.text('Some text.')]));
    const { schema } = await expectUsable([own('badge', 'badges', fields)]);
    const isRole = (type) => [type, ...(type.getInterfaces?.() ?? [])].includes(usual.getType('Role'));
    expectAllOfOurs(schema, [], (type, name) => isRole(type) && common.includes(name) && names.includes(name));
  });
});

const CLASHING = [
  ...['phoneNumber', 'report', 'photo'].map((type) => own(type)),
  ...withCollections(['manager', 'department', 'active', 'userBy', 'duplicates', 'photoUrl', 'rolebookReports']),
];
const roles = (code) => [{ name: 'first', code }];
const bo = {
  name: 'bo',
  externalId: 'E-2',
  manager: roles('m'),
  department: roles('d'),
  active: roles('a'),
  reports: roles('r'),
  phoneNumbers: roles('p'),
  rolebookManager: at('users/ada'),
  rolebookDepartment: 'Sales',
  rolebookPhoneNumbers: [{ number: '123' }],
};

onEveryRepository((openWith) => {
  test('own collections and our fields of the same names are written, filtered and restored apart', async () => {
    const options = { catalog: new Catalog(CLASHING) };
    const api = await openWith([], options);
    await api.createUser({ name: 'ada' });
    await api.createUser(bo);
    await api.createUser({ name: 'cy', rolebookManager: at('users/bo'), rolebookActive: false });
    await api.importFile('Name,Department,Email\nDi,Legal,di@example.org\n');
    await api.updateRole({ role: at('users/cy'), set: { user: { rolebookActive: true } } });
    const restored = await openWith([], options);
    await restored.importFile(await api.export('BACKUP'));

    for (const { ask, userNames } of [api, restored]) {
      const { user } = await ask(`{ user: rolebookUserBy(externalId: "E-2") {
        manager { code } department { code } active { code } reports { code } phoneNumbers { code } explicit
        rolebookManager { name } rolebookDepartment rolebookActive rolebookRolebookReports { nodes { name } }
        rolebookPhoneNumbers { number }
      } }`);
      expect(user).toEqual({
        ...Object.fromEntries(
          ['manager', 'department', 'active', 'reports', 'phoneNumbers'].map((name) => [name, [{ code: name[0] }]]),
        ),
        explicit: ['externalId', 'manager'],
        rolebookManager: { name: 'ada' },
        rolebookDepartment: 'Sales',
        rolebookActive: true,
        rolebookPhoneNumbers: [{ number: '123' }],
        rolebookRolebookReports: { nodes: [{ name: 'cy' }] },
      });
      expect(await userNames({ where: { rolebookManager: { manager: { some: { code: { eq: 'm' } } } } } })).toEqual([
        'cy',
      ]);
      expect(await userNames({ where: { rolebookDepartment: { eq: 'Legal' } } })).toEqual(['Di']);
      expect(await userNames({ where: { rolebookDepartment: { isNull: true } } })).toEqual(['ada', 'cy']);
      expect(await userNames({ where: { department: { some: {} } } })).toEqual(['bo']);
    }
    await expect(api.userNames({ where: { manager: { some: null } } })).rejects.toThrow('where.manager.some:');
  });
});

test('the library follows the names of the schema', async () => {
  const directory = await openDirectory({ db: 'memory', roleTypes: [...CLASHING, own('setPhoto', 'shots')] });
  onTestFinished(() => directory.close());
  await directory.createUser({ name: 'ada' });
  await directory.apply({ steps: [{ createUser: bo }] });
  await directory.setPhoto({ user: at('users/bo'), base64: PNG });
  expect(await directory.getUserBy({ externalId: 'E-2' })).toMatchObject({
    ...bo,
    rolebookManager: { name: 'ada' },
    rolebookActive: true,
    photoUrl: [],
    rolebookPhotoUrl: expect.stringContaining('?photo='),
  });
  const where = { rolebookManager: { name: { eq: 'ada' } }, manager: { some: { code: { eq: 'm' } } } };
  expect(await all(directory.list('users', { where }))).toMatchObject([{ name: 'bo' }]);
  expect(await all(directory.list('userBy', { where: { code: { eq: 'u' } } }))).toEqual([]);
  expect(await all(directory.list('reports'))).toMatchObject(roles('r'));
});

test("a subgraph with prefixes resolves own entities, and has both sides' names", async () => {
  const catalog = new Catalog(CLASHING);
  const schema = await loadSchema(catalog, { subgraph: true, typePrefix: 'Hr', fieldPrefix: 'hr' });
  const api = await open('memory', { catalog, server: { schema } });
  await api.ask(
    `mutation { hrCreateUser(input: { name: "ada", rolebookDepartment: "Sales", reports: [{ name: "a", code: "r" }] }) { transaction } }`,
  );
  const [{ id }] = (await api.ask('{ hrReports { nodes { id } } }')).hrReports.nodes;
  const query =
    'query ($all: [_Any!]!) { _entities(representations: $all) { ... on HrReport { code } ... on HrUser { rolebookDepartment } } }';
  const sent = [
    { __typename: 'HrReport', id },
    { __typename: 'HrUser', name: 'ada' },
  ];
  expect((await api.ask(query, { all: sent }))._entities).toEqual([{ code: 'r' }, { rolebookDepartment: 'Sales' }]);
  expect(await api.ask('{ hrRolebookUserBy(email: "a@example.org") { name } }')).toEqual({ hrRolebookUserBy: null });
});
