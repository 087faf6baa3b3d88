// Every write, as every kind of caller, under one policy. `../access.test.ts` does the same without a policy.

import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../../src/directory/index.js';
import { buildSchema } from '../../../src/graphql/schema/schema.js';
import { Catalog } from '../../../src/model/roles/catalog.js';
import { at, link } from '../../support/client.js';
import { remove, rename, set } from '../../support/history.js';
import { startProvider } from '../../support/identity-provider.js';
import { GIF, PNG } from '../../support/images.js';
import { card } from '../../support/people.js';
import { add, outcomeOf, staff } from '../../support/policy.js';
import { open } from '../../support/stores.js';

const PAYROLL = ['group:payroll', 'token:payslips'];
const POLICY = JSON.stringify({
  maintainers: [...PRESETS.company.maintainers, 'token:sync'],
  rules: [
    { match: ['attribute:salary'], read: ['self', ...PAYROLL], write: PAYROLL },
    { match: ['user.department'], read: ['everyone'], write: ['managers'] },
    { match: ['system:*'], read: ['self'], write: ['self'] },
    ...PRESETS.company.rules,
  ],
});
const people = [
  ...staff,
  { createUser: { name: 'eve' } },
  { createUser: { name: 'pia' } },
  { addCollection: { type: 'user', name: 'payroll', owners: [at('users/di')] } },
  {
    addCollection: {
      to: at('payroll'),
      type: 'user',
      name: 'clerks',
      roles: [link('users/pia')],
      owners: [at('users/di')],
    },
  },
  { addCollection: { to: at('users/cy'), type: 'email', name: 'old' } },
  set('users/cy', 'user', { subject: 'cy-1' }),
];

const token = (scope, user) => (directory) => directory.tokens.create({ name: 'caller', scope, user });
const jwt = (claims) => (_, provider) => provider.sign(claims);

/** Each caller, and how they stand to cy and to the group chess. A named token is made before the policy. */
const CALLERS = [
  ['cy', 'self', token('write', 'cy')],
  ['a JWT of cy', 'self', jwt({ sub: 'cy-1' })],
  ['a colleague', 'other', token('write', 'eve')],
  ["the manager of cy's manager", 'manager', token('write', 'ada')],
  ['the owner of groups', 'owner', token('write', 'di')],
  ['a member of a group in a named group', 'payroll', token('write', 'pia')],
  ['a token that a rule names', 'payroll', 'payslips'],
  ['an unbound write token', 'other', token('write')],
  ['a maintainer by group', 'maintainer', token('write', 'hr')],
  ['a maintainer by token', 'maintainer', 'sync'],
  ['a maintainer by claim', 'maintainer', jwt({ sub: 'stranger', groups: ['editors'] })],
  ['a read token of cy', 'reader', token('read', 'cy')],
  ['a read token of a maintainer', 'reader', token('read', 'hr')],
  ["a JWT of nobody, with a named token's name", 'nobody', jwt({ sub: 'sync' })],
  ['an admin', 'admin', token('admin')],
];

const ADMINS = { may: [], isForAdmins: true };
const MAINTAINERS = { may: [] };
const may = (...kinds) => ({ may: kinds });
/** For the other callers, the item is not there. */
const seenBy = (kinds, row, unseen = 'NOT_FOUND') => ({ ...row, seenBy: kinds, unseen });
const cy = (fields) => set('users/cy', 'user', fields);
const email = (name) => ({ email: { name, address: 'new@example.org' } });
const move = (item, to) => ({ moveItem: { item: at(item), to: at(to) } });
const group = (name, fields) => ({ updateCollection: { collection: at(name), ...fields } });
const drop = (path) => ({ removeCollection: { collection: at(path) } });

/** Each is tried as its own mutation and as a step of `apply`, and whoever may make it undoes it. */
const STEPS = [
  [MAINTAINERS, { createUser: { name: 'new' } }],
  [ADMINS, { createUser: { name: 'new', subject: 'new' } }],
  [may('self'), cy({ nickname: 'Cee', description: 'New', gender: 'x' })],
  [
    may('self'),
    cy({
      phoneNumbers: [
        { label: 'mobile', number: '1' },
        { label: 'boat', number: '2' },
      ],
    }),
  ],
  [may('manager'), cy({ department: 'New' })],
  [may('manager'), cy({ attributes: [{ key: 'department', values: ['New'] }] })],
  [may('payroll'), cy({ attributes: [{ key: 'salary', values: ['1'] }] })],
  [MAINTAINERS, cy({ phoneNumbers: [{ label: 'work', number: '1' }] })],
  [MAINTAINERS, cy({ jobTitle: 'Chief' })],
  [MAINTAINERS, cy({ surname: 'New' })],
  [MAINTAINERS, cy({ manager: at('users/ada') })],
  [MAINTAINERS, cy({ externalId: 'new' })],
  [MAINTAINERS, cy({ active: false })],
  [ADMINS, cy({ subject: 'new' })],
  [MAINTAINERS, set('users/cy/emails/work', 'email', { address: 'new@example.org' })],
  [seenBy(['self'], may('self')), set('users/cy/emails/home', 'email', { phrase: 'New' })],
  [seenBy(['self', 'manager'], may('self')), set('users/cy/locations/mobile', 'location', { phones: ['1'] })],
  [may('self'), add('users/cy', 'email', email('club'))],
  [may('self'), add('users/cy', 'email', email('home'))],
  [may('self'), add('users/cy', 'system', { system: { name: 'laptop' } })],
  [MAINTAINERS, add('users/cy', 'email', email('WORK 3'))],
  [MAINTAINERS, add('users/cy', 'email', link('users/bo/emails/work'))],
  [may('owner'), add('chess', undefined, link('users/cy'))],
  [MAINTAINERS, add('chess', undefined, { user: { name: 'new' } })],
  [MAINTAINERS, add('payroll', undefined, link('users/cy'))],
  [MAINTAINERS, add('payroll/clerks', undefined, link('users/cy'))],
  [MAINTAINERS, add('directory-maintainers', undefined, link('users/cy'))],
  [seenBy([], MAINTAINERS), add('board', undefined, link('users/cy'))],
  [seenBy(['self'], may('self')), rename('users/cy/emails', 'home', 'club')],
  [seenBy(['self'], MAINTAINERS), rename('users/cy/emails', 'home', 'other')],
  [MAINTAINERS, rename('users/cy/emails', 'work', 'club')],
  [MAINTAINERS, rename('users', 'cy', 'new')],
  [seenBy(['self'], may('self'), 'nothing'), remove('users/cy/locations', 'home')],
  [MAINTAINERS, remove('users/cy/emails', 'work')],
  [MAINTAINERS, remove('users', 'bo')],
  [may('owner'), remove('chess', 'ada')],
  [MAINTAINERS, remove('payroll/clerks', 'pia')],
  [may('self'), { addCollection: { to: at('users/cy'), type: 'system', roles: [{ system: { name: 'laptop' } }] } }],
  [MAINTAINERS, { addCollection: { to: at('users/cy'), type: 'email', replace: true } }],
  [MAINTAINERS, { addCollection: { to: at('users/cy'), type: 'email', name: 'new' } }],
  [MAINTAINERS, { addCollection: { to: at('chess'), type: 'user', name: 'new' } }],
  [MAINTAINERS, { addCollection: { type: 'user', name: 'chess', replace: true } }],
  [may('owner'), group('chess', { description: 'New' })],
  [MAINTAINERS, group('chess', { name: 'new' })],
  [MAINTAINERS, group('chess', { private: true })],
  [MAINTAINERS, group('chess', { owners: [at('users/di'), at('users/cy')] })],
  [MAINTAINERS, group('users/cy/emails', { name: 'new' })],
  [MAINTAINERS, drop('chess')],
  [MAINTAINERS, drop('users/cy/emails')],
  [seenBy([], MAINTAINERS, 'nothing'), drop('board')],
  [MAINTAINERS, move('chess', 'payroll')],
  [MAINTAINERS, move('users/cy/emails/work', 'news')],
  [seenBy(['self'], MAINTAINERS), move('users/cy/emails/work', 'users/cy/old')],
];

const file = { content: { text: card('FN:New') } };
const TABLE = [
  ...STEPS.flatMap(([row, step]) => [
    { ...row, field: Object.keys(step)[0], input: Object.values(step)[0] },
    { ...row, field: 'apply', input: { steps: [step] }, isUndone: true },
  ]),
  { ...may('self'), field: 'setPhoto', input: { user: at('users/cy'), base64: PNG }, isUndone: true },
  { ...MAINTAINERS, field: 'importFile', input: file },
  { ...MAINTAINERS, field: 'importFile', input: { ...file, dryRun: true }, allowed: 'nothing' },
  { ...MAINTAINERS, field: 'mergeUsers', input: { keep: at('users/eve'), merge: [at('users/pia')] }, isUndone: true },
  { ...MAINTAINERS, field: 'markDistinct', input: { users: [at('users/cy'), at('users/bo')] }, isUndone: true },
  // Each of these undoes what an admin did.
  { ...may('self'), field: 'undo', step: cy({ nickname: 'Cee' }) },
  { ...seenBy(['self'], may('self')), field: 'undo', step: cy({ gender: 'x' }) },
  { ...MAINTAINERS, field: 'undo', step: cy({ jobTitle: 'Chief' }) },
  { ...may('owner'), field: 'undo', step: remove('chess', 'ada') },
  { ...MAINTAINERS, field: 'undo', step: add('payroll', undefined, link('users/bo')) },
  { ...MAINTAINERS, field: 'undo', step: { createUser: { name: 'new' } } },
  { ...ADMINS, field: 'eraseUser', input: { user: at('users/bo') } },
  { ...ADMINS, field: 'setAccessPolicy', input: {} },
  { ...ADMINS, field: 'createAccessToken', input: { name: 'new', scope: 'READ' } },
  { ...ADMINS, field: 'revokeAccessToken', input: { name: 'sync' } },
];

const mutations = buildSchema(new Catalog()).getMutationType().getFields();

test('the table has a row for every mutation', () => {
  expect([...new Set(TABLE.map(({ field }) => field))].sort()).toEqual(Object.keys(mutations).sort());
});

function expectedOf(kind, row) {
  if (kind === 'nobody') return 'UNAUTHENTICATED';
  if (kind === 'reader') return 'FORBIDDEN';
  if (kind === 'admin' || (kind === 'maintainer' && !row.isForAdmins) || row.may.includes(kind))
    return row.allowed ?? 'done';
  return kind !== 'maintainer' && row.seenBy && !row.seenBy.includes(kind) ? row.unseen : 'FORBIDDEN';
}

async function prepare(credentialsOf, provider) {
  const jwt = { ...provider.options, write: [{ claim: 'groups', value: 'editors' }] };
  const api = await open('memory', { server: { jwt } });
  const { directory } = api;
  await directory.apply(people);
  const named = {};
  for (const name of ['sync', 'payslips']) named[name] = await directory.tokens.create({ name, scope: 'write' });
  await directory.policy.set(POLICY);
  const client = api.as(
    typeof credentialsOf === 'string' ? named[credentialsOf] : await credentialsOf(directory, provider),
  );
  const lastChange = async () => (await directory.history.changes({ last: 1 })).changes[0].batch.transaction;
  const state = async () => `${await lastChange()} ${(await directory.policy.changes()).length}`;

  /** `done`, `nothing` if it wrote nothing, or the code of a refusal that wrote nothing. */
  async function attempt(field, input) {
    const before = await state();
    const query = `mutation ($input: ${mutations[field].args[0].type}) { ${field}(input: $input) { __typename } }`;
    const outcome = await outcomeOf(client.ask(query, { input }));
    if (before === (await state())) return outcome === 'done' ? 'nothing' : outcome;
    return outcome === 'done' ? outcome : `${outcome}, but written`;
  }
  return { directory, client, attempt, lastChange };
}

describe.each(CALLERS)('%s', (_, kind, credentialsOf) => {
  test('makes the writes that the table gives, and no others', async () => {
    const provider = await startProvider();
    let world = null;
    const faults = [];
    for (const row of TABLE) {
      world ??= await prepare(credentialsOf, provider);
      const { directory, attempt, lastChange } = world;
      const input = row.step ? { transaction: (await directory.apply([row.step])).transaction } : row.input;
      const outcome = await attempt(row.field, input);
      if (outcome !== expectedOf(kind, row)) faults.push(`${outcome}: ${JSON.stringify(row)}`);
      if (outcome === 'done' && row.isUndone) {
        const undone = await attempt('undo', { transaction: await lastChange() });
        if (undone !== 'done') faults.push(`${undone} on undoing: ${JSON.stringify(row)}`);
      } else if (outcome === 'done' && (row.isForAdmins || row.field === 'undo')) world = null;
      else if (outcome === 'done' || row.step) await directory.undo(await lastChange());
    }
    expect(faults).toEqual([]);
  });

  if (kind === 'nobody') return;

  test('may change exactly what viewerCanEdit and viewerCanManage say', async () => {
    const { directory, client, attempt, lastChange } = await prepare(credentialsOf, await startProvider());
    const isMade = async (field, input) => {
      const isDone = (await attempt(field, input)) === 'done';
      if (isDone) await directory.undo(await lastChange());
      return isDone;
    };
    const samples = {
      active: false,
      manager: at('users/ada'),
      address: 'new@example.org',
      countryCode: 'BE',
      phones: ['1'],
      faxes: ['1'],
      phoneNumbers: [{ label: 'boat', number: '1' }],
      attributes: [{ key: 'pet', values: ['cat'] }],
    };
    const roles = ['', '/emails/work', '/emails/home', '/locations/mobile'].map((path) => `users/cy${path}`);
    for (const path of roles) {
      const ask = 'query ($ref: ItemRef!) { item(ref: $ref) { id __typename ... on Role { viewerCanEdit } } }';
      const { item } = await client.ask(ask, { ref: at(path) });
      if (!item) continue;
      const type = item.__typename.toLowerCase();
      const patch = mutations.updateRole.args[0].type.ofType.getFields().set.type.ofType.getFields()[type].type;
      const writes = Object.keys(patch.getFields()).map((field) => [
        field,
        'updateRole',
        set(path, type, { [field]: samples[field] ?? 'new' }).updateRole,
      ]);
      writes.push(['name', 'renameRole', { id: item.id, newName: 'mobile 2' }]);
      if (type === 'user') writes.push(['photo', 'setPhoto', { user: at(path), base64: GIF }]);
      const made = [];
      for (const [field, mutation, input] of writes) if (await isMade(mutation, input)) made.push(field);
      expect(item.viewerCanEdit.sort(), path).toEqual(made.sort());
    }
    for (const path of ['chess', 'payroll', 'payroll/clerks', 'directory-maintainers']) {
      const ask = 'query ($ref: ItemRef!) { item(ref: $ref) { ... on Collection { viewerCanManage } } }';
      const { item } = await client.ask(ask, { ref: at(path) });
      expect(item.viewerCanManage, path).toBe(await isMade('addRole', { to: at(path), role: link('users/cy') }));
    }
  });
});
