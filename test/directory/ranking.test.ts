import { expect, test } from 'vitest';
import { withDerived } from '../../src/model/item/item.js';
import { listingOf } from '../../src/model/query/listing.js';
import { everyWord, readSearch } from '../../src/model/query/search/parse.js';
import { tiersOf } from '../../src/model/query/search/relevance.js';
import { searchesNamesOnly } from '../../src/model/query/search/search.js';
import { withSlips } from '../../src/model/query/search/slips.js';
import { matchesSearch } from '../../src/model/query/search/user-words.js';
import { at, namesOf } from '../support/client.js';
import { numbered } from '../support/people.js';
import { onEveryRepository } from '../support/stores.js';

const steps = (people) => people.map((createUser) => ({ createUser }));
const person = (name, firstName, surname, more) => ({ name, firstName, surname, ...more });
const card = (...lines) => ['BEGIN:VCARD', 'VERSION:4.0', ...lines, 'END:VCARD', ''].join('\r\n');

/** The least relevant for "ann" come first, so that the order added is no help. */
const people = steps([
  person('city', 'Bo', 'Stone', { locations: [{ name: 'home', city: 'Annecy' }] }),
  person('title', 'Cy', 'Reed', { jobTitle: 'Announcer' }),
  person('mail', 'Di', 'Moss', { emails: [{ name: 'work', address: 'annual@example.org' }] }),
  person('start', 'Annabel', 'Leeson', { department: 'Sales' }),
  person('half', 'Ann', 'Leeds', { department: 'Sales' }),
  person('longer', 'Mary Ann', 'Lee'),
  person('whole', 'Ann', 'Lee'),
  person('left', 'Ann', 'Lee', { active: false }),
  person('js', 'John', 'Smith', { department: 'Engineering' }),
  person('jn', 'Jonathan', 'Smithers'),
  person('ru', 'Иван', 'Петров'),
]);

/** The names on all pages, which must be the same in both directions, and as many as are counted. */
async function paged(api, asked, size) {
  const [forward, backward] = [[], []];
  for (let page = null; page?.pageInfo.hasNextPage !== false; forward.push(...namesOf(page))) {
    page = await api.users({ ...asked, first: size, after: page?.pageInfo.endCursor });
    expect(page.pageInfo.hasPreviousPage).toBe(forward.length > 0);
  }
  for (let page = null; page?.pageInfo.hasPreviousPage !== false; backward.unshift(...namesOf(page))) {
    page = await api.users({ ...asked, last: size, before: page?.pageInfo.startCursor });
    expect(page.pageInfo.hasNextPage).toBe(backward.length > 0);
  }
  expect([backward, (await api.users({ ...asked, first: 0 })).totalCount]).toEqual([forward, forward.length]);
  return forward.join(' ');
}

onEveryRepository((open) => {
  test('whole names come before beginnings, names before emails, and those before the rest', async () => {
    const api = await open(people);
    const ranked = {
      ann: 'half longer whole start mail city title',
      'Ann  Lee': 'whole longer half start',
      'ann sales': 'half start',
    };
    for (const [search, names] of Object.entries(ranked))
      for (const size of [1, 3, 50]) expect(await paged(api, { search, orderBy: 'RELEVANCE' }, size)).toBe(names);
    const where = { department: { eq: 'Sales' } };
    expect(await paged(api, { search: 'ann', where, orderBy: 'RELEVANCE' }, 1)).toBe('half start');
    expect(await api.userNames({ orderBy: 'RELEVANCE', first: 2 })).toEqual(['city', 'title']);
    expect(await api.userNames({ search: 'ann \0 lee', orderBy: 'RELEVANCE', first: 1 })).toEqual(['whole']);
  });

  test('a later tier is found behind many of an earlier one, and a cursor outlasts its user', async () => {
    const anns = numbered(30, 'a');
    const api = await open([...steps(anns.map((name) => person(name, 'Ann', 'Roe'))), ...people]);
    const asked = { search: 'ann', orderBy: 'RELEVANCE' };
    expect(await paged(api, asked, 4)).toBe(`${anns.join(' ')} half longer whole start mail city title`);
    const after = (await api.users({ ...asked, first: 33 })).pageInfo.endCursor;
    const before = (await api.users({ ...asked, last: 1 })).pageInfo.startCursor;
    await api.removeRole({ collection: at('users'), name: 'whole' });
    await api.createUser(person('new', 'Ann', 'New'));
    expect(await api.userNames({ ...asked, first: 5, after, before })).toEqual(['new', 'start', 'mail', 'city']);
    await expect(api.users({ search: 'ann', after })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  test('only a ranked search that finds nobody allows one slip in each word', async () => {
    const api = await open(people);
    const found = {
      'jonh smiht': 'js jn',
      'ohn mith': 'js',
      'jjohn smyth': 'js',
      'john enginering': 'js',
      петрав: 'ru',
      'ann lea': 'longer whole',
      // These find somebody as they are.
      jona: 'jn',
      smithe: 'jn',
      // Two slips, a word that is too short for one, and too many letters.
      'jhno smith': '',
      'jx smith': '',
      [`smiht ${'john '.repeat(11)}`]: '',
    };
    for (const [search, names] of Object.entries(found))
      expect.soft(await paged(api, { search, orderBy: 'RELEVANCE' }, names ? 1 : 5), search).toBe(names);
    expect(await api.userNames({ search: 'jonh smiht' })).toEqual([]);
    // A filter counts towards finding nobody.
    const where = { name: { eq: 'js' } };
    expect(await api.userNames({ search: 'smithe', where, orderBy: 'RELEVANCE' })).toEqual(['js']);
  });

  test('FULL_NAME ignores case and accents, with or without a search, and follows a change', async () => {
    const shown = { z: 'Zoe Adler', e: 'Émile Zola', d: 'de la Zoo', a2: 'ada zed', a1: 'Ada Zed', y: '山田 Z' };
    const api = await open(steps(Object.entries(shown).map(([name, fullName]) => ({ name, fullName }))));
    for (const search of ['', 'z']) expect(await paged(api, { search, orderBy: 'FULL_NAME' }, 2)).toBe('a2 a1 d e z y');
    await api.updateRole({ role: at('users/z'), set: { user: { fullName: 'Bea Adler' } } });
    await api.updateRole({ role: at('users/d'), set: { user: { active: false } } });
    expect(await paged(api, { orderBy: 'FULL_NAME' }, 4)).toBe('a2 a1 z e y');
  });

  test('the names that imports keep as attributes are searched as names, and SORT-AS decides the order', async () => {
    const api = await open(steps([person('p', 'Pat', 'Ives', { jobTitle: 'Quentin' })]));
    await api.importFile(
      card('FN:Rene van der Harten', 'N;SORT-AS="Harten,Rene":van der Harten;Rene;Quentin;;', 'NICKNAME:Ren,Binky') +
        card('FN:山田太郎', 'N:山田;太郎;;;', 'X-PHONETIC-LAST-NAME:やまだ', 'X-ROLEBOOK-USER:yt') +
        card('FN:Jo de Abreu', 'N:de Abreu;Jo;;;', 'SORT-STRING:Abreu'),
    );
    await api.importFile('dn: uid=ro,dc=example\nuid: ro\nsn: Ogasawara\nsn;lang-ja;phonetic: Kanaform\n');
    await api.importFile('First Name,Last Name,Phonetic First Name,フリガナ\nXu,Wu,Shoo,ウー\n');
    const rene = 'Rene van der Harten';
    const found = {
      quentin: [rene, 'p'],
      binky: [rene],
      やまだ: ['yt'],
      kanaform: ['ro'],
      shoo: ['Xu Wu'],
      ウー: ['Xu Wu'],
    };
    for (const [search, names] of Object.entries(found))
      expect.soft(await api.userNames({ search, orderBy: 'RELEVANCE' }), search).toEqual(names);
    expect(await api.userNames({ orderBy: 'SURNAME', first: 4 })).toEqual(['Jo de Abreu', rene, 'p', 'ro']);

    const role = at(`users/${rene}`);
    await api.updateRole({ role, set: { user: { description: 'Attributes that are left alone still count.' } } });
    expect(await api.userNames({ search: 'binky' })).toEqual([rene]);
    const { transaction } = await api.directory.run('updateRole', { role, set: { user: { attributes: null } } });
    expect(await api.userNames({ search: 'binky' })).toEqual([]);
    await api.directory.undo(transaction);
    expect(await api.userNames({ search: 'binky' })).toEqual([rene]);
  });

  test('groups are found by the words of their names', async () => {
    const names = ['Köln office', 'Office party', 'board'];
    const api = await open(names.map((name) => ({ addCollection: { name, type: 'user' } })));
    const query = 'query ($search: String) { groups(search: $search) { totalCount nodes { name } } }';
    const found = { off: names.slice(0, 2), 'OFFICE koeln': [names[0]], ' ': names, fice: [], users: [], '%': [] };
    for (const [search, expected] of Object.entries(found)) {
      const { groups } = await api.ask(query, { search });
      expect([namesOf(groups), groups.totalCount], search).toEqual([expected, expected.length]);
    }
  });

  test('matchesSearch gives the answer of the store, and says what an item would match without its roles', async () => {
    const phones = [{ name: 'work', phones: ['020 7946 0011'], countryCode: 'GB' }];
    const { repository, opened } = await open([
      ...people,
      ...steps([person('ph', "O'Ann", 'Müller', { locations: phones })]),
    ]);
    const list = async (search) =>
      (await repository.list({ scope: 'type', type: 'user', order: 'ADDED', search }, [[]]))[0];
    const users = (await list(undefined)).map(({ item }) => item);
    const typed = ['ann', 'ann lee', 'example', 'mueller +44 20 7946', 'jonh', 'sales'].map(readSearch);
    for (const { search } of [...typed, withSlips(typed[4])].flatMap(tiersOf)) {
      const matches = users.filter((user) => matchesSearch(opened.catalog, user, search));
      expect(matches.map(({ name }) => name)).toEqual((await list(search)).map(({ item }) => item.name));
    }
    const [city] = users;
    const masked = withDerived(city, city.derived, {});
    expect([city, masked].map((user) => matchesSearch(opened.catalog, user, everyWord(typed[0], 'other')))).toEqual([
      true,
      false,
    ]);
    expect(tiersOf(typed[0]).map(({ search }) => searchesNamesOnly(search))).toEqual([true, true, false, false]);
    expect(listingOf(opened.catalog, city).words).toBe(' city! bo! stone! #annecy');
  });
});
