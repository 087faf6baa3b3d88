import { expect, test } from 'vitest';
import { at, link } from '../../support/client.js';
import { historyOf, remove, rename, set } from '../../support/history.js';
import { openStaff } from '../../support/policy.js';
import { onEveryRepository } from '../../support/stores.js';

const outcomeOf = (write) =>
  write.then(
    () => 'done',
    ({ code, message }) => code ?? message,
  );
const add = (to, collection, role) => ({ addRole: { to: at(to), collection, role } });

onEveryRepository((open) => {
  test('a member of staff writes what the rules give, and undoes it', async () => {
    const { as, admin } = await openStaff(open);
    const di = await as('di');
    const history = historyOf(di);
    const cases = [
      [set('users/di', 'user', { nickname: 'Didi', gender: 'x', jobTitle: 'Clerk', active: true }), 'done'],
      [add('users/di', 'email', { email: { name: 'club', address: 'di@club.example.org' } }), 'done'],
      [remove('users/di/locations', 'mobile'), 'done'],
      [add('chess', undefined, link('users/bo')), 'done'],
      [remove('chess', 'ada'), 'done'],
      [{ updateCollection: { collection: at('chess'), description: 'Fridays' } }, 'done'],
      [set('users/di', 'user', { jobTitle: 'Chief' }), 'FORBIDDEN'],
      [set('users/di', 'user', { attributes: [{ key: 'title', values: ['Chief'] }] }), 'FORBIDDEN'],
      [set('users/di', 'user', { attributes: null }), 'FORBIDDEN'],
      [set('users/di', 'user', { active: false }), 'FORBIDDEN'],
      [set('users/di/emails/work', 'email', { address: 'ada@example.org' }), 'FORBIDDEN'],
      [add('users/di', 'email', { email: { name: 'Work 2', address: 'ada@example.org' } }), 'FORBIDDEN'],
      [rename('users/di/emails', 'home', 'other'), 'FORBIDDEN'],
      [{ removeCollection: { collection: at('users/di/emails') } }, 'FORBIDDEN'],
      [set('users/ada', 'user', { gender: 'female' }), 'FORBIDDEN'],
      [add('users/ada', 'email', { email: { name: 'home', address: 'ada@home.example.org' } }), 'FORBIDDEN'],
      [add('directory-maintainers', undefined, link('users/di')), 'FORBIDDEN'],
      [{ updateCollection: { collection: at('chess'), owners: [] } }, 'FORBIDDEN'],
      [{ createUser: { name: 'new' } }, 'FORBIDDEN'],
      [set('users/ada/emails/home', 'email', { phrase: 'x' }), 'NOT_FOUND'],
      [add('board', undefined, link('users/di')), 'NOT_FOUND'],
    ];
    const outcomes = [];
    for (const [step] of cases) outcomes.push([step, await outcomeOf(history.write(step).then(history.undo))]);
    expect(outcomes).toEqual(cases);
    const hidden = await historyOf(admin).write(set('users/ada', 'user', { gender: 'x' }));
    expect(await outcomeOf(history.undo(hidden))).toBe('NOT_FOUND');
  });

  test('a new nickname may not change the derived address of a work email', async () => {
    const { as, admin } = await openStaff(open);
    await admin.apply([set('users/di/emails/work', 'email', { address: null, domain: 'example.org' })]);
    expect(await outcomeOf((await as('di')).apply([set('users/di', 'user', { nickname: 'ada' })]))).toBe('FORBIDDEN');
  });

  test('the tokens of someone who has left, or was removed, are refused', async () => {
    const { as, admin } = await openStaff(open, null);
    const [bo, cy] = [await as('bo'), await as('cy')];
    await admin.apply([set('users/bo', 'user', { active: false }), remove('users', 'cy')]);
    for (const client of [bo, cy]) expect(await outcomeOf(client.users())).toBe('UNAUTHENTICATED');
  });

  test("someone who takes a colleague's name and address does not get their record, also after a restore", async () => {
    const { as, admin } = await openStaff(open, null);
    await (await as('di')).apply([
      set('users/di', 'user', { fullName: 'Eve Stone' }),
      set('users/di/emails/work', 'email', { address: 'eve@example.org' }),
    ]);
    await historyOf(admin).undo(await historyOf(admin).write(remove('users', 'di')));
    const copy = await open();
    await copy.importFile(await admin.export('BACKUP'));
    const bytes = (async function* () {
      yield Buffer.from('Name,Email,Groups\nEve Stone,eve@example.org,board\n');
    })();
    expect(await copy.directory.importFile(bytes, {})).toMatchObject({ created: 1, updated: 0 });
  });
});
