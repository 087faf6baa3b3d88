import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadCatalog } from '../../src/cli/config.js';
import { loadSdl } from '../../src/graphql/schema/load-schema.js';
import { field, openDirectory } from '../../src/index.js';
import { Catalog } from '../../src/model/roles/catalog.js';
import { mapStore } from '../release-1/frozen/own-store/map-store.js';
import { badge } from '../support/badges.js';
import { at } from '../support/client.js';
import { namesIn } from '../support/library.js';
import { newStore, onEveryRepository, STORES, temporaryFolder } from '../support/stores.js';

function digits(text) {
  if (!/^\d+$/.test(text.trim())) throw new Error('give digits');
  return text.trim();
}
const userFields = {
  costCentre: field.text('Who pays.', { indexed: true, check: digits }),
  skills: field.list('What they can do.', { search: 'words' }),
  site: field.reference('location', 'Where they sit.'),
  company: field.text('A name that is a known header too.'),
  labels: field.text("A name that is a header of Rolebook's export too."),
  title: field.text('A name that is the attribute of the job title too.'),
};
const values = {
  costCentre: '42',
  skills: ['welding', 'first aid; CPR'],
  company: 'B',
  labels: 'blue',
  title: 'Dame',
  jobTitle: 'Director',
};
const ada = { name: 'ada', ...values, site: 'annex', locations: [{ name: 'annex', city: 'Delft' }] };
const EVERYONE = '{ users { nodes { name costCentre skills company labels title jobTitle site { city } } } }';
const shownAda = { name: 'ada', ...values, site: { city: 'Delft' } };

onEveryRepository((openWith) => {
  async function open(steps = [{ createUser: ada }]) {
    const api = await openWith(steps, { catalog: new Catalog([], userFields) });
    return { ...api, everyone: async () => (await api.ask(EVERYONE)).users.nodes };
  }

  test('own fields of a user are written, checked, filtered and searched', async () => {
    const api = await open([]);
    await api.createUser({ ...ada, costCentre: ' 42 ' });
    await api.addRole({ to: at('users'), role: { user: { name: 'bo', costCentre: '7', manager: at('users/ada') } } });
    expect((await api.everyone())[0]).toEqual(shownAda);
    await expect(api.createUser({ name: 'cy', costCentre: 'x' })).rejects.toMatchObject({
      code: 'INVALID_ROLE',
      field: 'costCentre',
    });
    for (const where of [
      { costCentre: { eq: '42' } },
      { skills: { some: { eq: 'welding' } } },
      { site: { city: { eq: 'Delft' } } },
    ])
      expect(await api.userNames({ where })).toEqual(['ada']);
    expect(await api.userNames({ where: { manager: { costCentre: { startsWith: '4' } } } })).toEqual(['bo']);
    expect(await api.find('users', { where: { user: { costCentre: { eq: '7' } } } })).toBe('users/bo');
    expect(await api.userNames({ search: 'weld' })).toEqual(['ada']);
    expect(await api.userNames({ search: 'dame' })).toEqual([]);
  });

  test("a reference follows its target's name, and ends with it", async () => {
    const api = await open();
    await api.renameRole({ collection: at('users/ada/locations'), name: 'annex', newName: 'lab' });
    expect(await api.everyone()).toEqual([shownAda]);
    await api.removeRole({ collection: at('users/ada/locations'), name: 'lab' });
    expect(await api.everyone()).toEqual([{ ...shownAda, site: null }]);
  });

  test('they are logged, undone and erased', async () => {
    const api = await open();
    const set = { user: { costCentre: '43', skills: null } };
    const { transaction } = await api.directory.run('updateRole', { role: at('users/ada'), set });
    const { changes } = await api.ask('{ changes(last: 1) { nodes { fields { field before after } } } }');
    expect(changes.nodes[0].fields).toEqual([
      { field: 'costCentre', before: ['42'], after: ['43'] },
      { field: 'skills', before: values.skills, after: null },
    ]);
    await api.directory.undo(transaction);
    const removal = await api.directory.run('removeRole', { collection: at('users'), name: 'ada' });
    await api.directory.undo(removal.transaction);
    expect(await api.everyone()).toEqual([shownAda]);
    await api.directory.eraseUser(at('users/ada'));
    expect(await api.export('BACKUP')).not.toContain('welding');
  });

  test.each(['BACKUP', 'VCARD', 'CSV', 'LDIF', 'ARCHIVE'])('they survive an export as %s', async (format) => {
    const [api, copy] = [await open(), await open([])];
    const text = await api.export(format);
    await copy.importFile(text);
    expect(await copy.everyone()).toEqual([shownAda]);
    expect((await copy.item('users/ada')).attributes).toEqual([{ key: 'title', values: ['Director'] }]);
    if (format !== 'BACKUP') expect(await api.importFile(text)).toMatchObject({ created: 0, updated: 0 });
  });

  test('a table fills them by their headers or by --column, and keeps what they refuse', async () => {
    const api = await open([]);
    const columns = ['Trade', 'Hobby'].map((column) => ({ column, field: 'skills' }));
    const table = (cell) =>
      `Name,Email,Cost Centre,Trade,Hobby\nBo,bo@example.org,${cell},welding,chess\nCy,cy@example.org,none,,\n`;
    const report = await api.directory.importFile(bytesOf(table('7')), { columns, source: 'hr' });
    expect(report.columns.slice(2).map((column) => column.field)).toEqual(['costCentre', 'skills', 'skills']);
    expect(await api.everyone()).toMatchObject([
      { costCentre: '7', skills: ['welding', 'chess'] },
      { costCentre: null },
    ]);
    expect((await api.item('users/Cy')).attributes).toEqual([{ key: 'costCentre', values: ['none'] }]);
    await api.importFile('Name,Email,Trade,Hobby\nBo,bo@example.org,welding,go\n', { source: 'hr' });
    expect((await api.everyone())[0]).toMatchObject({ costCentre: '7', skills: ['welding', 'go'] });
    const { warnings } = await api.importFile(table('').replace('Cy,', 'Cyril,'), { source: 'hr' });
    expect(warnings).toEqual([
      { line: 3, message: expect.stringMatching(/give digits\. It is kept in the attribute "costCentre"/) },
    ]);
    expect((await api.everyone())[0].costCentre).toBeNull();
  });

  test('a header that is spelled like one goes to it, unless --column says otherwise', async () => {
    const api = await open([]);
    const table = 'Name,COMPANY,Title\nBo,Example Works,Nurse\n';
    await expect(api.importFile(table, { columns: [{ column: 'Title', field: 'skils' }] })).rejects.toThrow(
      'costCentre, skills',
    );
    await api.importFile(table, { columns: [{ column: 'Title', field: 'jobTitle' }] });
    expect(await api.everyone()).toMatchObject([{ company: 'Example Works', title: null, jobTitle: 'Nurse' }]);
  });

  test('no file is taken for a table with a header on their account', async () => {
    const api = await open([]);
    expect(await api.importFile('bo@example.org\ncy@example.org\n')).toMatchObject({ created: 2 });
    expect(await api.importFile('Di Reed <di@example.org>, Ed Ash <ed@example.org>\n')).toMatchObject({ created: 2 });
    await expect(api.importFile('Dear all\n\nSee you soon\n')).rejects.toThrow('not in a known format');
  });

  test('a backup that holds them asks for their definition', async () => {
    const backup = await (await open()).export('BACKUP');
    await expect((await openWith()).importFile(backup)).rejects.toThrow('with the option userFields');
  });
});

async function* bytesOf(text) {
  yield Buffer.from(text);
}

const DURABLE = [
  ...STORES.filter((store) => store !== 'memory'),
  ...(STORES.includes('sqlite') ? ['an own store'] : []),
];

describe.each(DURABLE)('%s', (store) => {
  /** Gives a function that opens one store again and again, as several processes would. */
  function starter() {
    const db = store === 'an own store' ? Object.assign(mapStore(), { close: async () => {} }) : newStore(store);
    return async (fields) => {
      const directory = await openDirectory({ db, userFields: fields });
      onTestFinished(() => directory.close());
      return directory;
    };
  }
  const found = (directory, options) => namesIn(directory.list('users', options));

  test('a dropped field keeps its values, through writes and backups, until it returns', async () => {
    const start = starter();
    await (await start(userFields)).createUser(ada);
    await expect(start(undefined)).rejects.toThrow(/costCentre of users\/ada.*userFields: \{\}.*Nothing was changed/);
    const without = await start({});
    expect(await found(without, { search: 'weld' })).toEqual([]);
    const { role } = await without.updateRole({ role: at('users/ada'), set: { user: { surname: 'Quill' } } });
    expect(role).not.toHaveProperty('skills');
    const restored = starter();
    await (await restored({})).importFile({ content: { stream: bytesOf(await backupOf(await start(undefined))) } });

    for (const again of [await start(userFields), await restored(userFields)]) {
      expect(await again.getUser('ada')).toMatchObject({ ...shownAda, surname: 'Quill', version: 2 });
      expect(await found(again, { search: 'weld', where: { costCentre: { eq: '42' } } })).toEqual(['ada']);
    }
  });

  test('a changed definition applies at the next start, unless a value does not fit', async () => {
    const start = starter();
    await (await start({ desk: field.text('Where.') })).createUser({ name: 'ada', desk: 'North wing' });
    await expect(start({ desk: field.list('Where.') })).rejects.toThrow('the userFields does not fit users/ada');
    const strict = await start({
      desk: field.text('Where.', { search: 'words', indexed: true, required: true, check: digits }),
    });
    expect(await found(strict, { search: 'north', where: { desk: { startsWith: 'N' } } })).toEqual(['ada']);
    await expect(strict.createUser({ name: 'bo' })).rejects.toThrow('desk');
    const { transaction } = await strict.updateRole({ role: at('users/ada'), set: { user: { desk: '7' } } });
    await strict.undo({ transaction });
    expect((await strict.getUser('ada')).desk).toBe('North wing');
  });

  test('a process stops writing once another has stored other fields', async () => {
    const start = starter();
    const [plain, first, second] = [
      await start(undefined),
      await start({ desk: field.text('A.') }),
      await start({ desk: field.list('A.') }),
    ];
    await first.createUser({ name: 'ada', desk: '7' });
    for (const stale of [plain, second])
      await expect(stale.createUser({ name: 'bo' })).rejects.toMatchObject({
        code: 'STORE_UNAVAILABLE',
        message: expect.stringContaining('userFields'),
      });
    await first.updateRole({ role: at('users/ada'), set: { user: { desk: null } } });
    await (await start(undefined)).createUser({ name: 'bo' });
  });
});

async function backupOf(directory) {
  let text = '';
  for await (const piece of directory.exportFile({ format: 'BACKUP' })) text += piece;
  return text;
}

const TAKEN = [
  'surname',
  'manager',
  'managerKey',
  'sourceKeys',
  'isMale',
  'emails',
  'badges',
  'reports',
  'photoUrl',
  'photo',
  'phoneNumbers',
  'hasManager',
];

test.each([
  ...TAKEN.map((name) => [{ [name]: field.text('A.') }, `every user has a "${name}" already`]),
  [{ path: field.text('A.') }, 'every role has a "path" already'],
  [{ cost_centre: field.text('A.') }, 'in camel case'],
  [{ desk: 'text' }, 'make userFields.desk with field.text'],
  [{ desk: field.derived('A.') }, 'there is no derive'],
  [{ desk: field.text('A.', { unique: true }) }, 'there is no option userFields.desk.unique'],
  [[field.text('A.')], 'give an object'],
])('faulty userFields are refused: %j', async (fields, message) => {
  await expect(openDirectory({ db: 'memory', roleTypes: [badge()], userFields: fields })).rejects.toThrow(message);
});

test('the configuration gives them to every command, and to a subgraph', async () => {
  async function load(name) {
    const file = join(temporaryFolder(), 'config.mjs');
    writeFileSync(file, `export default ${JSON.stringify({ userFields: { [name]: field.text('Where they sit.') } })};`);
    return loadCatalog(file);
  }
  expect(await loadSdl(await load('desk'), { subgraph: true })).toMatch(/"""Where they sit\."""\s+desk: String\n/);
  await expect(load('reports')).rejects.toThrow('every user has a "reports" already');
});
