import { expect, test } from 'vitest';
import { numbered } from '../support/people.js';
import { onEveryRepository } from '../support/stores.js';

const people = [
  {
    name: 'jm',
    firstName: 'José',
    surname: 'Müller',
    emails: [{ name: 'e', address: 'chef.one@kitchen.example.org' }],
  },
  {
    name: 'lk',
    firstName: 'Łukasz',
    surname: "O'Brien-Straße",
    locations: [
      { name: 'l', organization: 'Acme 24', city: 'Den Haag', street: 'Secret 1', phones: ['+31 (20) 555-0142'] },
    ],
  },
  { name: 'yt', firstName: '太郎', surname: '山田' },
  { name: 'km', fullName: '김민준', description: 'hidden', locations: [{ name: 'l', phones: ['+82 (0)2 777 8888'] }] },
].map((createUser) => ({ createUser }));

const FOUND = {
  jm: ['jose mul', 'mueller', 'Mu\u0308ller', 'MÜL JOS', 'jose\u0301', 'chef.one@kitchen', 'kitch', 'jm'],
  lk: [
    'lukasz',
    "o'bri",
    'obrien',
    'brien',
    'strasse',
    'haag acme',
    'acme 24',
    '555',
    '0142',
    '55 501',
    '020-5550142',
    '+31205550142',
    'luk 5550',
    '+31 (0)20 555',
  ],
  yt: ['山田', '田', '田太', '山田太郎', '郎'],
  km: ['민준', '김', '+82 2 777 8888', '02 777'],
  'jm lk yt km': ['', '  '],
  '': ['ose', 'jose x', 'secret', 'hidden', '55', '5551', '%', '*', '"', 'jose OR luk', 'NEAR(jose)', '№555'],
};

onEveryRepository((open) => {
  test.each(['ADDED', 'NAME'])('each word typed must begin a word, in the order %s', async (orderBy) => {
    const api = await open(people);
    for (const [names, searches] of Object.entries(FOUND)) {
      const expected = names.split(' ').filter(Boolean).sort();
      for (const search of searches) {
        const { nodes, totalCount } = await api.users({ search, orderBy });
        expect.soft([nodes.map(({ name }) => name).sort(), totalCount], search).toEqual([expected, expected.length]);
      }
    }
  });

  test('a name that is written with digraphs is found by its own letters', async () => {
    const api = await open([...people, { createUser: { name: 'km2', surname: 'Mueller' } }]);
    expect(await api.userNames({ search: 'müller' })).toEqual(['jm', 'km2']);
    expect(await api.userNames({ search: 'muller' })).toEqual(['jm']);
  });

  test('a phone number is found in its national and its international form, whichever was stored', async () => {
    const stored = {
      gb: ['020 7946 0011', 'GB'],
      abroad: ['+44 20 7946 0022'],
      nowhere: ['020 7946 0033'],
      it: ['06 6982 0044', 'IT'],
      hu: ['+36 20 123 4055'],
      ru: ['8 (912) 345-67-66'],
      us: ['(202) 555-0177', 'US'],
    };
    const api = await open(
      Object.entries(stored).map(([name, [number, countryCode]]) => ({
        createUser: { name, locations: [{ name: 'work', phones: [number], countryCode }] },
      })),
    );
    const found = {
      gb: ['+44 20 7946 0011', '0044 20 7946 0011', '+44 (0)20 7946 0011', '(+44) 20 7946 001', '02079460011'],
      abroad: ['020 7946 0022', '0044 20 7946 0022'],
      nowhere: ['+44 20 7946 0033'],
      'gb abroad nowhere': ['020 79', '+44 20 79'],
      it: ['+39 06 6982 0044'],
      hu: ['06 20 123 4055'],
      ru: ['+7 912 345 67 66'],
      us: ['+1 202 555 0177', '1-202-555-0177'],
      '': ['+31 20 7946 0011', '+31 20 7946 0022'],
    };
    for (const [names, searches] of Object.entries(found))
      for (const search of searches) expect.soft((await api.userNames({ search })).join(' '), search).toBe(names);
  });

  test('a search and a filter must both hold', async () => {
    const api = await open(people);
    expect(await api.userNames({ search: 'm', where: { surname: { isNull: false } } })).toEqual(['jm']);
    expect(await api.userNames({ search: 'm', where: { name: { eq: 'lk' } } })).toEqual([]);
  });

  test('a search may hold 32 words', async () => {
    const api = await open(people);
    expect(await api.userNames({ search: 'jo '.repeat(32) })).toEqual(['jm']);
    await expect(api.users({ search: numbered(33, 'w').join(' ') })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});
