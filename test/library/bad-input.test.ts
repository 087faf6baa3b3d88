import { createReadStream, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll, expect, test } from 'vitest';
import { openDirectory } from '../../src/index.js';
import { at } from '../support/client.js';
import { all, openWithAda } from '../support/library.js';
import { newStore, temporaryFolder } from '../support/stores.js';

const ADA = at('users/ada');
const backup = async (directory) => (await all(directory.exportFile({ format: 'BACKUP' }))).slice(1);
const bytes = () => Readable.from([Buffer.from('name\nbo\n')]);

const shared = await openDirectory({ db: 'memory' });
await shared.createUser({ name: 'ada' });
afterAll(shared.close);

test.each([
  ['createUser', [{ name: 'bo', surnam: 'Reed' }], /UserInput has no field "surnam"/],
  ['createUser', [{ name: 'bo', emails: [{ adress: 'x' }] }], /input\.emails\[0\]: .* no field "adress"/],
  ['createUser', [{ name: 7 }], /input\.name: this number is no String/],
  ['createUser', [{ surname: 'Reed' }], /input\.name: a value of type String! is required/],
  ['createUser', [], /input: a value of type UserInput! is required/],
  ['createUser', ['bo'], /UserInput must be an object/],
  ['createUser', [{ name: 'bo', birth: '1980' }], /no field "birth"/],
  ['createUser', [{ name: 'bo', dateOfBirth: new Date(0) }], /input\.dateOfBirth: give plain data/],
  ['createUser', [{ name: 'bo', surname: () => 'Reed' }], /this function is no String/],
  ['createUser', [{ name: 'bo', emails: new Array(1) }], /emails\[0\]: a value of type EmailInput! is required/],
  ['createUser', [JSON.parse('{"name":"bo","__proto__":{"surname":"Reed"}}')], /no field "__proto__"/],
  ['createUser', [{ name: 'bo', systems: [{ name: 'a', password: 123456 }] }], /^(?!.*123456).*password/],
  ['updateRole', [{ role: ADA, set: { user: new Map([['surname', 'Reed']]) } }], /set\.user: give plain data/],
  ['updateRole', [{ role: ADA, set: { user: Promise.resolve({}) } }], /set\.user: give plain data/],
  ['updateRole', [{ role: ADA, set: { user: {}, email: {} } }], /RolePatch needs exactly one of/],
  ['updateRole', [{ role: ADA, set: { user: {} }, ifVersion: Number.NaN }], /ifVersion: this number is no Int/],
  ['addCollection', [{ type: 'users', name: 'team', replace: 'no' }], /this string is no Boolean/],
  ['removeRole', [{ collection: { id: undefined }, name: 'ada' }], /ItemRef needs exactly one of/],
  ['apply', [[{ createUser: { name: 'bo' } }]], /ApplyInput must be an object/],
  ['apply', [{ steps: [{ createUser: { name: 'bo' } }, { dropUser: {} }] }], /steps\[1\]: Step has no field/],
  ['undo', [{}], /input\.transaction/],
  ['eraseUser', [ADA], /no field "path"/],
  ['get', ['users/ada'], /item: ItemRef must be an object/],
  ['getUser', [], /name: a value of type String! is required/],
  ['getSecret', [ADA, 'surname'], /no secret called "surname"/],
  ['find', [ADA, 'emails'], /Is a variable not set/],
  ['find', [ADA, () => true], /second argument/],
  ['find', [ADA, 'emails', /work/], /a name, a filter or a function/],
  ['find', [ADA, 'emails', { domain: { eq: 'x' } }], /RoleFilter has no field "domain"/],
  ['findRandom', [ADA, 'emails', { name: { eq: undefined } }], /no operator/],
  ['findAll', [ADA, 'emails', null], /a name, a filter or a function/],
  ['list', ['team'], /Use one of users, emails/],
  ['list', ['emails', { search: 'ada' }], /no field "search"/],
  ['list', ['users', { orderBy: 'name' }], /Give one of ADDED, .*NAME, .*SURNAME/],
  ['importFile', [], /input: a value/],
  ['importFile', [{ content: { stream: 'bo.vcf' } }], /only a stream/],
  ['importFile', [{ content: { stream: bytes(), text: '' } }], /only a stream/],
  ['importFile', [{ content: { stream: bytes() }, dryrun: true }], /no field "dryrun"/],
  ['importFile', [{ content: { stream: Readable.from(['name\nbo\n']) } }], /must give bytes/],
  ['exportFile', [{ format: 'vcard' }], /Give one of .*VCARD/],
  ['exportFile', [{ format: 'VCARD', group: 'team' }], /no "group" in the input of exportFile/],
  ['exportFile', [{ format: 'VCARD', vcardVersion: 3 }], /give "3.0" or "4.0"/],
])('%s refuses %j, and stores nothing', async (method, args, message) => {
  const before = await backup(shared);
  const result = shared[method](...args);
  await expect(result instanceof Promise ? result : all(result)).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(message),
  });
  expect(await backup(shared)).toEqual(before);
});

test.each([{ dryrun: true }, { group: ' ' }, { encoding: 'none' }])(
  'an import that is refused for %j closes its stream, so that a second cannot take the rest for a file',
  async (options) => {
    const file = join(temporaryFolder(), 'people.csv');
    writeFileSync(file, `Name,Email\n${'Bo,bo@example.org\n'.repeat(20_000)}`);
    for (const path of [file, `${file}.missing`]) {
      const stream = createReadStream(path);
      const closed = new Promise((resolve) => stream.on('close', resolve));
      await expect(shared.importFile({ content: { stream }, ...options })).rejects.toThrow();
      await closed;
      await expect(shared.importFile({ content: { stream } })).rejects.toMatchObject({
        code: expect.stringMatching(/ABORT_ERR|PREMATURE_CLOSE|ENOENT/),
      });
    }
  },
);

test('a step that does not fit says which it is, and a filter that holds itself meets a limit', async () => {
  const directory = await openWithAda();
  const steps = [{ createUser: { name: 'bo' } }, { createUser: {} }];
  await expect(directory.apply({ steps })).rejects.toMatchObject({ details: { step: 1 } });
  const filter = {};
  filter.not = filter;
  await expect(directory.find(ADA, 'emails', filter)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('an undefined field is left out, null clears one, and a later change to the input is not seen', async () => {
  const directory = await openWithAda();
  const user = { surname: null, dateOfBirth: undefined, titles: 'PhD' };
  const writing = directory.updateRole({ role: { ...ADA, id: undefined }, set: { user, email: undefined } });
  user.titles = 'MSc';
  const { role } = await writing;
  expect([role.surname, role.dateOfBirth, role.titles]).toEqual([undefined, '1980-04-05', 'PhD']);
});

test.each([
  [{ db: undefined }, /Cannot use db/],
  [{ db: ' ' }, /Cannot use db/],
  [{ db: ':memory:' }, /an SQLite file, "memory"/],
  [{ db: Promise.resolve({}) }, /or a Repository/],
  [{ db: 'mysql://ada:secret@localhost' }, /^(?!.*secret).*postgres/],
  [{ roletypes: [] }, /no "roletypes"/],
  [{ roleTypes: [undefined] }, /defineRoleType/],
  [{ secretKey: 'short' }, /not 32 bytes/],
  [{ limits: { steps: 1 } }, /no limit "steps"/],
  [{ limits: { applySteps: '5' } }, /whole number/],
])('openDirectory refuses %o, and makes no store', async (options, message) => {
  const db = newStore('sqlite');
  await expect(openDirectory({ db, ...options })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(message),
  });
  expect(existsSync(db)).toBe(false);
});

test('a limit that is given holds, and an undefined one keeps its default', async () => {
  const directory = await openWithAda('memory', { limits: { applySteps: 1, textLength: undefined } });
  const steps = [{ createUser: { name: 'bo' } }, { createUser: { name: 'cy' } }];
  await expect(directory.apply({ steps })).rejects.toMatchObject({ details: { limit: 'applySteps' } });
  const long = { name: 'bo', description: 'x'.repeat(1_000_001) };
  await expect(directory.createUser(long)).rejects.toMatchObject({ details: { limit: 'textLength' } });
});
