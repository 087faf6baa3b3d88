import { expect, test } from 'vitest';
import { at, link } from '../../support/client.js';
import { historyOf, remove, rename, set } from '../../support/history.js';
import { GIF, PNG } from '../../support/images.js';
import { card } from '../../support/people.js';
import { add, openStaff, outcomeOf } from '../../support/policy.js';
import { onEveryRepository } from '../../support/stores.js';

const importText = ({ directory }, text) =>
  directory.importFile(
    (async function* () {
      yield Buffer.from(text);
    })(),
    {},
  );
const messageOf = (write) => write.then(String, ({ message }) => message);
const SET_PHOTO = 'mutation ($input: SetPhotoInput!) { setPhoto(input: $input) { transaction } }';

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
    const file = 'Name,Email,Groups\nEve Stone,eve@example.org,board\n';
    expect(await importText(copy, file)).toMatchObject({ created: 1, updated: 0 });
  });

  test('what someone wrote themselves makes them no manager and no member, until a maintainer writes it', async () => {
    const { api, as, admin } = await openStaff(open, null);
    await (await as('di')).apply([
      set('users/di', 'user', { firstName: 'Eve', surname: 'Stone' }),
      set('users/di/emails/work', 'email', { address: null, username: 'eve', domain: 'example.org' }),
    ]);
    // Other writes by a maintainer vouch for nothing.
    await admin.apply([
      set('users/di', 'user', { titles: 'PhD', language: 'de' }),
      set('users/di/emails/work', 'email', { comment: 'Desk' }),
      rename('users/di/emails', 'work', 'desk'),
    ]);
    const gains = async (round) => {
      await importText(api, `Name,Manager\nAl${round} Reed,Eve Stone\nJo${round} Reed,eve@example.org\n`);
      const group = `BEGIN:VCARD\r\nVERSION:4.0\r\nKIND:group\r\nFN:Keys ${round}\r\nMEMBER:mailto:eve@example.org\r\nEND:VCARD\r\n`;
      await importText(api, card(`FN:Mo${round}`) + group);
      const { user } = await admin.ask('{ user(name: "di") { reports { totalCount } memberOf { totalCount } } }');
      return [user.reports.totalCount, user.memberOf.totalCount];
    };
    expect(await gains('a')).toEqual([0, 0]);
    await admin.apply([
      set('users/di', 'user', { fullName: 'Eve Stone' }),
      set('users/di/emails/desk', 'email', { address: 'eve@example.org' }),
    ]);
    expect(await gains('b')).toEqual([2, 1]);
  });

  test('without a policy, an owner changes the members and description of a group, and a reader sees who left', async () => {
    const { api, as } = await openStaff(open, null);
    const [di, bo] = [await as('di'), await as('bo')];
    const steps = [
      add('chess', undefined, link('users/cy')),
      { updateCollection: { collection: at('chess'), description: 'New' } },
    ];
    for (const step of steps) {
      expect(await outcomeOf(bo.apply([step]))).toBe('FORBIDDEN');
      const made = await historyOf(di).write(step);
      await historyOf(di).undo(made);
      expect(await outcomeOf(historyOf(bo).undo(made))).toBe('FORBIDDEN');
    }
    for (const fields of [{ name: 'go' }, { owners: [] }, { private: true }])
      expect(await outcomeOf(di.updateCollection({ collection: at('chess'), ...fields }))).toBe('FORBIDDEN');
    const reader = api.as(await api.directory.tokens.create({ name: 'copy', scope: 'read' }));
    const { id } = await reader.item('users/ada');
    const seen = await historyOf(reader).during(() => di.apply([remove('chess', 'ada')]));
    expect(seen).toMatchObject([{ kind: 'UNLINKED', fields: [{ field: 'link', before: [id] }] }]);
  });

  test('a photo goes with what a file said about it, and shows only to those who may read it', async () => {
    const policy = { rules: [{ match: ['user.photo'], read: ['self', 'managers'], write: ['self'] }] };
    const { api, as, admin } = await openStaff(open, JSON.stringify(policy));
    const attributes = [
      { key: 'photo', values: [`data:image/gif;base64,${GIF}`] },
      { key: 'photo;parameters', values: ['TYPE=GIF'] },
    ];
    await admin.apply([set('users/cy', 'user', { attributes })]);
    const [cy, bo, di] = [await as('cy'), await as('bo'), await as('di')];
    const input = { user: at('users/cy'), base64: PNG };
    for (const client of [bo, di]) expect(await outcomeOf(client.ask(SET_PHOTO, { input }))).toBe('FORBIDDEN');
    await cy.ask(SET_PHOTO, { input });
    const photoFor = async (client) => (await client.ask('{ user(name: "cy") { photoUrl attributes { key } } }')).user;
    expect(await photoFor(di)).toEqual({ photoUrl: null, attributes: [] });
    const response = await api.fetch(new URL((await photoFor(bo)).photoUrl, 'http://localhost').href);
    expect(response.headers.get('content-type')).toBe('image/png');
    expect([await bo.export('VCARD'), await di.export('VCARD')].map((file) => file.includes('PHOTO'))).toEqual([
      true,
      false,
    ]);
  });

  test('a refusal does not tell a hidden collection from a missing one', async () => {
    const policy = { rules: [{ match: ['user.nickname'], read: ['everyone'], write: ['everyone'] }] };
    const { as, admin } = await openStaff(open, JSON.stringify(policy));
    await admin.createUser({ name: 'eve' });
    const di = await as('di');
    const guesses = [
      add('users/eve', 'system', { system: { name: 'laptop' } }),
      add('users/eve', 'systems', { system: { name: ' ' } }),
      add('users/eve', 'system', link('nowhere')),
      add('users/eve', 'system', { email: { name: 'home' } }),
      add('', 'email', { email: { name: 'new' } }),
      set('users/eve', 'user', { phoneNumbers: [{ number: '1' }] }),
      set('users/eve', 'user', { phoneNumbers: [{ number: '\0' }] }),
    ];
    const answers = () => Promise.all(guesses.map((step) => messageOf(di.apply([step]))));
    const before = await answers();
    await admin.apply([
      add('users/eve', 'system', { system: { name: 'desktop' } }),
      add('users/eve', 'location', { location: { name: 'home' } }),
      { addCollection: { type: 'email', private: true } },
    ]);
    expect(await answers()).toEqual(before);
  });

  test('a number goes with its location, whether or not something hidden links that', async () => {
    const { as, admin } = await openStaff(open);
    await admin.addCollection({
      to: at('users/ada'),
      type: 'location',
      name: 'next of kin',
      roles: [link('users/di/locations/mobile')],
    });
    const di = await as('di');
    await di.apply([set('users/di', 'user', { phoneNumbers: [] })]);
    expect(await di.roleNames('users/di/locations')).toEqual(['home', 'Work 2']);
  });

  test('a write that the caller may not make is refused even if it would change nothing, or clash', async () => {
    const di = await (await openStaff(open)).as('di');
    for (const step of [
      rename('users', 'ada', 'ada'),
      rename('users', 'di', 'ada'),
      rename('users/di/emails', 'home', 'work'),
      { moveItem: { item: at('users/ada/emails/work'), to: at('users/ada/emails') } },
      set('users/ada', 'user', {}),
      { updateCollection: { collection: at('users/ada/emails') } },
    ])
      expect(await outcomeOf(di.apply([step])), JSON.stringify(step)).toBe('FORBIDDEN');
  });
});
