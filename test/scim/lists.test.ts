import { expect, test, vi } from 'vitest';
import { at } from '../support/client.js';
import { onEveryStore } from '../support/stores.js';
import { ENTERPRISE, withScim } from './client.js';

const crowd = (size) =>
  Array.from({ length: size }, (_, n) => ({
    createUser: {
      name: `u${n}`,
      fullName: `User ${n}`,
      jobTitle: n % 2 ? 'Cook' : 'Nurse',
      active: n % 10 !== 0,
      emails: [{ name: 'work', address: `u${n}@example.org` }],
    },
  }));

onEveryStore((open) => {
  test('a filter sees what a resource shows, by the rules of each attribute', async () => {
    const { scim } = await withScim(
      open([{ createUser: { name: 'cy', firstName: 'Cy', prefix: 'de', surname: 'Vries' } }]),
    );
    const ada = await scim.addUser('Ada', {
      externalId: 'Key',
      displayName: 'José "Ada" Quill',
      title: 'Nurse',
      emails: [
        { value: 'ada@example.org', type: 'work', primary: true },
        { value: 'ada@home.example.com', type: 'home' },
      ],
      phoneNumbers: [{ value: '555 0142', type: 'fax' }],
      addresses: [{ locality: 'Delft', country: 'NL' }],
      [ENTERPRISE]: { employeeNumber: '007' },
    });
    const bo = await scim.addUser('bo', {
      active: false,
      title: 'Night nurse',
      emails: [{ value: 'bo@example.com', type: 'work' }],
    });
    const ward = await scim.addGroup('Ward', { members: [{ value: bo.id }] });
    await scim.addGroup('Empty');
    const cases = {
      'USERNAME Eq "ada"': 'Ada',
      'userName ne "ada"': 'cy bo',
      'userName gt "B" and userName le "CY"': 'cy bo',
      'externalId eq "Key"': 'Ada',
      'externalId eq "key"': '',
      'externalId sw "K"': 'Ada',
      'externalId eq null': 'cy bo',
      'displayName eq "josé \\"ada\\" quill"': 'Ada',
      'displayName co "Jose"': '',
      'displayName eq "Cy de Vries"': '',
      'name.familyName sw "de V"': 'cy',
      'name pr': 'cy',
      'title ew "NURSE"': 'Ada bo',
      'not (title co "night")': 'cy Ada',
      'active eq false': 'bo',
      'not (active ne true)': 'cy Ada',
      'active eq false or title eq "nurse" and userName eq "cy"': 'bo',
      '(active eq false or title eq "nurse") and userName sw "a"': 'Ada',
      'emails co "example.com"': 'Ada bo',
      'emails[type eq "work" and value ew ".com"]': 'bo',
      'emails[not (value ew ".com")]': 'Ada',
      'emails.primary eq true': 'Ada',
      'phoneNumbers.value sw "555"': 'Ada',
      'addresses[locality eq "delft" and country eq "NL"]': 'Ada',
      [`${ENTERPRISE}:employeeNumber eq "007"`]: 'Ada',
      [`groups eq "${ward.id}"`]: 'bo',
      [`id eq "${ada.id}" or id eq "${bo.id}"`]: 'Ada bo',
      [`id eq "${ward.id}"`]: '',
      'meta.lastModified gt "2020-01-01T00:00:00+02:00"': 'cy Ada bo',
      'meta.created lt "2020-01-01T00:00:00Z"': '',
    };
    for (const [filter, names] of Object.entries(cases))
      expect((await scim.names(filter)).join(' '), filter).toBe(names);

    const ofGroups = {
      'displayName eq "WARD"': 'Ward',
      'displayName eq "users"': '',
      'members pr': 'Ward',
      [`members[value eq "${bo.id}"]`]: 'Ward',
      [`not (members.value eq "${bo.id}")`]: 'Empty',
      'members.display eq "bo" and meta.created pr': 'Ward',
    };
    for (const [filter, names] of Object.entries(ofGroups))
      expect((await scim.names(filter, '/Groups')).join(' '), filter).toBe(names);

    const search = async (path, request) => (await scim.send('POST', path, request)).body;
    expect(
      await search('/Users/.search', { filter: 'title pr', attributes: ['userName'], startIndex: 2 }),
    ).toMatchObject({
      totalResults: 2,
      Resources: [{ id: bo.id, userName: 'bo' }],
    });
    expect(await search('/.search', { filter: 'userName eq "bo" or members pr' })).toMatchObject({
      Resources: [{ id: bo.id }, { id: ward.id }],
    });
    expect(await search('/.search', { startIndex: 3, count: 2 })).toMatchObject({
      totalResults: 5,
      Resources: [{ id: bo.id }, { id: ward.id }],
    });
  });

  test('pages by startIndex hold everyone once, go on from the last one, and follow writes', async () => {
    const { api, scim } = await withScim(open(crowd(230)));
    const page = (query) => scim.get(`/Users?attributes=userName&${query}`);
    const namesIn = ({ Resources }) => Resources.map(({ userName }) => userName);
    for (const [filter, passes] of [
      ['', () => true],
      ['filter=active+eq+true', (n) => n % 10 !== 0],
      ['filter=title+eq+%22cook%22', (n) => n % 2 === 1],
    ]) {
      const expected = [...Array(230).keys()].filter(passes).map((n) => `u${n}`);
      const names = namesIn(await page(filter));
      const [lists, counts] = [vi.spyOn(api.repository, 'list'), vi.spyOn(api.repository, 'count')];
      for (const start of [101, 201, 301]) names.push(...namesIn(await page(`startIndex=${start}&${filter}`)));
      expect(names).toEqual(expected);
      expect([counts.mock.calls, lists.mock.calls.filter(([query]) => query.offset > 0)]).toEqual([[], []]);
      expect(namesIn(await page(`startIndex=103&count=2&${filter}`))).toEqual(expected.slice(102, 104));
      vi.restoreAllMocks();
    }

    await api.removeRole({ collection: at('users'), name: 'u1' });
    expect(await page('startIndex=101&count=1')).toMatchObject({
      totalResults: 229,
      Resources: [{ userName: 'u101' }],
    });
    expect((await page('filter=title+eq+%22cook%22')).totalResults).toBe(114);
    expect(await page('count=-1&startIndex=0')).toMatchObject({ totalResults: 229, startIndex: 1, itemsPerPage: 0 });
    expect((await page('count=5000')).itemsPerPage).toBe(229);
  });

  test('a lookup asks the store for its one user, and a new member reads no other', async () => {
    const { api, scim } = await withScim(open(crowd(120)));
    const all = (await scim.get('/Users?count=200&attributes=id')).Resources.map(({ id }) => ({ value: id }));
    await scim.patch(`/Users/${all[7].value}`, { op: 'add', path: 'externalId', value: 'k7' });
    const group = await scim.addGroup('all', { members: all.slice(1) });
    const lists = vi.spyOn(api.repository, 'list');
    const listed = async () =>
      (await Promise.all(lists.mock.results.splice(0).map(({ value }) => value))).flat(2).length;
    for (const filter of [
      'userName eq "U7"',
      'externalId eq "k7"',
      'displayName eq "user 7"',
      'emails[type eq "work"].value eq "u7@example.org"',
    ]) {
      expect(await scim.names(filter)).toEqual(['u7']);
      expect(await listed(), filter).toBe(1);
    }

    const write = api.repository.write.bind(api.repository);
    const listsInWrite = [];
    vi.spyOn(api.repository, 'write').mockImplementation((work, options) =>
      write((writer) => {
        listsInWrite.push(vi.spyOn(writer, 'list'));
        return work(writer);
      }, options),
    );
    await scim.patch(`/Groups/${group.id}`, { op: 'add', path: 'members', value: [all[0]] });
    expect([await listed(), listsInWrite.map(({ mock }) => mock.calls)]).toEqual([0, [[]]]);
    expect((await scim.get(`/Groups/${group.id}`)).members.length).toBe(120);
  });
});
