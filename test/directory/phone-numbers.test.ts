import { expect, test } from 'vitest';
import { openDirectory } from '../../src/index.js';
import { e164Of } from '../../src/model/person/phones.js';
import { at, link } from '../support/client.js';
import { openStaff } from '../support/policy.js';
import { onEveryRepository } from '../support/stores.js';

const ADA = at('users/ada');
const work = { name: 'work', organization: 'Acme', countryCode: 'GB', phones: ['020 7946 0011'] };
const mobile = { label: 'mobile', number: '06 12345678' };
const emails = [{ name: 'work', address: 'ada@example.org' }];
const ada = (more) => [{ createUser: { name: 'ada', emails, ...more } }];

const read = async (api) =>
  (
    await api.ask(`{ user(name: "ada") {
      phoneNumbers { label number e164 location { name } } locations { name phones } emails { organization } } }`)
  ).user;
const phonesByLocation = async (api) =>
  (await read(api)).locations.map(({ name, phones }) => [name, ...phones].join('|'));
const set = (api, phoneNumbers) => api.directory.run('updateRole', { role: ADA, set: { user: { phoneNumbers } } });

onEveryRepository((open) => {
  test("the numbers are those of the locations, read in the location's country or else the phone region", async () => {
    const locations = [work, { name: 'sea', country: 'Atlantis', phones: ['020 555 0100', '+1 202 555 0177'] }];
    for (const [phoneRegion, e164] of [
      ['NL', '+31612345678'],
      [undefined, null],
    ]) {
      const api = await open([], { phoneRegion });
      await api.createUser({
        name: 'ada',
        locations,
        phoneNumbers: [mobile, { label: 'work', number: work.phones[0] }],
      });
      expect((await read(api)).phoneNumbers).toEqual([
        { label: 'work', number: '020 7946 0011', e164: '+442079460011', location: { name: 'work' } },
        { label: 'sea', number: '020 555 0100', e164: null, location: { name: 'sea' } },
        { label: 'sea', number: '+1 202 555 0177', e164: '+12025550177', location: { name: 'sea' } },
        { ...mobile, e164, location: { name: 'mobile' } },
      ]);
    }
  });

  test('setting them replaces the numbers, makes and removes locations, and is undone', async () => {
    const fax = { name: 'fax', phones: ['111'], faxes: ['222'] };
    const noted = { name: 'noted', phones: ['333'], attributes: [{ key: 'note', values: ['evenings'] }] };
    const api = await open(ada({ locations: [work, fax, noted], phoneNumbers: [mobile] }));
    const before = await api.everything();
    const shown = (await read(api)).phoneNumbers.map(({ label, number }) => ({ label, number }));
    expect((await set(api, shown)).transaction).toBeUndefined();
    await api.updateRole({ role: ADA, set: { user: { surname: 'Quill' } } });
    expect((await read(api)).phoneNumbers).toHaveLength(4);

    const { transaction } = await set(api, [
      { number: '555' },
      { label: 'Work', number: '444' },
      { label: ' ', number: '666' },
    ]);
    expect(await phonesByLocation(api)).toEqual(['work|444', 'fax', 'noted', 'other|555|666']);
    expect([await api.userNames({ search: '666' }), await api.userNames({ search: '12345678' })]).toEqual([
      ['ada'],
      [],
    ]);
    await api.directory.undo(transaction);
    expect(await phonesByLocation(api)).toEqual(['work|020 7946 0011', 'fax|111', 'noted|333', 'mobile|06 12345678']);
    expect([...(await api.everything()).keys()].sort()).toEqual([...before.keys()].sort());
    await api.updateRole({ role: ADA, set: { user: { phoneNumbers: null } } });
    expect(await phonesByLocation(api)).toEqual(['work', 'fax', 'noted']);
  });

  test('a linked office shows its numbers, and is not changed through a person', async () => {
    const api = await open([
      { addCollection: { name: 'offices', type: 'location', roles: [{ location: work }] } },
      ...ada({ phoneNumbers: [mobile] }),
    ]);
    await api.addRole({ to: ADA, collection: 'locations', role: link('offices/work') });
    expect(await phonesByLocation(api)).toEqual(['work|020 7946 0011', 'mobile|06 12345678']);
    expect((await set(api, [{ label: 'work', number: work.phones[0] }, mobile])).transaction).toBeUndefined();
    await set(api, [{ label: 'work', number: '123' }]);
    expect(await phonesByLocation(api)).toEqual(['work|020 7946 0011', 'work|123']);
  });

  const vcard = (line) =>
    `BEGIN:VCARD\nVERSION:4.0\nFN:Ada\nX-ROLEBOOK-USER:ada\nEMAIL:ada@example.org\n${line}\nEND:VCARD\n`;
  const makers = {
    'this field': (api) => api.createUser({ name: 'ada', emails, phoneNumbers: [mobile] }),
    'an import': (api) => api.importFile(vcard('TEL;TYPE=cell:06 12345678')),
  };
  const arrivals = {
    added: (api) => api.addRole({ to: ADA, collection: 'locations', role: { location: work } }),
    imported: (api) => api.importFile(vcard('PRODID:Another\nORG:Acme')),
    async moved(api) {
      await api.addCollection({ name: 'offices', type: 'location', roles: [{ location: work }] });
      await api.moveItem({ item: at('offices/work'), to: at('users/ada/locations') });
    },
    async 'filled in'(api) {
      await set(api, [mobile, { label: 'work', number: '123' }]);
      await api.updateRole({ role: at('users/ada/locations/work'), set: { location: { organization: 'Acme' } } });
    },
  };
  test.each(Object.keys(makers).flatMap((maker) => Object.keys(arrivals).map((arrival) => [maker, arrival])))(
    'numbers that %s gave a location follow a real one that is %s later',
    async (maker, arrival) => {
      const api = await open();
      await makers[maker](api);
      await arrivals[arrival](api);
      const { locations, emails } = await read(api);
      expect([locations.map(({ name }) => name), emails[0].organization]).toEqual([['work', 'mobile'], 'Acme']);
    },
  );

  test('a restored backup still knows which locations were made for numbers, and an undo restores the order', async () => {
    let backup = '';
    for await (const piece of (await open(ada({ phoneNumbers: [mobile] }))).directory.exportFile({ format: 'backup' }))
      backup += piece;
    const api = await open();
    await api.importFile(backup);
    const { transaction } = await api.directory.run('addRole', {
      to: ADA,
      collection: 'locations',
      role: { location: work },
    });
    expect(await phonesByLocation(api)).toEqual(['work|020 7946 0011', 'mobile|06 12345678']);
    await api.directory.undo(transaction);
    expect(await phonesByLocation(api)).toEqual(['mobile|06 12345678']);
  });

  test('a location of numbers that a caller added keeps its place', async () => {
    const api = await open(ada({ locations: [{ name: 'mobile', phones: ['123'] }] }));
    await arrivals.added(api);
    expect(await phonesByLocation(api)).toEqual(['mobile|123', 'work|020 7946 0011']);
  });

  test('under a policy, only the locations that the caller sees are replaced, each if they may write it', async () => {
    const rules = [
      { match: ['location:work'], read: ['everyone'], write: [] },
      { match: ['location:mobile', 'location:home'], read: ['self'], write: ['self'] },
    ];
    const { as, admin } = await openStaff(open, JSON.stringify({ maintainers: [], rules }));
    const setOn = (client, phoneNumbers) => client.updateRole({ role: ADA, set: { user: { phoneNumbers } } });
    const [desk, hidden] = [
      { label: 'work', number: '111' },
      { label: 'on call', number: '222' },
    ];
    await setOn(admin, [desk, hidden, mobile]);
    const [self, home] = [await as('ada'), { label: 'home', number: '333' }];
    await setOn(self, [desk, home]);
    for (const numbers of [[home], [desk, home, hidden]])
      await expect(setOn(self, numbers)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    const numbersFor = async (client) => (await read(client)).phoneNumbers.map(({ number }) => number).sort();
    expect([await numbersFor(admin), await numbersFor(self)]).toEqual([
      ['111', '222', '333'],
      ['111', '333'],
    ]);
    const ranked = async (client) => (await client.users({ search: '222', orderBy: 'RELEVANCE' })).totalCount;
    expect([await ranked(admin), await ranked(self)]).toEqual([1, 0]);
  });

  test('bad numbers are refused, and nothing is written', async () => {
    const api = await open(ada({ phoneNumbers: [mobile] }));
    const tooMany = Array.from({ length: 2000 }, (_, index) => ({ label: `l${index}`, number: '123' }));
    const refused = [
      [[{ number: ' ' }], 'BAD_USER_INPUT'],
      [[{ number: '1\0' }], 'INVALID_ROLE'],
      [[{ label: 'x'.repeat(1000), number: '1' }], 'INVALID_ROLE'],
      [tooMany, 'LIMIT_EXCEEDED'],
    ];
    for (const [numbers, code] of refused) await expect(set(api, numbers)).rejects.toMatchObject({ code });
    expect(await phonesByLocation(api)).toEqual(['mobile|06 12345678']);
  });
});

test.each([
  ['+44 (0)20 7946 0011', undefined, '+442079460011'],
  ['(+44) 20 7946 0011', 'NL', '+442079460011'],
  ['0044 20 7946 0011', undefined, '+442079460011'],
  ['011 44 20 7946 0011', 'US', '+442079460011'],
  ['\u202a+44\u00a020 7946 0011\u202c', undefined, '+442079460011'],
  ['tel:+44-20-7946-0011', undefined, '+442079460011'],
  ['020 7946 0011 ext. 12', 'GB', '+442079460011'],
  ['０２０ ７９４６ ００１１', 'GB', '+442079460011'],
  ['020 7946 0011', undefined, undefined],
  ['020 7946 0011', 'AQ', undefined],
  ['4711', 'GB', undefined],
  ['+44 20', undefined, undefined],
  ['020 7946 0011 or 020 7946 0012', 'GB', undefined],
])('%s in %s is %s', (number, region, e164) => expect(e164Of(number, region)).toBe(e164));

test('the library reads and sets phone numbers, takes a phone region, and searches', async () => {
  await expect(openDirectory({ db: 'memory', phoneRegion: 'UK' })).rejects.toThrow(/"UK" as the phone region.*GB/);
  const directory = await openDirectory({ db: 'memory', phoneRegion: 'nl' });
  const { user } = await directory.createUser({ name: 'ada', phoneNumbers: [mobile] });
  const location = { id: user.locations[0].id, name: 'mobile' };
  expect(user.phoneNumbers).toEqual([{ ...mobile, e164: '+31612345678', location }]);
  await directory.addCollection({
    name: 'Night shift',
    type: 'user',
    roles: [{ user: { name: 'bo', phoneNumbers: [mobile] } }],
  });
  const names = [];
  for await (const { name } of directory.list('users', { search: '+31 6 12345678', orderBy: 'RELEVANCE' }))
    names.push(name);
  for (const search of ['shi', 'day']) for await (const { name } of directory.listGroups({ search })) names.push(name);
  expect(names).toEqual(['ada', 'bo', 'Night shift']);
  await directory.close();
});
