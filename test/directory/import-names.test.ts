import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { keyOfId } from '../../src/model/item/item.js';
import { OPTIONS } from '../fixtures/contents.js';
import { frozenJson, frozenPath } from '../release-1/frozen.js';
import { IMPORTS } from '../release-1/probes.js';
import { at } from '../support/client.js';
import { card } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const setUser = (api, name, user) => api.updateRole({ role: at(`users/${name}`), set: { user } });
const userOf = async (api, name, fields) => (await api.ask(`{ user(name: "${name}") { ${fields} } }`)).user;

onEveryStore((open) => {
  test('namesakes keep their first name, and sort by surname', async () => {
    const api = await open();
    const names = ['Tom Beck', 'Zoe Adler', 'Zoe Adler', 'Cher', 'Cher'];
    await api.importFile(names.map((name, index) => card(`FN:${name}`, `EMAIL:${index}@example.org`)).join(''));
    const { users } = await api.ask('{ users(orderBy: SURNAME) { nodes { firstName fullName } } }');
    expect(users.nodes.map(Object.values).map(String)).toEqual([
      'Zoe,Zoe Adler',
      'Zoe,Zoe Adler',
      'Tom,Tom Beck',
      'Cher,Cher',
      'Cher,Cher',
    ]);
  });

  test('a login is no first name', async () => {
    const api = await open();
    const entry = (uid, cn, sn) =>
      `dn: uid=${uid},dc=example\nobjectClass: person\nuid: ${uid}\ncn: ${cn}\nsn: ${sn}\n\n`;
    await api.importFile(
      entry('aquill', 'Ada Quill', 'Quill') + entry('bo', 'Bo Lund', 'Bo Lund') + entry('skr', 'Sukarno', 'Sukarno'),
    );
    const { users } = await api.ask('{ users { nodes { firstName surname } } }');
    expect(users.nodes.map(Object.values).map(String)).toEqual(['Ada,Quill', 'Bo,Lund', 'Sukarno,Sukarno']);
  });

  test('a shown name follows a change of surname, unless it says more than its parts', async () => {
    const api = await open();
    await api.importFile(card('FN:Ada Quill', 'N:Quill;Ada;;;') + card('N:王;小明;;;') + card('FN:Dr. Bo Lund'));
    for (const [name, surname, fullName] of [
      ['Ada Quill', 'Reed', 'Ada Reed'],
      ['王小明', '李', '李小明'],
      ['Dr. Bo Lund', 'Berg', 'Dr. Bo Lund'],
    ])
      expect(await setUser(api, name, { surname })).toMatchObject({ fullName });
  });

  test('inferred parts give way to stated and corrected ones, until the name changes', async () => {
    const api = await open();
    const parts = () => userOf(api, 'Ana Ruiz Soto', 'firstName surname');
    await api.importFile(card('UID:1', 'FN:Ana Ruiz Soto'));
    await setUser(api, 'Ana Ruiz Soto', { firstName: 'Ana', surname: 'Ruiz Soto' });
    await api.importFile(card('UID:1', 'FN:Ana Ruiz Soto', 'TITLE:Cook'));
    expect(await parts()).toEqual({ firstName: 'Ana', surname: 'Ruiz Soto' });
    await api.importFile(card('UID:1', 'FN:Ana Vega'));
    expect(await parts()).toEqual({ firstName: 'Ana', surname: 'Vega' });
  });

  test("a mobile number does not take the office's place, in one card or in two", async () => {
    const api = await open();
    const lines = (name) => [`FN:${name}`, `EMAIL:${name}@example.org`];
    await api.importFile(
      card(...lines('ada'), 'TEL;TYPE=cell,pref:1', 'ORG:Acme') + card(...lines('bo'), 'TEL;TYPE=cell:2'),
    );
    await api.importFile(card('PRODID:Other', ...lines('bo'), 'ORG:Acme'));
    for (const name of ['ada', 'bo'])
      expect(await userOf(api, name, 'emails { organization }')).toEqual({ emails: [{ organization: 'Acme' }] });
  });

  test("people and groups that were keyed by their DN gain the server's id, and can then move", async () => {
    const api = await open();
    const file = (unit, hasIds, ...members) =>
      ['ida', 'tom', 'Sales']
        .map((cn, index) =>
          [
            `dn: CN=${cn},OU=${unit},DC=x`,
            `cn: ${cn}`,
            ...(hasIds ? [`objectGUID:: ${Buffer.alloc(16, index + 1).toString('base64')}`] : []),
            ...(cn === 'Sales'
              ? ['objectClass: group', ...members.map((name) => `member: CN=${name},OU=${unit},DC=x`)]
              : ['objectClass: user']),
            '\n',
          ].join('\n'),
        )
        .join('');
    await api.importFile(file('Staff', false, 'ida', 'tom'));
    expect(await api.importFile(file('Staff', true, 'ida'))).toMatchObject({ created: 0, warnings: [] });
    expect(await api.roleNames('Sales')).toEqual(['ida']);
    expect(await api.importFile(file('Moved', true, 'tom'))).toMatchObject({ created: 0, warnings: [] });
    expect(await api.roleNames('Sales')).toEqual(['tom']);
  });

  test('a row that release 1 named after its address finds that user, and a housemate does not', async () => {
    const api = await open();
    const { id } = await api.createUser({
      name: 'home@example.org',
      fullName: 'home@example.org',
      attributes: [{ key: 'Member', values: ['Ida Kohl'] }],
      emails: [{ name: 'other', address: 'home@example.org' }],
    });
    const supplies = [
      { origin: 'csv sheet', fingerprint: 'old', fields: ['fullName'], attributes: ['Member'], roles: [], links: [] },
    ];
    await api.repository.write(async (writer) => writer.setProvenance(keyOfId(id), { marks: ['old'], supplies }));
    const report = await api.importFile('Member,Email\nTom Kohl,home@example.org\nIda Kohl,home@example.org\n');
    expect(report).toMatchObject({ created: 1, updated: 1 });
    expect(await api.item({ id })).toMatchObject({ fullName: 'Ida Kohl', surname: 'Kohl' });
  });

  async function openRelease1() {
    const api = await open([], OPTIONS);
    await api.directory.importFile(createReadStream(frozenPath('stores/backup.jsonl')), {});
    const importAgain = async () => {
      const reports = [];
      for (const fileName of IMPORTS)
        reports.push(await api.directory.importFile(createReadStream(frozenPath(`imports/${fileName}`)), { fileName }));
      return reports;
    };
    const token = frozenJson('stores/sqlite.json').tokens.admin;
    return { api: { ...api.as(token), directory: api.directory }, importAgain };
  }

  test("release 1's files, imported again, correct what nobody has edited and keep the rest", async () => {
    const { api, importAgain } = await openRelease1();
    const imke = 'Imke de Vries';
    await setUser(api, imke, { surname: 'Bakker', attributes: [{ key: 'title', values: ['Dean'] }] });
    await api.removeRole({ collection: at(`users/${imke}/locations`), name: 'mobile' });
    await api.removeRole({ collection: at('research'), name: imke });
    await setUser(api, 'Wei Chen', { fullName: 'Chen Wei' });
    await api.renameRole({ collection: at('users'), name: 'Maria del Carmen Ruiz Soto', newName: 'maria' });
    const names = await api.userNames();

    await importAgain();
    expect(await api.userNames()).toEqual([...names, 'Tomás Okafor']);
    expect(await userOf(api, 'maria', 'firstName surname')).toEqual({
      firstName: 'Maria del Carmen',
      surname: 'Ruiz Soto',
    });
    expect(await userOf(api, 'Wei Chen', 'fullName surname')).toEqual({ fullName: 'Chen Wei', surname: null });
    expect(
      await userOf(api, imke, 'fullName attributes { values } locations { name } memberOf { totalCount }'),
    ).toMatchObject({
      fullName: 'Imke Bakker',
      attributes: expect.arrayContaining([{ values: ['Dean'] }]),
      locations: [{ name: 'work' }],
      memberOf: { totalCount: 0 },
    });
    expect(await setUser(api, 'karl', { surname: 'Roth' })).toMatchObject({ fullName: 'Karl Roth' });
    for (const report of await importAgain()) expect(report).toMatchObject({ created: 0, transaction: undefined });
  });

  test('a record that has changed since release 1 read it updates its person, and names the edits that stay', async () => {
    const { api } = await openRelease1();
    await setUser(api, 'karl', { firstName: 'Carl' });
    const warnings = [];
    const file =
      'dn: uid=karl,dc=example\nobjectClass: person\nentryUUID: 0b9e6a34-5c1d-4f7a-8e22-6d4c2a1f7c02\nuid: karl\n' +
      'givenName: Karl\nsn: Roth\nmail: karl@example.org\n';
    await api.directory.importFile(Readable.from([Buffer.from(file)]), {
      onWarning: ({ message }) => warnings.push(message),
    });
    expect(await userOf(api, 'karl', 'fullName')).toEqual({ fullName: 'Carl Roth' });
    expect(warnings).toEqual([
      expect.stringContaining('keeps what was changed here since the last import: "firstName"'),
    ]);
  });
});
