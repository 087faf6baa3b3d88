import { buildSchema, isIntrospectionType } from 'graphql';
import { expect, test } from 'vitest';
import { defineRoleType, field } from '../../src/model/own-types/define.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { secret } from '../../src/model/roles/fields.js';
import { frozenText } from '../release-1/frozen.js';
import { badge, withBadge } from '../support/badges.js';
import { at } from '../support/client.js';
import { open } from '../support/stores.js';

const withField = (name, made = field.text('Some text.')) => ({ fields: { [name]: made } });
const named = (name, type = 'wallet') => ({ collection: { type, name } });

test.each([
  [{ type: 'ssh-key' }, 'write "ssh-key" in camel case'],
  [{ type: 'eMail' }, '"eMail" already stands for the role type "email"'],
  [named('badges', 'people'), '"people" already stands for the role type "user"'],
  [named('systems'), '"systems" already stands for the role type "system"'],
  [named('badges', 'badge'), 'a type that differs'],
  [named('badges', 'directory'), 'the type of the root'],
  [named('valueOf'), 'every JavaScript object has a "valueOf"'],
  [{ collection: 'badges' }, 'collection must be an object'],
  [{ collection: { name: 'badges' } }, 'collection.type must be some text'],
  [{ description: ' ' }, 'description must be some text'],
  [{ version: 1.5 }, 'version must be a whole number'],
  [{ derive: {} }, 'derive must be a function'],
  [{ computed: {} }, 'there is no option computed'],
  [withField('constructor'), 'every JavaScript object has a "constructor"'],
  [withField("o'clock"), 'in camel case'],
  [withField('serial', 'text'), 'make fields.serial with field.text'],
  [withField('pin', secret('A PIN.')), 'make fields.pin with field.text'],
  [withField('serial', field.text({ indexed: true })), 'fields.serial.description must be some text'],
  [withField('serial', field.text('A.', { index: true })), 'there is no option fields.serial.index'],
  [withField('serial', field.text('A.', { search: true })), 'fields.serial.search must be "words" or "digits"'],
  [withField('doors', field.list('A.', { indexed: true })), 'there is no option fields.doors.indexed'],
  [withField('serial', field.derived('A.')), 'there is no derive'],
  [withField('boss', field.reference('user', 'A.')), 'fields.boss.target must be "email", "location" or "system"'],
  [{ fields: { site: field.reference('location', 'A.'), siteKey: field.text('A.') } }, 'takes the name "siteKey"'],
])('a faulty definition is refused at once: %j', (changes, message) => {
  expect(() => badge(changes)).toThrow(message);
});

test('what is no definition, and types that clash with each other, are refused', () => {
  expect(() => defineRoleType()).toThrow('give an object');
  expect(() => new Catalog(badge())).toThrow('must be a list');
  expect(() => new Catalog([badge(), { type: 'pass', fields: {} }])).toThrow('roleTypes[1] is no role type');
  expect(() => new Catalog([badge(), badge()])).toThrow('"badge" already stands for the role type "badge"');
  const filter = badge({ type: 'badgeList', ...named('badgeLists', 'binder') });
  expect(() => new Catalog([badge(), filter])).toThrow('has a type "BadgeListFilter" already');
});

test("every name that release 1's schema has where an own type would put one is refused", () => {
  const schemas = ['plain', 'subgraph'].map((name) =>
    buildSchema(frozenText(`schemas/${name}.graphql`), { assumeValidSDL: true }),
  );
  const [plain] = schemas;
  const fieldsOf = (...types) => types.flatMap((type) => Object.keys(plain.getType(type).getFields()));
  const roleTypes = ['user', 'email', 'location', 'system'];
  const stems = schemas
    .flatMap((schema) => Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type)))
    .flatMap(({ name }) =>
      ['', 'Connection', 'Edge', 'Filter', 'ListFilter', 'Input', 'Patch'].map((end) => [name, end]),
    )
    .flatMap(([name, end]) =>
      name.endsWith(end) ? name[0].toLowerCase() + name.slice(1, name.length - end.length) : [],
    );
  const attempts = [
    ...[...stems, ...fieldsOf('RoleFilter', 'RoleInput', 'RolePatch')].map((type) => ({ type })),
    ...fieldsOf('Query', 'User', 'UserInput', 'UserFilter').map((name) => named(name)),
    ...fieldsOf('Role', 'RoleFilter').flatMap((name) => (roleTypes.slice(1).includes(name) ? [] : withField(name))),
  ];
  const accepted = attempts.filter((changes) => {
    try {
      return badge(changes);
    } catch (error) {
      return !error.message.startsWith('Cannot define the role type');
    }
  });
  expect(attempts.length).toBeGreaterThan(300);
  expect(accepted).toEqual([]);
});

async function openWith(changes) {
  const api = await open('memory', withBadge(changes));
  await api.createUser({ name: 'ada' });
  const add = (fields) =>
    api.directory.run('addRole', {
      to: at('users/ada'),
      collection: 'badge',
      role: { badge: { name: 'b', ...fields } },
    });
  return { ...api, add };
}

test('a check changes or refuses a value, and a required field cannot be left out or cleared', async () => {
  const check = (text) => new URL(text).href;
  const api = await openWith({ fields: { home: field.text('A URL.', { required: true, check }) } });
  const refusal = (message) => ({ code: 'INVALID_ROLE', details: { field: 'home' }, message });
  await expect(api.add({ home: 'x' })).rejects.toMatchObject(
    refusal(`Cannot use "x" as the badge's home: Invalid URL.`),
  );
  await expect(api.add({})).rejects.toMatchObject(refusal('Each badge needs a home. Give one.'));
  await expect(api.createUser({ name: 'bo', badges: [{ name: 'b' }] })).rejects.toThrow('String!');
  expect((await api.add({ home: 'HTTP://Example.org' })).item.given).toEqual({ home: 'http://example.org/' });
  const update = (badge) => api.updateRole({ role: at('users/ada/badges/b'), set: { badge } });
  await expect(update({ home: null })).rejects.toThrow('needs a home');
  await update({ description: 'Blue.' });
});

const fields = { serial: field.text('Its number.'), doors: field.list('What it opens.') };
const checking = (check) => ({ fields: { serial: field.text('Its number.', { check }) } });

test.each([
  ['The check of badge.serial must return the text to store', checking(() => true)],
  ['The check of badge.serial must return the text to store', checking(() => 'a\0')],
  ['but gave a promise', checking(() => Promise.reject(new Error('Late.')))],
  ['The derive of badge threw for the role "b": Broken.', { fields, derive: () => expect.fail('Broken.') }],
  ['must return an object of fields, but gave a promise', { fields, derive: async () => ({}) }],
  ['must return an object of fields', { fields, derive: () => 'text' }],
  ['returned externalId, which is no field that it can set', { fields, derive: () => ({ externalId: '1' }) }],
  ['The derive of badge.serial must return text', { fields, derive: () => ({ serial: 7 }) }],
  ['The derive of badge.serial must return text', { fields, derive: () => ({ serial: '\ud800' }) }],
  ['The derive of badge.doors must return a list of texts', { fields, derive: () => ({ doors: 'front' }) }],
  ['The derive of badge.doors must return a list of texts', { fields, derive: () => ({ doors: Array(1) }) }],
])('a faulty function stores nothing: %s', async (message, changes) => {
  const api = await openWith(changes);
  const before = await api.export('BACKUP');
  await expect(api.add({ serial: '1' })).rejects.toThrow(message);
  expect(await api.export('BACKUP')).toBe(before);
});

test('derive cannot change what is given, and sees no secret', async () => {
  const seen = [];
  const options = withBadge({
    fields: { ...fields, host: field.reference('system', 'Where it is read.') },
    derive(context) {
      seen.push(structuredClone(context));
      context.given.doors.push('vault');
    },
  });
  const api = await open('memory', { ...options, secretKey: '1'.repeat(64) });
  const badges = [{ name: 'b', doors: ['front'], host: 'gate' }];
  await api.createUser({ name: 'ada', subject: 's', systems: [{ name: 'gate', password: 'hunter2' }], badges });
  expect((await api.ask('{ badges { nodes { doors } } }')).badges.nodes).toEqual([{ doors: ['front'] }]);
  expect(seen[0]).toEqual({
    name: 'b',
    given: { doors: ['front'], host: 'gate' },
    user: { nickname: 'ada', fullName: 'Ada', language: 'en' },
    references: { host: { hostname: 'localhost' } },
  });
});
