import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { attributesOf, names, people, read, rolesOf } from '../reading.js';
import { ARCHIVE } from './samples.js';

it('reads fields exactly as given, by their Perl spellings, across tabs, comments and continued lines', async () => {
  const [ada] = await read(ARCHIVE);
  expect(ada).toMatchObject({ line: 3, name: 'ada', origin: 'archive' });
  expect(ada.fields).toEqual({ firstName: 'Ada', dateOfBirth: '1966-04-05' });
  const postal = { street: 'Kade 3', postalCode: '02611', poBoxPostalCode: '2600', countryCode: 'NL' };
  expect(rolesOf(ada, 'location')).toEqual([{ name: 'home', ...postal, phones: ['010 1', '010 2'], faxes: ['010 3'] }]);
  expect(rolesOf(ada, 'email')).toEqual([
    {
      name: 'work',
      address: 'ada@example.org',
      location: 'home',
      description: 'A long value goes on after a backslash',
    },
  ]);
});

it('reads links, lists and roles at the top', async () => {
  const [, bo, list, printer, ...rest] = await read(ARCHIVE);
  expect(bo.links).toEqual([{ line: 23, user: 'ada', type: 'location', name: 'home' }]);
  expect(list).toMatchObject({ kind: 'collection', type: 'email', name: 'announce', description: 'For everyone' });
  expect([list.roles[0].name, list.links[0].name]).toEqual(['guest', 'work']);
  expect(printer).toMatchObject({ kind: 'collection', type: 'system', roles: [{ name: 'printer' }] });
  expect([printer.name, rest]).toEqual([undefined, []]);
});

it('advances a tab to column 8 unless told otherwise', async () => {
  const [ada] = await read('user ada\n    location home\n\tcity Delft\n');
  expect(rolesOf(ada, 'location')).toEqual([{ name: 'home', city: 'Delft' }]);
});

it('keeps unknown, refused and repeated fields as attributes, and drops passwords, each with its line', async () => {
  const readings = await read(
    'user ada\n shoe 42\n surname A\n surname B\n system pc\n  password hunter2\n email e\n  address none\n',
  );
  expect(readings.filter(({ kind }) => kind === 'warning').map(({ line }) => line)).toEqual([2, 4, 6, 8]);
  const [ada] = people(readings);
  expect([attributesOf(ada), attributesOf(ada.roles[1])]).toEqual([
    { shoe: ['42'], surname: ['B'] },
    { address: ['none'] },
  ]);
  expect(JSON.stringify(readings)).not.toContain('hunter2');
});

it.each([
  ['robot r2', 3, /opens no item/],
  ['user', 3, /has no name/],
  ['user bo\n firstname Bo\n   surname Wit', 4, /deeper lines/],
  ['user bo\n email e\n  location l\n   city X', 5, /cannot open an item here/],
  ['user bo\n location home = user(ada).email(work)', 4, /Write a link as/],
  ['user bo\n location home = user(ada', 4, /Write a link as/],
  ['list l\n location home\n  city X', 4, /only emails/],
])('refuses %j, and reads on', async (item, line, message) => {
  const readings = await read(`user ada\n surname A\n${item}\nuser cy\n`);
  expect(readings[1]).toEqual({ kind: 'invalid', line, message: expect.stringMatching(message) });
  expect(names(readings)).toEqual(['ada', 'cy']);
});

it('refuses a file whose tab stop is no number', async () => {
  await expect(read('# x\ntabstop = wide\n')).rejects.toThrow(/^line 2: the tab stop/);
});

it('does not take the second byte of a Shift_JIS letter for a backslash', async () => {
  const file = iconv.encode('user ada\n description こちらが予定表\n surname 山田\n', 'shift_jis');
  expect(people(await read(file))[0].fields).toEqual({ description: 'こちらが予定表', surname: '山田' });
});
