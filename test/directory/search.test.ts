import { expect, test } from 'vitest';
import { numbered } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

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
  jm: ['jose mul', 'MÜL JOS', 'jose\u0301', 'chef.one@kitchen', 'kitch', 'jm'],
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

onEveryStore((open) => {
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
