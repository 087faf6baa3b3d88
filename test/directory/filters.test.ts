import { expect, test } from 'vitest';
import { graphql } from '../generated/index.js';
import { at, link, pathsOf } from '../support/client.js';
import { Emails } from '../support/operations.js';
import { company, numbered, usersNamed } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const people = [
  ...company,
  {
    createUser: {
      name: 'jo',
      firstName: 'José',
      surname: 'Müller',
      description: '100%_sure*',
      attributes: [{ key: 'tag', values: ['Été', 'b'] }],
      locations: [{ name: 'x', phones: ['+31 1', '+49 2'] }],
    },
  },
];

const MATCHES = [
  [{}, 'ada bo cy jo'],
  [{ fullName: { eq: 'Bo' } }, 'bo'],
  [{ surname: { eq: 'muller' } }, ''],
  [{ surname: { eq: 'MULLER', insensitive: true } }, 'jo'],
  [{ surname: { startsWith: 'Mü', endsWith: 'ler', contains: 'ül' } }, 'jo'],
  [{ surname: { endsWith: '' } }, 'ada jo'],
  [{ name: { gt: 'ada', lte: 'cy' } }, 'bo cy'],
  [{ name: { in: ['jo', 'ada', 'zed'] } }, 'ada jo'],
  [{ name: { in: [] } }, ''],
  [{ description: { contains: '%_' } }, 'jo'],
  [{ name: { startsWith: '%' } }, ''],
  [{ name: { contains: '*' } }, ''],
  [{ surname: { isNull: true } }, 'bo cy'],
  [{ surname: { isNull: false } }, 'ada jo'],
  [{ surname: { isNull: true, gte: '' } }, ''],
  [{ not: { surname: { eq: 'Quill' } } }, 'bo cy jo'],
  [{ and: [] }, 'ada bo cy jo'],
  [{ or: [] }, ''],
  [{ or: [{ name: { eq: 'cy' } }, { surname: { eq: 'Quill' } }] }, 'ada cy'],
  [{ name: { eq: 'cy' }, surname: { eq: 'Quill' } }, ''],
  [{ attribute: { key: 'tag' } }, 'jo'],
  [{ attribute: { key: 'tag', value: { eq: 'ete', insensitive: true } } }, 'jo'],
  [{ attribute: { key: 'tag', value: { isNull: true } } }, 'ada bo cy'],
  [{ memberOf: { collection: at('engineering') } }, 'ada bo'],
  [{ memberOf: { collection: at('engineering'), deep: true } }, 'ada bo cy'],
  [{ emails: { some: { domain: { eq: 'example.net' } } } }, 'ada'],
  [{ emails: { every: { domain: { eq: 'example.org' } } } }, 'bo cy jo'],
  [{ emails: { none: {} } }, 'cy jo'],
  [{ emails: { some: { memberOf: { collection: at('announce') } } } }, 'ada'],
  [{ systems: { some: { location: { city: { eq: 'Delft' } } } } }, 'ada'],
  [{ locations: { some: { country: { eq: 'Netherlands' } } } }, 'ada'],
  [
    { locations: { some: { phones: { some: { startsWith: '+49' }, every: { startsWith: '+' }, none: { eq: '' } } } } },
    'jo',
  ],
];

const nested = (depth) => (depth === 1 ? { name: { eq: 'ada' } } : { and: [nested(depth - 1)] });
const HeldEmails = graphql(
  `query HeldEmails($where: EmailFilter) { users { nodes { emails(where: $where) { address } } } }`,
);

onEveryStore((open) => {
  test('filters on users match what the fields return', async () => {
    const api = await open(people);
    for (const [where, names] of MATCHES)
      expect.soft((await api.userNames({ where })).join(' '), JSON.stringify(where)).toBe(names);
  });

  test.each([
    [{ name: {} }, 'where.name: it has no operator'],
    [{ name: { insensitive: true } }, 'no operator'],
    [{ age: {} }, 'where.age'],
    [{ name: { eq: null } }, 'where.name.eq: it is null'],
    [{ name: null }, 'where.name: it is null'],
    [{ or: [{ emails: { some: null } }] }, 'where.or.emails.some'],
    [{ attribute: { key: 'tag', value: null } }, 'where.attribute.value'],
    [{ name: { eq: 'a\0' } }, 'NUL'],
  ])('%j is refused', async (where, words) => {
    const api = await open(people);
    await expect(api.users({ where })).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(words),
    });
  });

  test('an operand whose variable is not set matches nobody by accident', async () => {
    const api = await open(people);
    await expect(
      api.ask('query ($unset: String) { users(where: { name: { eq: $unset } }) { totalCount } }'),
    ).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  test('a filter may nest 20 deep and hold 500 conditions', async () => {
    const api = await open(people);
    const wide = (count) => ({
      or: numbered(count - 2, 'x')
        .concat('bo')
        .map((eq) => ({ nickname: { eq } })),
    });
    expect(await api.userNames({ where: nested(20) })).toEqual(['ada']);
    expect(await api.userNames({ where: wide(500) })).toEqual(['bo']);
    await expect(api.users({ where: nested(21) })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(api.users({ where: wide(501) })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect(await api.userNames({ where: { name: { in: [...numbered(50_000, 'x'), 'cy'] } } })).toEqual(['cy']);
  });

  test("a RoleFilter tests a role's type and its user", async () => {
    const api = await open(people);
    expect(await api.roleNames('announce', { where: { user: {} } })).toEqual(['work']);
    expect(await api.roleNames('announce', { where: { email: { domain: { eq: 'example.com' } } } })).toEqual([
      'guest@example.com',
    ]);
    expect(await api.roleNames('announce', { where: { system: {} } })).toEqual([]);
    expect(await api.roleNames('engineering', { where: { user: { surname: { isNull: true } } } })).toEqual(['bo']);
  });

  test("emails lists those of everyone and no one, and a user's own list takes a filter too", async () => {
    const api = await open(people);
    const where = { not: { domain: { eq: 'example.net' } } };
    expect(pathsOf((await api.ask(Emails, { where, orderBy: 'NAME' })).page)).toEqual([
      'announce/guest@example.com',
      'users/ada/emails/work',
      'users/bo/emails/work',
    ]);
    const { users } = await api.ask(HeldEmails, { where });
    expect(users.nodes.map(({ emails }) => emails.map(({ address }) => address))).toEqual([
      ['ada@example.org'],
      ['bo@example.org'],
      [],
      [],
    ]);
  });

  test('values that agree in all that an index holds are still told apart', async () => {
    const long = 'é'.repeat(200);
    const api = await open(['a', 'b'].map((name) => ({ createUser: { name, surname: long + name } })));
    expect(await api.userNames({ where: { surname: { eq: `${long}b` } } })).toEqual(['b']);
    expect(await api.userNames({ where: { surname: { gt: `${long}A`, insensitive: true } } })).toEqual(['b']);
    expect(await api.userNames({ where: { surname: { startsWith: `${long}a` } } })).toEqual(['a']);
  });

  test('a filter gives the same answer whether few or thousands match', async () => {
    const names = numbered(3201, 'u');
    const api = await open([
      ...names.map((name, index) => ({
        createUser: {
          name,
          surname: 'Same',
          firstName: index <= 1600 ? 'Early' : 'Other',
          nickname: index >= 1600 ? 'Late' : 'x',
        },
      })),
      { addCollection: { type: 'people', name: 'all', roles: names.map((name) => link(`users/${name}`)) } },
    ]);
    const many = await api.users({
      where: { surname: { eq: 'Same' }, memberOf: { collection: at('all') } },
      search: 'same',
      orderBy: 'SURNAME',
      last: 2,
    });
    expect(many).toMatchObject({ totalCount: 3201, nodes: [{ name: 'u3199' }, { name: 'u3200' }] });
    expect(await api.userNames({ search: 'early late' })).toEqual(['u1600']);
    expect(await api.userNames({ where: { firstName: { startsWith: 'Early' }, nickname: { eq: 'Late' } } })).toEqual([
      'u1600',
    ]);
    expect(await api.roleNames('all', { where: { name: { startsWith: 'u' } }, orderBy: 'NAME', first: 1 })).toEqual([
      'u0000',
    ]);
    expect(await api.roleNames('all', { where: { name: { startsWith: 'u169' } }, orderBy: 'NAME', first: 1 })).toEqual([
      'u1690',
    ]);
  });

  test('find gives a role by name, or the first that matches', async () => {
    const api = await open(people);
    expect(await api.find('users/ada', { collection: 'email', name: 'work' })).toBe('users/ada/emails/work');
    expect(await api.find('users/ada', { name: 'laptop' })).toBe('users/ada/systems/laptop');
    expect(await api.find('users/ada', { name: 'work', where: { location: {} } })).toBe('users/ada/locations/work');
    expect(await api.find('users', { where: { user: { surname: { isNull: true } } } })).toBe('users/bo');
    expect(await api.find('', { name: 'work' })).toBe('users/ada/emails/work');
    expect(await api.find('users/ada', { collection: 'pets', name: 'work' })).toBeNull();
    expect(await api.find('engineering', { name: 'cy' })).toBeNull();
  });

  test('find at random picks each match sooner or later, and nothing else', async () => {
    const api = await open(people);
    const draws = numbered(120, 'draw').map(
      (alias) => `${alias}: find(random: true, where: { name: { lt: "d" } }) { name }`,
    );
    const { collection } = await api.ask(`{ collection(name: "users") { ${draws.join(' ')} } }`);
    expect(new Set(Object.values(collection).map(({ name }) => name))).toEqual(new Set(['ada', 'bo', 'cy']));
    expect(await api.find('users/cy', { random: true })).toBeNull();
  });

  test('find with nothing to go by is refused', async () => {
    const api = await open(usersNamed('ada'));
    await expect(api.find('users', { name: null })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});
