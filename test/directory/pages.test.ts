import { expect, test } from 'vitest';
import { at, namesOf } from '../support/client.js';
import { numbered, usersNamed } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const five = usersNamed('a', 'b', 'c', 'd', 'e');

onEveryStore((open) => {
  test('NAME orders by code point', async () => {
    const api = await open(usersNamed('😀', 'a', '\uff5e', 'é', 'Z'));
    expect(await api.userNames({ orderBy: 'NAME' })).toEqual(['Z', 'a', 'é', '\uff5e', '😀']);
  });

  test('SURNAME orders as a phone book does', async () => {
    const book = [
      ['1', 'Zoe', 'Ål'],
      ['2', 'ann', 'Alm'],
      ['3', 'Bea', 'alm'],
      ['4', 'Al', 'Öst'],
      ['5', 'Al', 'Zed'],
      ['6', 'Aa'],
      ['7', 'Zz'],
    ];
    const api = await open(
      book.toReversed().map(([name, firstName, surname]) => ({ createUser: { name, firstName, surname } })),
    );
    expect(await api.userNames({ orderBy: 'SURNAME' })).toEqual(book.map(([name]) => name));
  });

  test('pages go forwards and backwards, and say what lies around them', async () => {
    const api = await open(five);
    const cursor = Object.fromEntries((await api.users()).edges.map((edge) => [edge.node.name, edge.cursor]));
    for (const [variables, names, hasPreviousPage, hasNextPage] of [
      [{ first: 2 }, 'ab', false, true],
      [{ first: 2, after: cursor.a }, 'bc', true, true],
      [{ first: 2, after: cursor.c }, 'de', true, false],
      [{ after: cursor.e }, '', true, false],
      [{ last: 2 }, 'de', true, false],
      [{ last: 2, before: cursor.e }, 'cd', true, true],
      [{ last: 2, before: cursor.c }, 'ab', false, true],
      [{ after: cursor.a, before: cursor.e }, 'bcd', true, false],
      [{ first: 3, last: 1 }, 'c', true, true],
      [{ first: 0 }, '', false, true],
    ]) {
      const page = await api.users(variables);
      expect.soft({ ...page, nodes: namesOf(page).join('') }, JSON.stringify(variables)).toMatchObject({
        nodes: names,
        totalCount: 5,
        pageInfo: {
          hasPreviousPage,
          hasNextPage,
          startCursor: cursor[names.at(0)] ?? null,
          endCursor: cursor[names.at(-1)] ?? null,
        },
      });
    }
  });

  test.each(['ADDED', 'NAME', 'SURNAME'])(
    'paging by %s while others write skips and repeats nothing that stayed',
    async (orderBy) => {
      const api = await open(five);
      const { endCursor } = (await api.users({ orderBy, first: 2 })).pageInfo;
      await api.apply([
        ...['a', 'b'].map((name) => ({ removeRole: { collection: at('users'), name } })),
        ...usersNamed('f'),
      ]);
      expect(await api.userNames({ orderBy, after: endCursor })).toEqual(['c', 'd', 'e', 'f']);
    },
  );

  test('a page is 100 by default, and at most 1,000', async () => {
    const api = await open(usersNamed(...numbered(1001, 'u')));
    expect(await api.userNames()).toHaveLength(100);
    expect(await api.userNames({ last: 1000 })).toHaveLength(1000);
    for (const size of ['first', 'last']) {
      await expect(api.users({ [size]: 1001 })).rejects.toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('1000'),
      });
      await expect(api.users({ [size]: -1 })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    }
  });

  test('a cursor that is made up, or belongs to another order, is refused', async () => {
    const api = await open(five);
    const { endCursor } = (await api.users({ orderBy: 'NAME' })).pageInfo;
    for (const after of [endCursor, '', 'nonsense'])
      await expect(api.users({ after })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});
