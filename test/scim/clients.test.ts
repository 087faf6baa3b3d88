// Each test replays a life cycle in one client's manner. The requests follow the vendors' guides, the clients' sources
// and public bug reports. None was recorded from a real tenant.

import { expect, test } from 'vitest';
import { onEveryRepository } from '../support/stores.js';
import { CORE, ENTERPRISE, patchOf, withScim } from './client.js';

onEveryRepository((open) => {
  test('Entra: join, change, group, leave, return, delete', async () => {
    const { api, scim, person, history } = await withScim(open());
    expect(await scim.find('userName eq "0b5e7a1c-no-such-user"')).toEqual([]);
    const boss = await scim.addUser('mina@example.org');

    const sent = {
      externalId: 'aquill',
      userName: 'Ada.Quill@example.org',
      active: true,
      displayName: 'Ada Quill',
      name: { formatted: 'Ada Quill', familyName: 'Quill', givenName: 'Ada' },
      emails: [{ primary: true, type: 'work', value: 'Ada.Quill@example.org' }],
    };
    const schemas = [`${CORE}:User`, 'urn:ietf:params:scim:schemas:extension:enterprise:2.0User'];
    const blanks = { roles: [], addresses: null, title: null, department: null, manager: null };
    const ada = await scim.post('/Users', { schemas, ...sent, ...blanks, meta: { resourceType: 'User' } });
    expect(ada).toEqual({ schemas: [`${CORE}:User`], id: ada.id, meta: ada.meta, ...sent });
    const url = `/Users/${ada.id}`;
    expect(await person(sent.userName)).toMatchObject({
      id: ada.id,
      externalId: 'aquill',
      fullName: 'Ada Quill',
      emails: [{ name: 'work', address: 'Ada.Quill@example.org' }],
    });
    for (const filter of [
      'userName eq "ada.quill@example.org"',
      'externalId eq "aquill"',
      'emails[type eq "work"].value eq "ada.quill@example.org"',
    ])
      expect(await scim.find(filter)).toEqual([ada]);

    const change = [
      { op: 'Replace', path: 'userName', value: 'ada@example.org' },
      { op: 'Replace', path: 'emails[type eq "work"].Value', value: 'ada@example.org' },
      { op: 'Add', path: 'phoneNumbers[type eq "mobile"].value', value: '5555550142' },
      { op: 'Replace', path: 'phoneNumbers[type eq "fax"].value', value: '5555550143' },
      { op: 'Add', path: 'addresses[type eq "work"].locality', value: 'Delft' },
      { op: 'Add', path: 'addresses[type eq "work"].country', value: 'Netherlands' },
      { op: 'Add', path: 'addresses[type eq "other"].Formatted', value: 'Room 7' },
      { op: 'Add', path: 'roles[primary eq "True"].value', value: 'Reader' },
      { op: 'Add', path: `${ENTERPRISE}:manager`, value: boss.id },
      { op: 'replace', value: { 'name.familyName': 'Stone', Title: 'Nurse', [`${ENTERPRISE}:department`]: 'Care' } },
    ];
    const changes = await history.during(() => scim.patch(url, ...change));
    expect(new Set(changes.map(({ transaction }) => transaction)).size).toBe(1);
    expect(await history.during(() => scim.patch(url, ...change))).toEqual([]);
    expect(await person('ada@example.org')).toMatchObject({
      id: ada.id,
      surname: 'Stone',
      jobTitle: 'Nurse',
      department: 'Care',
      manager: { name: 'mina@example.org' },
      emails: [{ name: 'work', address: 'ada@example.org' }],
      locations: [
        { name: 'work', city: 'Delft', countryCode: 'NL', faxes: ['5555550143'] },
        { name: 'mobile', phones: ['5555550142'] },
      ],
    });
    expect(await scim.get(url)).toMatchObject({
      phoneNumbers: [
        { type: 'mobile', value: '5555550142' },
        { type: 'fax', value: '5555550143' },
      ],
      addresses: [
        { type: 'work', locality: 'Delft', country: 'Netherlands' },
        { type: 'other', formatted: 'Room 7' },
      ],
      roles: [{ primary: true, value: 'Reader' }],
    });
    expect(await scim.names(`id eq "${ada.id}" and manager eq "${boss.id}"`)).toEqual(['ada@example.org']);
    await scim.patch(url, { op: 'Replace', path: `${ENTERPRISE}:manager`, value: '' });
    expect((await person('ada@example.org')).manager).toBeNull();
    await scim.patch(url, { op: 'Add', path: 'manager', value: [{ $ref: boss.meta.location, value: boss.id }] });
    await scim.patch(url, { op: 'Remove', path: 'phoneNumbers[type eq "mobile"].value' });
    expect(await person('ada@example.org')).toMatchObject({
      manager: { name: boss.userName },
      locations: [{ name: 'work' }],
    });

    const group = await scim.addGroup('Ward', { externalId: '8aa1a0c0', meta: { resourceType: 'Group' } });
    const groupUrl = `/Groups/${group.id}`;
    const found = await scim.get('/Groups?excludedAttributes=members&filter=displayName+eq+%22ward%22');
    expect(found.Resources).toEqual([{ ...group, members: undefined, externalId: '8aa1a0c0' }]);
    const members = (op, ...users) => ({
      op,
      path: 'members',
      value: users.map(({ id }) => ({ $ref: null, value: id })),
    });
    expect((await scim.send('PATCH', groupUrl, patchOf(members('Add', ada, boss)))).status).toBe(204);
    await scim.patch(groupUrl, members('Remove', boss), { op: 'Replace', path: 'displayName', value: 'Ward 2' });
    expect(await api.roleNames('Ward 2')).toEqual(['ada@example.org']);
    const isMember = ({ id }) => scim.names(`id eq "${group.id}" and members eq "${id}"`, '/Groups');
    expect([await isMember(ada), await isMember(boss)]).toEqual([['Ward 2'], []]);

    expect(await scim.patch(url, { op: 'Replace', path: 'active', value: 'False' })).toMatchObject({ active: false });
    expect(await api.roleNames('Ward 2')).toEqual([]);
    expect(await scim.names('userName eq "ada@example.org"')).toEqual(['ada@example.org']);
    await scim.patch(url, { op: 'Replace', path: 'active', value: 'True' });
    expect(await api.roleNames('Ward 2')).toEqual(['ada@example.org']);

    await scim.delete(url);
    await scim.delete(groupUrl);
    expect((await scim.send('GET', url)).status).toBe(404);
    expect([await api.userNames(), await api.item('Ward 2')]).toEqual([['mina@example.org'], null]);
  });

  test('Okta: join, change, group, leave, return, delete', async () => {
    const { api, scim, person, history } = await withScim(open(), { type: 'application/json' });
    expect(await scim.get('/Users?startIndex=1&count=2')).toMatchObject({
      totalResults: 0,
      startIndex: 1,
      Resources: [],
    });
    const sent = {
      externalId: '00u1ada',
      name: { givenName: 'Ada', middleName: '', familyName: 'Quill' },
      emails: [{ primary: true, value: 'ada@example.org', type: 'work' }],
      locale: 'en-US',
      groups: [],
      password: 'one-time-9xQ',
      active: true,
    };
    const { id } = await scim.addUser('ada@example.org', sent);
    const url = `/Users/${id}`;
    const again = await scim.send('POST', '/Users', { userName: 'ADA@example.org' });
    expect(again).toMatchObject({ status: 409, body: { scimType: 'uniqueness' } });
    expect(await person('ada@example.org')).toMatchObject({ attributes: [{ key: 'locale', values: ['en-US'] }] });
    await scim.patch(url, { op: 'replace', value: { password: 'one-time-9xQ' } });
    expect((await api.export('BACKUP')) + JSON.stringify([api.log, await scim.get(url)])).not.toContain('9xQ');

    const group = await scim.addGroup('Staff', { members: [] });
    const groupUrl = `/Groups/${group.id}`;
    await scim.patch(
      groupUrl,
      { op: 'remove', path: 'members[value eq "gone-long-ago"]' },
      { op: 'add', path: 'members', value: [{ value: id, display: 'ada@example.org' }] },
    );
    await scim.patch(groupUrl, { op: 'replace', value: { id: group.id, displayName: 'All staff' } });
    expect(await api.roleNames('All staff')).toEqual(['ada@example.org']);

    const echo = await scim.get(url);
    expect(echo.groups).toMatchObject([{ value: group.id, display: 'All staff' }]);
    expect(await history.during(() => scim.put(url, echo))).toEqual([]);
    await scim.put(url, { ...echo, groups: [], name: { ...echo.name, middleName: 'May', familyName: 'Stone' } });
    expect(await person('ada@example.org')).toMatchObject({
      fullName: 'Ada Stone',
      memberOf: { nodes: [{ name: 'All staff' }] },
    });

    await scim.patch(url, { op: 'replace', value: { active: false } });
    expect([await api.userNames(), (await person('ada@example.org')).active]).toEqual([[], false]);
    expect((await scim.get('/Users?startIndex=1&count=100')).Resources).toMatchObject([{ id, active: false }]);
    await scim.put(url, { ...(await scim.get(url)), active: true });
    expect(await api.roleNames('All staff')).toEqual(['ada@example.org']);

    await scim.patch(groupUrl, { op: 'remove', path: `members[value eq "${id}"]` });
    expect(await api.roleNames('All staff')).toEqual([]);
    // Okta deletes groups, and never a user.
    await scim.delete(groupUrl);
    expect([await api.item('All staff'), await api.userNames()]).toEqual([null, ['ada@example.org']]);
  });

  test('Authentik: join, change, group, leave, return, delete', async () => {
    const { api, scim, person } = await withScim(open());
    expect(await scim.get('/ServiceProviderConfig')).toMatchObject({
      patch: { supported: true },
      filter: { supported: true },
      bulk: { supported: false, maxOperations: 0 },
    });
    const sent = {
      schemas: [`${CORE}:User`],
      userName: 'ada',
      externalId: 'f'.repeat(64),
      name: { formatted: 'Ada Quill', givenName: 'Ada', familyName: 'Quill' },
      displayName: 'Ada Quill',
      photos: [{ value: 'https://example.org/ada.png', type: 'photo' }],
      emails: [{ value: 'ada@example.org', type: 'other', primary: true }],
      active: true,
    };
    const { id } = await scim.post('/Users', sent);
    const put = (more) => scim.put(`/Users/${id}`, { ...sent, id, ...more });
    expect(await put({ displayName: 'Dr Quill' })).toMatchObject({ photos: sent.photos });
    expect(await person('ada')).toMatchObject({ fullName: 'Dr Quill', emails: [{ name: 'other' }] });

    const group = await scim.addGroup('admins', { externalId: '1f0c' });
    const groupUrl = `/Groups/${group.id}`;
    expect((await scim.get(groupUrl)).members).toEqual([]);
    expect((await scim.send('POST', '/Groups', { displayName: 'admins' })).status).toBe(409);
    await scim.patch(groupUrl, { op: 'add', path: 'members', value: [{ value: id }] });
    const whole = { schemas: group.schemas, id: group.id, externalId: '1f0c', displayName: 'operators' };
    await scim.patch(groupUrl, { op: 'replace', path: null, value: whole });
    expect(await api.roleNames('operators')).toEqual(['ada']);

    await put({ active: false });
    expect([await api.roleNames('operators'), (await scim.get(groupUrl)).members.length]).toEqual([[], 1]);
    await put();
    expect(await api.roleNames('operators')).toEqual(['ada']);
    await scim.patch(groupUrl, { op: 'remove', path: 'members', value: [{ value: id }] });
    expect([await api.roleNames('operators'), (await scim.get(groupUrl)).members]).toEqual([[], []]);
    await scim.delete(`/Users/${id}`);
    expect(await person('ada')).toBeNull();
  });

  test("Keycloak's plug-in: join, change, group, leave, return, delete", async () => {
    const { api, scim, person } = await withScim(open());
    const sent = {
      externalId: 'kc-1',
      emails: [{ value: 'ada@example.org' }],
      roles: [{ value: 'nurse' }],
      active: true,
    };
    const { id, emails } = await scim.addUser('ada', sent);
    const url = `/Users/${id}`;
    expect(emails).toEqual(sent.emails);
    const before = await api.item('users/ada/emails/other');
    await scim.put(url, { ...sent, id, userName: 'ada', emails: [{ value: 'quill@example.org' }] });
    expect((await api.item('users/ada')).emails).toMatchObject([{ id: before.id, address: 'quill@example.org' }]);

    const members = [{ value: id, $ref: `Users/${id}` }];
    const group = await scim.addGroup('ward', { members });
    const groupUrl = `/Groups/${group.id}`;
    const setActive = (value) =>
      scim.patch(url, { op: 'replace', path: 'active', value }, { op: 'replace', path: 'userName', value: 'ada' });
    await setActive('false');
    expect([await api.roleNames('ward'), (await person('ada')).active]).toEqual([[], false]);
    await setActive('true');
    expect(await api.roleNames('ward')).toEqual(['ada']);

    await scim.patch(groupUrl, { op: 'remove', path: 'members' });
    expect(await api.roleNames('ward')).toEqual([]);
    await scim.patch(groupUrl, { op: 'replace', path: 'members', value: members });
    expect(await api.roleNames('ward')).toEqual(['ada']);
    await scim.put(groupUrl, { id: group.id, displayName: 'ward' });
    expect(await api.roleNames('ward')).toEqual([]);
    await scim.delete(url);
    expect(await person('ada')).toBeNull();
  });

  test('OneLogin: join, change, group, leave, return, delete', async () => {
    const { api, scim, person } = await withScim(open(), { type: 'application/json' });
    const extension = 'urn:scim:schemas:extension:enterprise:2.0';
    const sent = {
      schemas: ['urn:scim:schemas:core:2.0', extension],
      userName: 'ada+staff@example.org',
      name: { givenName: 'Ada', familyName: 'Quill' },
      title: '',
      emails: [{ value: 'ada@example.org', type: 'work', primary: true }],
      [extension]: { department: 'Care', manager: { managerId: '', displayName: '' } },
    };
    const { id } = await scim.post('/Users?', sent);
    const found = await scim.get('/Users?filter=userName%20eq%20%22ada+staff@example.org%22&');
    expect(found.Resources).toMatchObject([{ id, [ENTERPRISE]: { department: 'Care' } }]);
    const boss = await scim.addUser('mina');
    const put = (more) => scim.put(`/Users/${id}?`, { ...sent, ...more });
    await put({ title: 'Nurse', [extension]: { department: 'Night', manager: { managerId: boss.id } } });
    expect(await person(sent.userName)).toMatchObject({
      jobTitle: 'Nurse',
      department: 'Night',
      manager: { name: 'mina' },
    });

    const group = await scim.post('/Groups?', { schemas: ['urn:scim:schemas:core:2.0'], displayName: 'Night' });
    await scim.patch(`/Groups/${group.id}&`, { op: 'add', path: 'members', value: [{ value: id }] });
    await put({ active: false });
    expect(await api.roleNames('Night')).toEqual([]);
    await put({ active: true });
    expect(await api.roleNames('Night')).toEqual([sent.userName]);
    await scim.delete(`/Users/${id}?`);
    expect([await person(sent.userName), await api.roleNames('Night')]).toEqual([null, []]);
  });
});
