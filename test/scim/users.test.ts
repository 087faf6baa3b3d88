import { expect, test } from 'vitest';
import { at } from '../support/client.js';
import { set, timeless } from '../support/history.js';
import { onEveryStore } from '../support/stores.js';
import { ENTERPRISE, patchOf, scimOf, withScim } from './client.js';

const work = (value, more) => ({ value, type: 'work', ...more });
const card = (name, ...lines) => ['BEGIN:VCARD', 'VERSION:4.0', `FN:${name}`, ...lines, 'END:VCARD', ''].join('\r\n');
const addTo = (user, type, fields) => ({
  addRole: { to: at(`users/${user}`), collection: type, role: { [type]: fields } },
});

const ADA = {
  externalId: 'idp-1',
  name: { givenName: 'Ada', familyName: 'Quill' },
  title: 'Nurse',
  emails: [
    { value: 'ada@home.example.org', type: 'home', display: 'At home' },
    work('ada@example.org', { primary: true }),
  ],
  phoneNumbers: [{ value: '06 5550 0142', type: 'mobile' }, work('015 555 0100'), work('015 555 0101')],
  addresses: [{ type: 'work', streetAddress: 'Kade 1', locality: 'Delft', country: 'NL', formatted: 'Kade 1\nDelft' }],
  ims: [{ value: 'ada-chat', type: 'xmpp' }],
};

onEveryStore((open) => {
  test('lists come back as sent, become roles with the primary one first, and nothing is invented', async () => {
    const { scim, person } = await withScim(open());
    const { schemas, id, meta, ...ada } = await scim.addUser('ada', ADA);
    expect(ada).toEqual({ ...ADA, userName: 'ada', active: true });
    expect(await person('ada')).toMatchObject({
      fullName: 'Ada Quill',
      emails: [{ name: 'work' }, { name: 'home' }],
      locations: [
        { name: 'work', country: 'Netherlands', phones: ['015 555 0100', '015 555 0101'] },
        { name: 'mobile' },
      ],
    });
    const { emails } = await scim.patch(`/Users/${id}`, {
      op: 'replace',
      path: 'emails[type eq "home"].primary',
      value: true,
    });
    expect(emails.map(({ primary }) => primary)).toEqual([true, false]);
    expect((await person('ada')).emails).toMatchObject([{ name: 'home' }, { name: 'work' }]);
  });

  test('a PUT replaces what SCIM supplied, and leaves what was added here, even after an echo of it', async () => {
    const { api, scim, person } = await withScim(open());
    const url = `/Users/${(await scim.addUser('ada', ADA)).id}`;
    await api.apply([
      addTo('ada', 'location', { name: 'home', street: 'Dijk 2', phones: ['015 555 0199'] }),
      set('users/ada/locations/work', 'location', { phones: ['015 555 0100', '015 555 0101', '112'] }),
      set('users/ada/emails/work', 'email', { signature: 'Ada' }),
      set('users/ada', 'user', { attributes: [{ key: 'photo', values: ['https://example.org/ada.png'] }] }),
    ]);
    await scim.put(url, (await scim.get('/Users')).Resources[0]);
    await api.apply([set('users/ada', 'user', { nickname: 'Addie' })]);
    await scim.put(url, { userName: 'ada', emails: [work('quill@example.org')] });
    expect(await person('ada')).toMatchObject({
      externalId: null,
      surname: null,
      jobTitle: null,
      nickname: 'Addie',
      attributes: [{ key: 'photo' }],
      emails: [{ name: 'work', address: 'quill@example.org' }],
      locations: [
        { name: 'home', street: 'Dijk 2', phones: ['015 555 0199'] },
        { name: 'work', street: null, phones: ['112'] },
      ],
    });
    expect((await api.item('users/ada/emails/work')).signature).toBe('Ada');

    await scim.patch(url, { op: 'remove', path: 'nickName' }, { op: 'remove', path: 'addresses[type eq "home"]' });
    expect(await person('ada')).toMatchObject({ nickname: 'ada', locations: [{ street: null }, { street: null }] });
  });

  test('a PUT without active does not bring a leaver back, and a shared office is never changed', async () => {
    const { api, scim, person } = await withScim(open());
    const url = `/Users/${(await scim.addUser('ada', { ...ADA, active: false })).id}`;
    await api.apply([
      { addCollection: { name: 'offices', type: 'location', roles: [{ location: { name: 'head', city: 'Leiden' } }] } },
      { addRole: { to: at('users/ada/locations'), role: { link: at('offices/head') } } },
    ]);
    await scim.patch(url, { op: 'remove', path: 'addresses' });
    await scim.put(url, { userName: 'ada' });
    expect(await person('ada')).toMatchObject({ active: false, locations: [{ name: 'head', city: 'Leiden' }] });
  });

  test('a person from a file is found and taken over by userName or by email, and keeps their key', async () => {
    const { api, scim, person } = await withScim(open());
    const file =
      card(
        'Jan van der Berg',
        'N:van der Berg;Jan;;;',
        'UID:hr-1',
        'X-ROLEBOOK-USER:jan',
        'TEL;TYPE=home:015 555 0142',
      ) + card('Robert Stone', 'N:Stone;Robert;;;', 'EMAIL:Rob@example.org', 'X-ROLEBOOK-USER:robert');
    await api.importFile(file);
    const [jan, robert] = [await person('jan'), await person('robert')];
    expect(await scim.find('userName eq "JAN"')).toMatchObject([{ id: jan.id, name: { familyName: 'van der Berg' } }]);
    expect(await scim.names('name.familyName eq "Van der Berg"')).toEqual(['jan']);
    expect(await scim.names('emails.value eq "rob@example.org"')).toEqual(['robert']);

    await scim.addUser('Jan', { externalId: 'idp-1', name: { givenName: 'Jan', familyName: 'de Vries' } });
    await scim.addUser('bob', { name: { givenName: 'Bob', familyName: 'Stone' }, emails: [work('rob@example.org')] });
    expect(await api.userNames()).toEqual(['Jan', 'bob']);
    expect(await person('Jan')).toMatchObject({
      id: jan.id,
      externalId: 'hr-1',
      fullName: 'Jan de Vries',
      locations: [{ name: 'home' }],
    });
    expect(await person('bob')).toMatchObject({
      id: robert.id,
      emails: [{ name: 'work', address: 'rob@example.org' }],
    });
    expect((await api.ask('{ userBy(externalId: "idp-1") { id } }')).userBy.id).toBe(jan.id);
    await scim.patch(`/Users/${jan.id}`, { op: 'replace', path: 'externalId', value: 'idp-2' });
    expect([(await person('Jan')).externalId, await scim.names('externalId eq "hr-1"')]).toEqual(['hr-1', []]);
    expect((await scim.send('POST', '/Users', { userName: 'jan' })).status).toBe(409);
    expect(await api.importFile(file)).toMatchObject({ created: 0 });
  });

  test('a shared address takes nobody over, and two who fit are refused', async () => {
    const user = (name, firstName, address) => ({
      createUser: { name, firstName, surname: 'Quill', emails: [{ name: 'home', address }] },
    });
    const { api, scim } = await withScim(
      open([
        user('bo', 'Bo', 'family@example.org'),
        user('cy', 'Cy', 'cy@example.org'),
        user('cy2', 'Cy', 'cy@example.org'),
      ]),
    );
    await scim.addUser('ada', { name: ADA.name, emails: [{ value: 'family@example.org', type: 'home' }] });
    await scim.addUser('al', { name: { givenName: 'Al', familyName: 'Stone' }, emails: [work('family@example.org')] });
    const { status, body } = await scim.send('POST', '/Users', { userName: 'cy@example.org' });
    expect([status, body.detail]).toEqual([409, expect.stringContaining('"cy" and "cy2"')]);
    expect(await api.userNames()).toEqual(['bo', 'cy', 'cy2', 'ada', 'al']);
  });

  test('userName is unique in any letter case, also when requests come at once, and accents count', async () => {
    const { api, scim } = await withScim(open());
    const statuses = async (requests) => (await Promise.all(requests)).map(({ status }) => status).sort();
    const spellings = ['ada', 'Ada', 'ADA', 'aDa', 'adA', 'AdA'];
    expect(await statuses(spellings.map((userName) => scim.send('POST', '/Users', { userName })))).toEqual([
      201, 409, 409, 409, 409, 409,
    ]);
    const others = [await scim.addUser('adá'), await scim.addUser('bo'), await scim.addUser('cy')];
    const rename = ({ id }, index) =>
      scim.send(
        'PATCH',
        `/Users/${id}`,
        patchOf({ op: 'replace', path: 'userName', value: ['eve', 'Eve', 'EVE'][index] }),
      );
    expect(await scim.names('userName eq "ADÁ"')).toEqual(['adá']);
    expect(await statuses(others.map(rename))).toEqual([200, 409, 409]);
    expect((await api.users()).totalCount).toBe(4);
    await scim.addUser('one', { externalId: 'key' });
    expect((await scim.send('POST', '/Users', { userName: 'two', externalId: 'key' })).status).toBe(409);
  });

  test('a manager may be named before they exist, or be oneself, and a circle is refused', async () => {
    const { scim, person } = await withScim(open());
    const managedBy = (value) => ({ [ENTERPRISE]: { manager: { value } } });
    const ada = await scim.addUser('ada', managedBy('mina@example.org'));
    expect([ada[ENTERPRISE].manager, (await person('ada')).manager]).toEqual([{ value: 'mina@example.org' }, null]);
    const mina = await scim.addUser('mina', { emails: [work('Mina@example.org')], ...managedBy('mina') });
    expect([(await person('ada')).manager, (await person('mina')).manager]).toEqual([{ name: 'mina' }, null]);
    expect(await scim.names(`manager.value eq "${mina.id}"`)).toEqual(['ada']);
    const circle = await scim.send('PUT', `/Users/${mina.id}`, { userName: 'mina', ...managedBy(ada.id) });
    expect(circle.body).toMatchObject({ scimType: 'invalidValue', detail: expect.stringContaining('circle') });
    await scim.delete(`/Users/${mina.id}`);
    expect((await scim.get(`/Users/${ada.id}`))[ENTERPRISE]).toBeUndefined();
  });

  test.each(['a lookup', 'a POST'])('a merged id leads no write, and %s finds the kept user', async (way) => {
    const emails = [{ name: 'work', address: 'quill@example.org' }];
    const { api, scim, person } = await withScim(open([{ createUser: { name: 'quill', surname: 'Quill', emails } }]));
    const key = { externalId: 'idp-1' };
    const supplied = { ...key, name: { familyName: 'Marsh' }, emails: [{ type: 'work', value: 'ada@example.org' }] };
    const ada = await scim.addUser('ada', { ...supplied, title: 'Nurse' });
    const members = [{ value: ada.id }];
    const group = await scim.addGroup('ward', { members });
    const managed = { [ENTERPRISE]: { manager: { value: ada.id } } };
    const bo = await scim.addUser('bo', managed);
    await api.ask(
      `mutation { mergeUsers(input: { keep: { path: ["users", "quill"] }, merge: [{ id: "${ada.id}" }] }) { transaction } }`,
    );
    const quill = await person('quill');

    const leave = patchOf({ op: 'replace', path: 'active', value: false });
    for (const [method, body] of [['GET'], ['PUT', { userName: 'ada' }], ['PATCH', leave], ['DELETE']])
      expect((await scim.send(method, `/Users/${ada.id}`, body)).status).toBe(404);
    for (const op of ['add', 'remove']) {
      const { body } = await scim.send(
        'PATCH',
        `/Groups/${group.id}`,
        patchOf({ op, path: 'members', value: members }),
      );
      expect(body.detail).toContain('was merged into');
    }
    await expect(api.ask(`mutation { removeRole(input: { id: "${ada.id}" }) { __typename } }`)).rejects.toThrow(
      'was merged',
    );
    expect(await person('quill')).toEqual(quill);
    await scim.put(`/Users/${bo.id}`, { userName: 'bo', ...managed });
    expect((await person('bo')).manager).toEqual({ name: 'quill' });

    const found = way === 'a POST' ? await scim.addUser('ada', key) : (await scim.find('userName eq "ada"'))[0];
    expect(found.id).toBe(quill.id);
    await scim.put(`/Users/${found.id}`, { userName: 'quill', ...key });
    expect(await person('quill')).toMatchObject({ surname: 'Quill', jobTitle: null, emails });
    expect(await scim.find('userName eq "ada"')).toEqual([]);
  });

  test('each request can be undone, and so can a DELETE, with the groups', async () => {
    const { api, scim, history } = await withScim(open());
    const bare = ({ meta, ...resource }) => resource;
    const { id } = await scim.addUser('ada', ADA);
    const group = await scim.addGroup('ward', { externalId: 'g-1', members: [{ value: id }] });
    const [url, groupUrl] = [`/Users/${id}`, `/Groups/${group.id}`];
    const state = async () => [await timeless(api), bare(await scim.get(url)), bare(await scim.get(groupUrl))];
    const before = await state();
    for (const request of [
      () =>
        scim.put(url, {
          userName: 'quill',
          emails: [
            { ...ADA.emails[0], primary: true },
            { value: 'ada@example.org', type: 'other' },
          ],
        }),
      () => scim.patch(url, { op: 'remove', path: 'ims' }),
      () => scim.put(groupUrl, { displayName: 'night', externalId: 'g-2' }),
      () => scim.addGroup('day', { externalId: 'g-3' }),
      () => scim.addUser('bo', { ...ADA, externalId: 'idp-2' }),
      () => scim.delete(url),
      () => scim.delete(groupUrl),
    ]) {
      const [{ transaction }] = await history.during(request);
      await history.undo(transaction);
      expect(await state()).toEqual(before);
    }
  });

  test('what only SCIM shows is in backups, is hidden from GraphQL, and goes with an erasure', async () => {
    const { api, scim, history } = await withScim(open([{ createUser: { name: 'ada', externalId: 'hr-1' } }]));
    const ada = await scim.addUser('ada', ADA);
    await scim.addGroup('ward', { externalId: 'group-key' });
    await api.updateCollection({ collection: at('ward'), description: 'Upstairs' });
    const exports = await Promise.all(['VCARD', 'CSV', 'LDIF'].map((format) => api.export(format)));
    const shown = JSON.stringify([[...(await api.everything())], await history.changes(), exports]);
    expect(shown).not.toMatch(/ada-chat|At home|group-key|provisioning|sourceKeys/);

    const copy = await open();
    await copy.importFile(await api.export('BACKUP'));
    expect(await scimOf(copy).get(`/Users/${ada.id}`)).toEqual(ada);
    expect(await scimOf(copy).names('externalId eq "group-key"', '/Groups')).toEqual(['ward']);
    await history.erase({ id: ada.id });
    expect(await api.export('BACKUP')).not.toMatch(/ada-chat|At home|idp-1/);
  });

  test('a version changes with the resource, by whatever door, and guards reads and writes', async () => {
    const { api, scim } = await withScim(open());
    const [ada, group] = [await scim.addUser('ada', ADA), await scim.addGroup('ward')];
    const edits = [
      [ada, set('users/ada/emails/work', 'email', { address: 'new@example.org' })],
      [group, { addRole: { to: at('ward'), role: { link: at('users/ada') } } }],
    ];
    for (const [{ meta }, edit] of edits) {
      const url = meta.location.slice(meta.location.indexOf('/v2') + 3);
      const { headers } = await scim.send('GET', url);
      expect(headers.get('etag')).toBe(meta.version);
      const stale = { 'if-match': meta.version, 'if-none-match': meta.version };
      expect((await scim.send('GET', url, undefined, stale)).status).toBe(304);
      await api.apply([edit]);
      const { body } = await scim.send('GET', url, undefined, stale);
      const patch = patchOf({ op: 'replace', path: 'externalId', value: 'other' });
      for (const [method, content] of [['PUT', body], ['PATCH', patch], ['DELETE']])
        expect((await scim.send(method, url, content, stale)).status).toBe(412);
      const done = await scim.send('PATCH', url, patch, { 'if-match': `"x", ${body.meta.version}` });
      expect(await scim.get(url)).toMatchObject({ externalId: 'other', meta: { version: done.headers.get('etag') } });
    }
  });
});
