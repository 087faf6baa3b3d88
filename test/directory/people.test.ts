import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, link, namesOf } from '../support/client.js';
import { remove, set } from '../support/history.js';
import { countReads } from '../support/reads.js';
import { onEveryRepository } from '../support/stores.js';

const person = (name, manager, fields) => ({
  createUser: { name, manager: manager && at(`users/${manager}`), ...fields },
});
const patch = (name, fields) => set(`users/${name}`, 'user', fields);
const staff = [
  person('ada', undefined, {
    jobTitle: 'Director',
    externalId: 'E-1',
    emails: [{ name: 'work', address: 'Ada@example.org' }],
    locations: [{ name: 'work', organization: 'Example Works' }],
  }),
  person('bo', 'ada', { department: 'Sales', emails: [{ name: 'work', address: 'bo@example.org' }] }),
  person('cy', 'ada'),
  person('di', 'bo'),
  { addCollection: { type: 'user', name: 'team', roles: [link('users/bo'), link('users/cy')] } },
  {
    addCollection: { type: 'email', name: 'all', roles: [link('users/bo/emails/work'), link('users/ada/emails/work')] },
  },
];

const read = async (api, name, fields) => (await api.ask(`{ user(name: "${name}") { ${fields} } }`)).user;
const listed = async (api, list) => namesOf((await api.ask(`{ page: ${list} { nodes { name } } }`)).page);
const undone = async (api, steps) => api.directory.undo((await api.directory.apply(steps)).transaction);

async function restored(api, open) {
  const copy = await open();
  await copy.importFile(await api.export('BACKUP'));
  return copy;
}

onEveryRepository((open) => {
  test('a job title and the attribute title are one value, whichever is written', async () => {
    const api = await open(staff);
    const both = () => read(api, 'ada', 'jobTitle title: attribute(key: "title")');
    expect(await both()).toEqual({ jobTitle: 'Director', title: ['Director'] });
    await api.apply([patch('ada', { attributes: [{ key: 'title', values: ['Chair', 'Founder'] }] })]);
    await api.apply([patch('ada', { jobTitle: 'Chair', surname: 'Quill' })]);
    expect(await both()).toEqual({ jobTitle: 'Chair', title: ['Chair', 'Founder'] });
    expect(await listed(api, 'users(where: { jobTitle: { eq: "Chair" } })')).toEqual(['ada']);
    expect(await listed(api, 'users(search: "chai")')).toEqual(['ada']);
    await api.apply([patch('ada', { jobTitle: null })]);
    expect(await both()).toEqual({ jobTitle: null, title: [] });
    const { changes } = await api.ask('{ changes(last: 1) { nodes { fields { field before after } } } }');
    expect(changes.nodes[0].fields).toEqual([{ field: 'attributes.title', before: ['Chair', 'Founder'], after: null }]);
  });

  test('a form that sends both views back changes the one that was edited', async () => {
    const api = await open(staff);
    const title = (value) => [{ key: 'title', values: [value] }];
    await api.apply([patch('ada', { jobTitle: 'Director', attributes: title('Chair') })]);
    expect((await read(api, 'ada', 'jobTitle')).jobTitle).toBe('Chair');
    await api.apply([patch('ada', { jobTitle: 'Founder', attributes: title('Chair') })]);
    expect((await read(api, 'ada', 'jobTitle')).jobTitle).toBe('Founder');
  });

  test('the organization follows the location work, unless it is given', async () => {
    const api = await open(staff);
    await api.apply([set('users/ada/locations/work', 'location', { organization: 'Example Mills' })]);
    expect(await listed(api, 'users(where: { organization: { eq: "Example Mills" } })')).toEqual(['ada']);
    await api.apply([patch('ada', { organization: 'Own' })]);
    expect(await read(api, 'ada', 'organization explicit')).toEqual({
      organization: 'Own',
      explicit: ['externalId', 'organization'],
    });
    await api.apply([patch('ada', { organization: null }), remove('users/ada/locations', 'work')]);
    expect(await read(api, 'ada', 'organization')).toEqual({ organization: null });
  });

  test('managers lead up, reports lead down, and filters follow both', async () => {
    const api = await open(staff);
    expect(await read(api, 'di', 'manager { name } managers { name }')).toEqual({
      manager: { name: 'bo' },
      managers: [{ name: 'bo' }, { name: 'ada' }],
    });
    const { reports, all } = await read(
      api,
      'ada',
      'reports { nodes { name } } all: reports(deep: true) { totalCount nodes { name } }',
    );
    expect([namesOf(reports), namesOf(all), all.totalCount]).toEqual([['bo', 'cy'], ['bo', 'di', 'cy'], 3]);
    expect(await listed(api, 'users(where: { hasManager: false })')).toEqual(['ada']);
    expect(await listed(api, 'users(where: { manager: { manager: { jobTitle: { eq: "Director" } } } })')).toEqual([
      'di',
    ]);
    expect(await listed(api, 'users(where: { not: { manager: { name: { eq: "ada" } } } })')).toEqual(['ada', 'di']);
  });

  test('a filter on a manager that very many users pass gives the same answer', async () => {
    const api = await open([...staff, ...Array.from({ length: 210 }, (_, index) => person(`p${index}`))]);
    expect(await listed(api, 'users(where: { manager: { not: { name: { eq: "ada" } } } })')).toEqual(['di']);
    expect(await listed(api, 'users(where: { manager: { name: { startsWith: "" } } })')).toEqual(['bo', 'cy', 'di']);
  });

  test.each([
    ['di', 'BAD_USER_INPUT', /would be a circle/],
    ['ada', 'BAD_USER_INPUT', /nobody manages themselves/],
    ['nobody', 'NOT_FOUND', /no item at/],
    ['bo/emails/work', 'WRONG_ROLE_TYPE', /A manager is a user/],
  ])('the manager %s is refused', async (manager, code, message) => {
    const api = await open(staff);
    await expect(api.apply([patch('ada', { manager: at(`users/${manager}`) })])).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('removing a manager clears the field, and undo brings it back', async () => {
    const api = await open(staff);
    const { transaction } = await api.directory.apply([remove('users', 'bo')]);
    expect(await read(api, 'di', 'manager { name } explicit')).toEqual({ manager: null, explicit: [] });
    await api.directory.undo(transaction);
    expect(await read(api, 'di', 'managers { name }')).toEqual({ managers: [{ name: 'bo' }, { name: 'ada' }] });
    expect(await read(api, 'bo', 'department')).toEqual({ department: 'Sales' });
  });

  test('an undo leaves no manager who is gone, and makes no circle', async () => {
    const api = await open(staff);
    const write = async (...steps) => (await api.directory.apply(steps)).transaction;
    const [created, freed] = [await write(person('ed')), await write(patch('cy', { manager: null }))];
    await write(patch('cy', { description: 'x' }), patch('ada', { manager: at('users/cy') }), person('flo', 'ed'));
    await expect(api.directory.undo(created)).rejects.toThrow(/users\/flo now reports to users\/ed/);
    await expect(api.directory.undo(freed)).rejects.toMatchObject({ code: 'VERSION_CONFLICT' });
    const removed = await write(remove('users', 'di'));
    await write(remove('users', 'bo'));
    await api.directory.undo(removed);
    expect(await listed(api, 'users(where: { hasManager: true })')).toEqual(['ada', 'flo']);
  });

  test('deep reports page in the order of the chart, both ways, past those who have left', async () => {
    const parents = fc.sample(fc.nat(), { seed: 7, numRuns: 40 }).map((pick, index) => pick % (index + 1));
    const api = await open([
      person('p0'),
      ...parents.map((parent, index) => person(`p${index + 1}`, `p${parent}`, { active: index % 5 > 0 })),
    ]);
    const below = (manager) =>
      parents.flatMap((parent, index) =>
        parent === manager ? [...(index % 5 > 0 ? [`p${index + 1}`] : []), ...below(index + 1)] : [],
      );
    for (const [size, cursor, more, edge] of [
      ['first', 'after', 'hasNextPage', 'endCursor'],
      ['last', 'before', 'hasPreviousPage', 'startCursor'],
    ]) {
      const pages = [];
      for (let page = null; !page || page.pageInfo[more]; pages.push(namesOf(page))) {
        const from = page ? `${cursor}: "${page.pageInfo[edge]}"` : '';
        page = (
          await read(
            api,
            'p0',
            `reports(deep: true, ${size}: 3 ${from}) { nodes { name } pageInfo { ${more} ${edge} } }`,
          )
        ).reports;
      }
      expect((size === 'last' ? pages.reverse() : pages).flat()).toEqual(below(0));
    }
    const reads = await countReads(api.repository, () =>
      read(api, 'p0', 'reports(deep: true, first: 1) { nodes { name } }'),
    );
    expect(reads).toBeLessThan(12);
  });

  test('lists leave out someone who has left, with the roles that they own, until one patch brings them back', async () => {
    const api = await open([
      ...staff,
      { addCollection: { to: at('users/bo'), type: 'system', name: 'old', roles: [{ system: { name: 'pi' } }] } },
    ]);
    const lists = (status = '') =>
      api.ask(`{
      users(first: 9 ${status}) { totalCount nodes { name } }
      found: users(search: "bo" ${status}) { totalCount }
      emails(first: 9 ${status}) { nodes { address } }
      systems(first: 9 ${status}) { totalCount }
      collection(name: "all") { roles(first: 9 ${status}) { totalCount } }
    }`);
    const before = await lists();
    await api.apply([patch('bo', { active: false })]);
    expect(await lists()).toEqual({
      users: { totalCount: 3, nodes: [{ name: 'ada' }, { name: 'cy' }, { name: 'di' }] },
      found: { totalCount: 0 },
      emails: { nodes: [{ address: 'Ada@example.org' }] },
      systems: { totalCount: 0 },
      collection: { roles: { totalCount: 1 } },
    });
    expect(await lists('status: ALL')).toEqual(before);
    expect(await listed(api, 'users(status: INACTIVE)')).toEqual(['bo']);
    const { collection } = await api.ask(`{ collection(name: "team") {
      summary at(index: 0) { name } named: find(name: "bo") { name } first: find(where: {}) { name } any: find(random: true) { name } } }`);
    expect(collection).toEqual({
      summary: 'team: cy',
      at: { name: 'cy' },
      named: { name: 'bo' },
      first: { name: 'cy' },
      any: { name: 'cy' },
    });
    expect(await read(api, 'bo', 'active emails { name } memberOf { totalCount }')).toEqual({
      active: false,
      emails: [{ name: 'work' }],
      memberOf: { totalCount: 1 },
    });
    expect(namesOf((await read(api, 'ada', 'reports { nodes { name } }')).reports)).toEqual(['cy']);
    await api.apply([patch('bo', { active: true })]);
    expect(await lists()).toEqual(before);
  });

  test('a role that moves to or from someone who has left follows its new owner', async () => {
    const api = await open([...staff, patch('bo', { active: false })]);
    await api.apply([{ moveItem: { item: at('users/bo/emails'), to: at('users/cy') } }]);
    await api.apply([{ moveItem: { item: at('users/ada/emails'), to: at('users/bo') } }]);
    expect((await api.ask('{ emails { nodes { address } } }')).emails.nodes).toEqual([{ address: 'bo@example.org' }]);
  });

  test('a backup and an undo keep titles, managers and who has left', async () => {
    const api = await open([
      ...staff,
      person('ed'),
      patch('ada', { manager: at('users/ed') }),
      patch('bo', { active: false }),
    ]);
    const query =
      '{ users(status: ALL) { nodes { active jobTitle department organization managers { name } } } emails { totalCount } }';
    const before = await api.ask(query);
    await undone(api, [patch('bo', { active: null, department: 'Law', manager: null }), remove('users', 'ada')]);
    expect(await api.ask(query)).toEqual(before);
    expect(await (await restored(api, open)).ask(query)).toEqual(before);
  });

  test('a user is found by an email address in any letter case, and by the key of any source', async () => {
    const api = await open([
      ...staff,
      patch('bo', { active: false, sourceKeys: ['E-1 (club)', '7 (hr)', '8 (a) (hr)', 'x (~own)'] }),
      patch('cy', { sourceKeys: ['7 (club)', '8 (club)'] }),
      person('ed', undefined, { emails: [{ address: 'BO@example.org' }] }),
    ]);
    const by = async (argument) => (await api.ask(`{ userBy(${argument}) { name } }`)).userBy?.name;
    expect(await by('email: "aDA@example.org"')).toBe('ada');
    expect(await by('email: "ádá@example.org"')).toBeUndefined();
    expect([await by('externalId: "E-1"'), await by('externalId: "8"'), await by('externalId: "8 (a)"')]).toEqual([
      'ada',
      'cy',
      'bo',
    ]);
    expect(await by('externalId: "x"')).toBeUndefined();
    for (const argument of ['externalId: "7"', 'email: "bo@example.org"'])
      await expect(by(argument)).rejects.toMatchObject({ code: 'AMBIGUOUS_NAME' });
    for (const argument of ['email: null', 'externalId: "8", email: "a@example.org"'])
      await expect(by(argument)).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    await api.updateRole({ role: { externalId: '8' }, set: { user: { manager: { externalId: '8 (a)' } } } });
    expect(await read(api, 'cy', 'manager { name } explicit')).toEqual({
      manager: { name: 'bo' },
      explicit: ['manager'],
    });
  });

  test('a filter on a group that is not there is refused, so that it cannot match everyone', async () => {
    const api = await open(staff);
    await expect(api.users({ where: { not: { memberOf: { collection: at('taem') } } } })).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
  });

  test('a role is renamed and removed by its id alone', async () => {
    const api = await open(staff);
    const { id } = await api.item('users/bo/emails/work');
    expect(await api.renameRole({ id, newName: 'desk' })).toMatchObject(at('users/bo/emails/desk'));
    await api.removeRole({ id });
    expect(await api.item({ id })).toBeNull();
    expect(await api.removeRole({ id })).toBeNull();
    await expect(api.renameRole({ id, newName: 'x' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(api.removeRole({ name: 'bo' })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});
