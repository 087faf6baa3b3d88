import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { duplicatesOf } from '../../support/duplicates.js';
import { historyOf, timeless } from '../../support/history.js';
import { card } from '../../support/people.js';
import { onEveryRepository } from '../../support/stores.js';

const settings = { seed: Number(process.env.SEED ?? 3), numRuns: Number(process.env.RUNS ?? 4), endOnFailure: true };

const People = `{
  users(status: ALL) { nodes {
    id name firstName active externalId jobTitle
    emails { address } locations { city phones } memberOf { nodes { name } }
  } }
}`;
const peopleIn = async (api) => (await api.ask(People)).users.nodes;
const importing = (api, text, options) =>
  api.directory.importFile(Readable.from([Buffer.from(text)]), { fileName: 'people', ...options });

const optional = (...values) => fc.constantFrom('', ...values);
const record = fc.record({
  file: fc.constantFrom('hr', 'sheet', 'cards'),
  hasKey: fc.boolean(),
  name: fc.constantFrom('Ada Quill', 'Bob Quill', 'Robert Lund', 'Cy'),
  email: optional('a@example.org', 'b@example.org', 'c@example.com'),
  phone: optional('07700 900123', '07700 900456'),
  city: optional('Delft', 'Leeds'),
  title: optional('Welder', 'Fitter'),
  group: optional('choir', 'crew'),
});

/** A named source, a sheet and a file of cards, each as the arguments of an import. */
function filesOf(records) {
  const of = (file) =>
    records.flatMap((each, at) =>
      each.file === file ? { ...each, key: each.hasKey || file === 'hr' ? `${file}-${at}` : '' } : [],
    );
  const table = (rows) =>
    [
      'ID,Name,Email,Mobile,City,Job Title,Groups',
      ...rows.map(({ key, name, email, phone, city, title, group }) =>
        [key, name, email, phone, city, title, group].join(),
      ),
    ].join('\n');
  const cards = (rows) =>
    rows
      .map(({ key, name, email, phone, city, title, group }) =>
        card(
          ...Object.entries({
            UID: key,
            FN: name,
            EMAIL: email,
            TEL: phone,
            ADR: city && `;;;${city};;;`,
            TITLE: title,
            CATEGORIES: group,
          }).flatMap(([property, value]) => (value ? `${property}:${value}` : [])),
        ),
      )
      .join('');
  return [
    ['hr', table, { source: 'hr' }],
    ['sheet', table, { fileName: 'sheet.csv' }],
    ['cards', cards, {}],
  ].flatMap(([file, write, options]) => (of(file).length > 0 ? [[write(of(file)), options]] : []));
}

const factsOf = ({ emails, locations, memberOf }) => [
  ...emails.map(({ address }) => address),
  ...locations.flatMap(({ city, phones }) => [city ?? [], phones].flat()),
  ...memberOf.nodes.map(({ name }) => name),
];

onEveryRepository((open) => {
  test('random merges lose no role, group or key, their files then change nothing, and undo restores everyone', async () => {
    const merges = fc.array(fc.array(fc.nat(), { minLength: 2, maxLength: 3 }), { minLength: 1, maxLength: 3 });
    let merged = 0;
    const property = fc.asyncProperty(
      fc.array(record, { minLength: 5, maxLength: 9 }),
      merges,
      async (records, picks) => {
        const api = await open();
        const files = filesOf(records);
        const importAll = async () => {
          const reports = [];
          for (const file of files) reports.push(await importing(api, ...file));
          return reports;
        };
        await importAll();
        const [original, before] = [await peopleIn(api), await timeless(api)];
        const keys = records.map(({ file }, at) => `${file}-${at}`);
        const holders = await api.directory.items.usersWithKeys(keys);
        const transactions = [];
        for (const pick of picks) {
          const people = await peopleIn(api);
          const [keep, ...others] = [...new Set(pick.map((at) => people[at % people.length].id))].map((id) => ({ id }));
          if (others.length > 0) transactions.unshift((await duplicatesOf(api).merge(keep, others)).transaction);
        }
        merged += transactions.length;

        const people = await peopleIn(api);
        const keptId = async (id) => (await api.directory.lookups.at({ id })).id;
        for (const user of original) {
          const id = await keptId(user.id);
          expect(factsOf(people.find((each) => each.id === id))).toEqual(expect.arrayContaining(factsOf(user)));
        }
        for (const [at, holder] of (await api.directory.items.usersWithKeys(keys)).entries())
          expect(holder?.id).toBe(holders[at] && (await keptId(holders[at].id)));

        const after = await api.everything();
        for (const report of await importAll()) expect(report).toMatchObject({ created: 0, updated: 0, missing: 0 });
        expect(await api.everything()).toEqual(after);

        for (const id of transactions) await historyOf(api).undo(id);
        expect(await timeless(api)).toEqual(before);
        for (const report of await importAll()) expect(report).toMatchObject({ created: 0, updated: 0, missing: 0 });
      },
    );
    await fc.assert(property, settings);
    expect(merged).toBeGreaterThan(0);
  }, 3_600_000);

  test.each([
    ['long keys', ['UID:7f3a9c2e-0001-4b6d-9e1f-aaaaaaaaaaaa'], ['UID:7f3a9c2e-0002-4b6d-9e1f-bbbbbbbbbbbb']],
    ['no keys', [], []],
  ])(
    'changed records with %s update the merged user, and do not reopen its conflicts',
    async (_, robertKey, bobKey) => {
      const api = await open();
      const file = (robert, bob) =>
        card(...robertKey, 'FN:Robert Quill', 'EMAIL:robert@example.org', ...robert) +
        card(...bobKey, 'FN:Bob Quill', 'TEL:07700 900123', ...bob);
      await importing(api, file(['TITLE:Welder'], ['TITLE:Fitter']));
      await duplicatesOf(api).merge('Robert Quill', ['Bob Quill']);
      expect(await importing(api, file(['TITLE:Welder'], ['TITLE:Boss', 'CATEGORIES:choir']))).toMatchObject({
        created: 0,
        updated: 1,
      });
      expect(await peopleIn(api)).toMatchObject([
        { firstName: 'Robert', jobTitle: 'Welder', memberOf: { nodes: [{ name: 'choir' }] } },
      ]);
      expect(await importing(api, file(['TITLE:Chief'], ['TITLE:Boss']))).toMatchObject({ created: 0, updated: 2 });
      const [user] = await peopleIn(api);
      expect([user.jobTitle, factsOf(user)]).toEqual(['Chief', ['robert@example.org', '07700 900123']]);
    },
  );

  test('an export from before the merge, and a restored backup, do not bring the duplicate back', async () => {
    const api = await open([
      { createUser: { name: 'a', firstName: 'Ada' } },
      { createUser: { name: 'b', firstName: 'Addy' } },
    ]);
    const cards = await api.export('VCARD');
    await duplicatesOf(api).merge('a', ['b']);
    const restored = await open();
    let backup = '';
    for await (const piece of api.directory.exportFile({ format: 'backup' })) backup += piece;
    await importing(restored, backup);
    expect(await importing(restored, cards)).toMatchObject({ created: 0 });
    expect(await restored.ask('{ user(name: "b") { name firstName } }')).toEqual({
      user: { name: 'a', firstName: 'Ada' },
    });
  });

  test('a source misses the kept user only when it misses all of their keys, and either brings them back', async () => {
    const api = await open();
    const rows = { 1: '1,Robert Quill', 2: '2,Bob Quill', 3: '3,Cy Lund' };
    const sync = (...ids) =>
      importing(api, ['ID,Name', ...ids.map((id) => rows[id])].join('\n'), {
        source: 'hr',
        authoritative: true,
        missing: 'deactivate',
      });
    const kept = async () => (await peopleIn(api)).filter(({ name }) => name !== 'Cy Lund');
    await sync(1, 2, 3);
    await duplicatesOf(api).merge('Robert Quill', ['Bob Quill']);
    for (const ids of [
      [1, 2, 3],
      [2, 3],
      [1, 3],
    ])
      expect(await sync(...ids)).toMatchObject({ created: 0, updated: 0, missing: 0 });
    expect(await sync(3)).toMatchObject({ missing: 1 });
    expect(await kept()).toMatchObject([{ active: false }]);
    await sync(2, 3);
    expect(await kept()).toMatchObject([{ active: true, firstName: 'Robert' }]);
  });
});
