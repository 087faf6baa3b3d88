import { expect, test, vi } from 'vitest';
import { at, link } from '../support/client.js';
import { company } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const USERS = [
  [
    {},
    {
      nickname: 'ada',
      firstName: 'Ada',
      initials: 'A.',
      fullName: 'Ada',
      formalName: 'A.',
      userLanguage: 'en',
      courtesy: null,
      isMale: false,
      isFemale: false,
    },
  ],
  [{ firstName: 'Anne-Marie Theodora' }, { initials: 'A-M.Th.', fullName: 'Anne-Marie Theodora Ada' }],
  [{ firstName: 'CHRISTIAN émile' }, { initials: 'Chr.É.' }],
  [
    { prefix: 'van', surname: 'Dijk', titles: 'PhD', gender: 'V', language: 'nl-BE' },
    { fullName: 'Ada van Dijk', formalName: 'Mevrouw A. van Dijk PhD', isFemale: true },
  ],
  [
    { gender: 'MÄNNLICH', language: 'de' },
    { courtesy: 'Herr', isMale: true },
  ],
  [
    { gender: 'mujer', language: 'en_GB.utf8' },
    { courtesy: 'Madam', isMale: false },
  ],
  [{ gender: 'male', language: 'fr' }, { courtesy: null }],
  [
    { gender: 'mixed', courtesy: 'Mr.' },
    { isMale: false, isFemale: false },
  ],
  [
    { firstName: '', surname: '' },
    { firstName: '', fullName: 'Ada', formalName: 'A.' },
  ],
  [{ courtesy: 'De heer' }, { isMale: true }],
  ...['19660405', 'April 5, 1966', '5 Apr 1966', '5.4.1966', '1966-04-05'].map((dateOfBirth) => [
    { dateOfBirth },
    { dateOfBirth, birth: '1966-04-05' },
  ]),
  ...['1966-04', '1966', '--04-05'].map((birth) => [{ dateOfBirth: birth }, { birth, age: null }]),
  [{ dateOfBirth: '25/4/1966' }, { birth: '1966-04-25' }],
  ...['4/5/1966', '1900-02-29', '31.4.1966', 'soon'].map((dateOfBirth) => [
    { dateOfBirth },
    { dateOfBirth, birth: null, age: null },
  ]),
];

const EMAILS = [
  [{ name: 'x@example.org,' }, { address: 'x@example.org,', username: 'x' }],
  [{ address: 'taro.@example.org' }, { address: 'taro.@example.org', formatted: 'Ada Quill <"taro."@example.org>' }],
  [{ name: 'x@example.org' }, { address: 'x@example.org', username: 'x', domain: 'example.org' }],
  [{ name: 'x@example.org', domain: 'example.net' }, { address: 'ada@example.net' }],
  [
    { name: 'e' },
    { address: 'ada@localhost', phrase: 'Ada Quill', comment: null, language: 'en', location: { name: 'home' } },
  ],
  [
    { name: 'e', username: 'front desk' },
    { address: '"front desk"@localhost', username: 'front desk' },
  ],
  [
    { name: 'e', address: '"a@b"@example.org' },
    { username: 'a@b', domain: 'example.org' },
  ],
  [
    { name: 'e', phrase: 'Quill, "A"\r\nBcc: x' },
    { comment: 'Ada Quill', formatted: '"Quill, \\"A\\" Bcc: x" <ada@localhost>' },
  ],
  [{ name: 'e', location: 'work' }, { organization: 'Example Works' }],
  [
    { name: 'e', location: 'moon' },
    { location: null, organization: null },
  ],
];

const LOCATIONS = [
  [
    { street: '1-2 Mihon', city: 'Naha', state: 'Okinawa', postalCode: '900-0001', countryCode: 'JP' },
    { fullAddress: '1-2 Mihon\nNaha\nOkinawa\n900-0001\nJapan' },
  ],
  [{ countryCode: 'nl' }, { countryCode: 'NL', country: 'Netherlands' }],
  [{ country: 'Deutschland' }, { countryCode: 'DE', country: 'Deutschland' }],
  [{ country: 'Atlantis' }, { countryCode: null, country: 'Atlantis' }],
  [
    { organization: 'Acme', street: 'Kade 3', postalCode: '1000 AA', city: 'Delft', countryCode: 'NL' },
    { fullAddress: 'Acme\nKade 3\n1000 AA Delft\nNetherlands' },
  ],
  [
    { street: '1 Elm St', postalCode: '97201', city: 'Portland', state: 'OR', country: 'USA' },
    { fullAddress: '1 Elm St\nPortland, OR 97201\nUSA' },
  ],
  [
    {
      street: 'Kade 3',
      postalCode: '1000 AA',
      poBox: 'Postbus 9',
      poBoxPostalCode: '2000 BB',
      city: 'Delft',
      countryCode: 'NL',
    },
    { fullAddress: 'Postbus 9\n2000 BB Delft\nNetherlands' },
  ],
  [{ street: 'Kade 3' }, { fullAddress: null, phones: [], faxes: [] }],
  [{ city: 'Delft' }, { fullAddress: null }],
];

onEveryStore((open) => {
  test.each(USERS)('a user with %j has %j', async (given, expected) => {
    const api = await open();
    expect(await api.createUser({ name: 'ada', ...given })).toMatchObject(expected);
  });

  test.each(EMAILS)('an email with %j has %j', async (email, expected) => {
    const api = await open(company);
    expect(await api.addRole({ to: at('users/ada/emails'), role: { email } })).toMatchObject(expected);
  });

  test.each(LOCATIONS)('a location with %j has %j', async (given, expected) => {
    const api = await open();
    expect(await api.addRole({ collection: 'location', role: { location: { name: 'x', ...given } } })).toMatchObject(
      expected,
    );
  });

  test('an email without a user or a username has its name as its address', async () => {
    const api = await open();
    expect(await api.addRole({ collection: 'email', role: { email: { name: 'desk' } } })).toMatchObject({
      address: 'desk',
      formatted: 'desk',
      username: null,
      language: null,
    });
  });

  test('age rises on the birthday itself by the UTC date, in the field and in filters', async ({ onTestFinished }) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const api = await open([{ createUser: { name: 'leap', dateOfBirth: '2000-02-29' } }]);
    for (const [now, age] of [
      ['2028-02-28T23:59Z', 27],
      ['2028-02-29T00:00Z', 28],
      ['2029-02-28T12:00Z', 28],
      ['2029-03-01T00:00Z', 29],
    ]) {
      vi.setSystemTime(Date.parse(now));
      expect(await api.item('users/leap')).toMatchObject({ age });
      expect(await api.userNames({ where: { age: { eq: age } } })).toEqual(['leap']);
      expect(await api.userNames({ where: { age: { in: [age - 1, age + 1] } } })).toEqual([]);
    }
  });

  test('a change to a user or a location shows at once in all that derives from it', async () => {
    const api = await open([
      ...company,
      { addCollection: { to: at('users/ada/systems/laptop'), type: 'email', roles: [{ email: { name: 'far' } }] } },
      { addRole: { to: at('users/bo'), collection: 'location', role: link('users/ada/locations/work') } },
      { addRole: { to: at('users/cy'), collection: 'email', role: link('users/bo/emails/work') } },
    ]);
    await api.updateRole({ role: at('users/ada'), set: { user: { surname: 'Reed', language: 'nl' } } });
    expect(await api.item('users/ada/systems/laptop/emails/far')).toMatchObject({ phrase: 'Ada Reed', language: 'nl' });

    await api.updateRole({ role: at('users/ada/locations/work'), set: { location: { organization: 'Zenith' } } });
    expect((await api.item('users/cy')).emails).toMatchObject([{ phrase: 'Bo', organization: 'Zenith' }]);
    expect(await api.userNames({ search: 'zenith' })).toEqual(['ada', 'bo', 'cy']);

    await api.removeRole({ collection: at('users'), name: 'ada' });
    expect((await api.item('users/cy')).emails).toMatchObject([{ organization: null, location: null }]);
    expect(await api.userNames({ search: 'zenith' })).toEqual([]);
  });
});
