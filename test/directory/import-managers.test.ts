import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { at } from '../support/client.js';
import { card } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const person = (name, manager, ...lines) =>
  card(`UID:k-${name}`, `FN:${name}`, ...(manager ? [`X-MANAGER:${manager}`] : []), ...lines);
const messages = ({ warnings }) => warnings.map(({ message }) => message);
const setUser = (api, name, user) => api.updateRole({ role: at(`users/${name}`), set: { user } });
const importSource = (api, text, options) => api.directory.importFile(Readable.from([Buffer.from(text)]), options);

/** Each manager's name, by the name of the report. */
async function chart(api) {
  const { users } = await api.ask('{ users(status: ALL) { nodes { name manager { name } } } }');
  return Object.fromEntries(users.nodes.flatMap(({ name, manager }) => (manager ? [[name, manager.name]] : [])));
}

onEveryStore((open) => {
  test('a manager is found however the file names them, before or after their record, and one undo takes it back', async () => {
    const api = await open();
    const texts = [
      '1001',
      'zadler',
      'CORP\\\\ZAdler',
      'ZOE@example.org',
      'zoe adler',
      'Adler\\, Zoe',
      'Z. A. (1001)',
      'Z <zoe@example.org>',
    ];
    const reports = texts.map((text, index) => person(`r${index}`, text));
    const zoe = card('UID:1001', 'FN:Zoe Adler', 'X-ROLEBOOK-USER:zadler', 'EMAIL:zoe@example.org', 'X-MANAGER:1001');
    const report = await importSource(api, reports.toSpliced(4, 0, zoe).join(''), {});
    expect(report).toMatchObject({ created: 9, updated: 0 });
    expect(await chart(api)).toEqual(Object.fromEntries(texts.map((_, index) => [`r${index}`, 'zadler'])));
    expect((await api.item('users/r0')).attributes).toEqual([{ key: 'x-manager', values: ['1001'] }]);
    await api.directory.undo(report.transaction);
    expect(await api.userNames()).toEqual([]);
  });

  test('a DN names a manager, in the entry or in a change after it', async () => {
    const api = await open();
    const entry = (cn, ...lines) =>
      `dn: CN=${cn},O=x\nchangetype: add\nobjectClass: user\ncn: ${cn}\n${lines.join('\n')}\n\n`;
    await api.importFile(
      entry('Ada', 'manager: cn=bo, o=X') +
        entry('Bo', 'objectGUID:: AAECAwQFBgcICQoLDA0ODw==') +
        entry('Cy') +
        'dn: CN=Bo,O=x\nchangetype: modify\nadd: manager\nmanager: CN=Cy,O=x\n-\n',
    );
    expect(await chart(api)).toEqual({ Ada: 'Bo', Bo: 'Cy' });
  });

  test('a circle, a stranger and a shared name are warnings', async () => {
    const api = await open();
    const namesakes = card('UID:1', 'FN:Zoe Adler') + card('UID:2', 'FN:Zoe Adler');
    const report = await api.importFile(
      person('a', 'b') + person('b', 'a') + person('c', 'nobody') + person('d', 'Zoe Adler') + namesakes,
    );
    expect(await chart(api)).toEqual({ a: 'b' });
    expect(messages(report)).toEqual(
      [/"nobody" is not in the file/, /Several people/, /circle/].map((text) => expect.stringMatching(text)),
    );
  });

  test('two people can swap places, and a record that drops its manager clears the field', async () => {
    const api = await open();
    await api.importFile(person('a') + person('b', 'a') + person('c', 'a') + person('d'));
    await setUser(api, 'd', { manager: at('users/c') });
    const report = await api.importFile(person('a', 'b') + person('b') + person('c') + person('d', '', 'TITLE:Cook'));
    expect(report).toMatchObject({ updated: 4, warnings: [] });
    expect(await chart(api)).toEqual({ a: 'b', d: 'c' });
  });

  test('an unchanged record gets a manager who arrives later or comes back, but not one who was cleared here', async () => {
    const api = await open();
    await api.importFile(person('a', 'boss'));
    const file = person('a', 'boss') + person('boss');
    expect(await api.importFile(file)).toMatchObject({ created: 1, updated: 1, unchanged: 0 });
    await api.removeRole({ collection: at('users'), name: 'boss' });
    await api.importFile(file);
    expect(await chart(api)).toEqual({ a: 'boss' });
    await setUser(api, 'a', { manager: null });
    expect(await api.importFile(file)).toMatchObject({ unchanged: 2, warnings: [] });
    expect(await chart(api)).toEqual({});
  });

  test('an authoritative source puts its manager back, and no other file changes them', async () => {
    const api = await open();
    const night = () =>
      importSource(api, person('a', 'b') + person('b') + person('c'), { source: 'hr', authoritative: true });
    await night();
    await setUser(api, 'a', { manager: at('users/c') });
    expect(await night()).toMatchObject({ updated: 1, unchanged: 2 });
    expect(messages(await api.importFile(person('a', 'c')))).toEqual([
      expect.stringMatching(/Held back.*manager/),
      expect.stringMatching(/Held back.*manager/),
    ]);
    expect(await chart(api)).toEqual({ a: 'b' });
  });

  test.each(['VCARD', 'LDIF', 'ARCHIVE'])(
    '%s keeps the fields of work, and holds leavers only on request',
    async (format) => {
      const api = await open();
      const photo = [{ key: 'photo', values: ['data:image/jpeg;base64,/9j/4AAQ'] }];
      await api.createUser({
        name: 'ada',
        jobTitle: 'Cook',
        department: 'Food',
        organization: 'Acme',
        attributes: photo,
      });
      await api.createUser({ name: 'Ada', active: false, emails: [{ address: 'gone@example.org' }] });
      await api.createUser({ name: 'bo', manager: at('users/Ada') });
      await setUser(api, 'ada', { manager: at('users/bo') });
      await api.addCollection({
        type: 'people',
        name: 'staff',
        roles: [{ link: at('users/Ada') }, { link: at('users/bo') }],
      });
      await api.addCollection({
        type: 'email',
        name: 'all',
        roles: [{ link: at('users/Ada/emails/gone@example.org') }],
      });
      const exported = async (status) => (await api.ask(`{ export(format: ${format}${status}) }`)).export;
      const everyone = `{ users(status: ALL) { nodes {
      name active jobTitle department organization manager { name } attribute(key: "photo") memberOf { totalCount }
    } } }`;

      const copy = await open();
      await copy.importFile(await exported(', status: ALL'));
      expect(await copy.ask(everyone)).toEqual(await api.ask(everyone));
      expect(await api.importFile(await exported(', status: ALL'))).toMatchObject({ unchanged: 3 });
      expect(await exported('')).not.toContain('gone@');
      expect(await (await open()).importFile(await exported(''))).toMatchObject({ created: 2 });
      expect(await (await open()).importFile(await exported(', status: INACTIVE'))).toMatchObject({ created: 1 });
    },
  );
});
