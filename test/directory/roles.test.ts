import { expect, test, vi } from 'vitest';
import { at, link } from '../support/client.js';
import { company, numbered } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const work = at('users/ada/emails/work');

onEveryStore((open) => {
  test.each(['system', 'systems', 'network', 'System'])(
    'adding to the collection %s creates the default one',
    async (collection) => {
      const api = await open(company);
      const added = await api.addRole({ to: at('users/cy'), collection, role: { system: { name: 'pi' } } });
      expect(added).toMatchObject({ ...at('users/cy/systems/pi'), hostname: 'localhost', replaced: false });
      expect((await api.item('users/cy')).systems).toMatchObject([{ name: 'pi' }]);
    },
  );

  test('an email is named after its phrase, else its address, and a location after its organization', async () => {
    const api = await open();
    const { emails, locations } = await api.createUser({
      name: 'ada',
      emails: [{ phrase: 'Front\ndesk', address: 'desk@example.org' }, { address: 'ada@example.org' }],
      locations: [{ organization: 'Example Works' }],
    });
    expect([...emails, ...locations].map(({ name }) => name)).toEqual([
      'Front desk',
      'ada@example.org',
      'Example Works',
    ]);
  });

  test('a second role of one name replaces the first with all it owned, and keeps its id, place and links', async () => {
    const api = await open([
      ...company,
      { addCollection: { to: at('users/ada/emails/home'), type: 'system' } },
      { addRole: { to: at('announce'), role: link('users/ada/emails/home') } },
    ]);
    const before = await api.item('users/ada/emails/home');
    const after = await api.addRole({ to: at('users/ada/emails'), role: { email: { name: 'home', username: 'new' } } });
    expect(after).toMatchObject({
      id: before.id,
      replaced: true,
      address: 'new@localhost',
      explicit: ['username'],
      version: 2,
    });
    expect(await api.roleNames('users/ada/emails')).toEqual(['home', 'work']);
    expect(await api.memberOf('users/ada/emails/home')).toEqual(['announce']);
    expect(await api.item('users/ada/emails/home/systems')).toBeNull();
  });

  test('a user is replaced on request, keeps their groups, and has only the new roles', async () => {
    const api = await open(company);
    const { id } = await api.item('users/ada');
    const user = { name: 'ada', surname: 'Reed', emails: [{ name: 'new' }] };
    expect(await api.addRole({ to: at('users'), role: { user }, replace: true })).toMatchObject({
      id,
      replaced: true,
      emails: [{ name: 'new', phrase: 'Ada Reed' }],
      locations: [],
    });
    expect(await api.memberOf('users/ada')).toEqual(['engineering']);
    expect(await api.roleNames('announce')).toEqual(['guest@example.com']);
  });

  test('a new user in a group is created in users, and linked', async () => {
    const api = await open(company);
    expect(await api.addRole({ to: at('engineering'), role: { user: { name: 'di' } } })).toMatchObject(at('users/di'));
    expect(await api.roleNames('engineering')).toEqual(['ada', 'bo', 'di']);
  });

  test('linking twice, or linking to the owner, changes nothing', async () => {
    const api = await open(company);
    const before = await api.everything();
    await api.addRole({ to: at('engineering'), role: link('users/ada') });
    await api.addRole({ to: at('users'), role: link('users/ada') });
    expect(await api.everything()).toEqual(before);
  });

  test('a patch leaves what it omits, and null brings the default back', async () => {
    const api = await open(company);
    expect(await api.updateRole({ role: work, set: { email: { phrase: 'Desk', signature: 'Bye' } } })).toMatchObject({
      address: 'ada@example.org',
      phrase: 'Desk',
      comment: 'Ada Quill',
      explicit: ['address', 'phrase', 'signature', 'location'],
      version: 2,
    });
    expect(await api.updateRole({ role: work, set: { email: { phrase: null } } })).toMatchObject({
      phrase: 'Ada Quill',
      comment: null,
      signature: 'Bye',
    });
  });

  test('a patch replaces each attribute that it gives, and empty values delete one', async () => {
    const api = await open([
      { createUser: { name: 'ada', attributes: ['a', 'b', 'c'].map((key) => ({ key, values: [key, ''] })) } },
    ]);
    const patch = (attributes) => api.updateRole({ role: at('users/ada'), set: { user: { attributes } } });
    expect(
      await patch([
        { key: 'd', values: ['4'] },
        { key: 'b', values: [] },
        { key: 'a', values: ['1'] },
      ]),
    ).toMatchObject({
      version: 2,
      attributes: [
        { key: 'a', values: ['1'] },
        { key: 'c', values: ['c', ''] },
        { key: 'd', values: ['4'] },
      ],
    });
    expect(await patch([{ key: 'a', values: ['1'] }])).toMatchObject({ version: 2 });
    expect(await patch(null)).toMatchObject({ version: 3, attributes: [] });
  });

  test("version and updatedAt follow only an item's own fields, name and parent", async ({ onTestFinished }) => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2030-01-01') });
    onTestFinished(() => vi.useRealTimers());
    const api = await open(company);
    vi.setSystemTime(Date.parse('2030-01-02'));
    await api.updateRole({ role: at('users/ada'), set: { user: { surname: 'Reed' } }, ifVersion: 1 });
    await api.updateRole({ role: work, set: { email: { address: 'ada@example.org' } } });
    await api.addRole({ to: at('users/ada/emails'), role: { email: { name: 'third' } } });
    const changed = [...(await api.everything()).values()].filter(
      (item) => item.version > 1 || item.updatedAt !== item.createdAt,
    );
    expect(changed).toMatchObject([
      { name: 'ada', version: 2, createdAt: '2030-01-01T00:00:00.000Z', updatedAt: '2030-01-02T00:00:00.000Z' },
    ]);
  });

  test('a renamed role keeps its id and place, and sorts by its new name where it is linked', async () => {
    const api = await open(company);
    const { id } = await api.item('users/ada');
    expect(await api.renameRole({ collection: at('engineering'), name: 'ada', newName: 'zed' })).toMatchObject({
      id,
      ...at('users/zed'),
      nickname: 'zed',
      version: 2,
    });
    expect(await api.roleNames('engineering')).toEqual(['zed', 'bo']);
    expect(await api.roleNames('engineering', { orderBy: 'NAME' })).toEqual(['bo', 'zed']);
    expect(await api.userNames({ search: 'zed' })).toEqual(['zed']);
  });

  test('emails and systems follow a renamed location, also those of a user who links it', async () => {
    const api = await open([
      ...company,
      { addRole: { to: at('users/bo'), collection: 'location', role: link('users/ada/locations/work') } },
      { updateRole: { role: at('users/bo/emails/work'), set: { email: { location: 'work' } } } },
    ]);
    await api.renameRole({ collection: at('users/ada/locations'), name: 'work', newName: 'office' });
    for (const path of ['users/ada/emails/work', 'users/ada/systems/laptop', 'users/bo/emails/work']) {
      expect(await api.item(path)).toMatchObject({ location: { name: 'office' } });
    }
    expect(await api.item('users/ada/emails/home')).toMatchObject({
      location: { name: 'home' },
      explicit: ['address'],
    });
  });

  test('a location is not renamed if that would point an email to another one', async () => {
    const api = await open([
      ...company,
      { addRole: { collection: 'location', role: { location: { name: 'hq' } } } },
      { addRole: { to: at('users/ada/locations'), role: link('locations/hq') } },
      { updateRole: { role: work, set: { email: { location: 'hq' } } } },
    ]);
    const rename = (newName) => api.renameRole({ collection: at('locations'), name: 'hq', newName });
    await expect(rename('home')).rejects.toMatchObject({
      code: 'NAME_TAKEN',
      message: expect.stringContaining('users/ada/emails/work'),
    });
    await rename('main');
    expect(await api.item(work)).toMatchObject({ location: { name: 'main' } });
  });

  test('apply names the step that makes a default collection too large', async () => {
    const api = await open(company);
    const steps = numbered(1002, 'e').map((name) => ({
      addRole: { to: at('users/cy'), collection: 'email', role: { email: { name } } },
    }));
    await expect(api.apply(steps)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', step: 1000 });
  });

  test('a removed role comes back as it stood, with no parent', async () => {
    const api = await open([
      ...company,
      { updateRole: { role: at('users/ada'), set: { user: { attributes: [{ key: 'k', values: ['v'] }] } } } },
    ]);
    const before = await api.item('users/ada');
    expect(await api.removeRole({ collection: at('users'), name: 'ada' })).toEqual({ ...before, parent: null });
    expect(await api.roleNames('engineering')).toEqual(['bo']);
    expect(await api.roleNames('announce')).toEqual(['guest@example.com']);
    expect(await api.userNames({ search: 'ada' })).toEqual([]);
    expect(await api.removeRole({ collection: at('users'), name: 'ada' })).toBeNull();
  });

  test('removing a link leaves the role alone', async () => {
    const api = await open(company);
    const before = await api.item('users/ada');
    expect(await api.removeRole({ collection: at('engineering'), name: 'ada' })).toEqual(before);
    expect(await api.item('users/ada')).toEqual(before);
    expect(await api.roleNames('engineering')).toEqual(['bo']);
  });

  test('an id settles which of two linked namesakes is meant, and finds nothing outside the collection', async () => {
    const api = await open([...company, { addRole: { to: at('announce'), role: link('users/bo/emails/work') } }]);
    const [bos, home] = await Promise.all(['users/bo/emails/work', 'users/ada/emails/home'].map(api.item));
    expect(await api.removeRole({ collection: at('announce'), id: home.id })).toBeNull();
    expect(await api.removeRole({ collection: at('announce'), id: bos.id, name: 'work' })).toMatchObject({
      id: bos.id,
    });
    expect(await api.item('announce/work')).toMatchObject(work);
  });

  test('an externalId is unique within one type, and free again once cleared', async () => {
    const api = await open([
      { createUser: { name: 'ada', externalId: '7', emails: [{ name: 'work', externalId: '7' }] } },
    ]);
    await expect(api.createUser({ name: 'bo', externalId: '7' })).rejects.toMatchObject({
      code: 'NAME_TAKEN',
      field: 'externalId',
    });
    await api.updateRole({ role: at('users/ada'), set: { user: { externalId: null } } });
    expect(await api.createUser({ name: 'bo', externalId: '7' })).toMatchObject({ externalId: '7' });
  });

  test('later steps of apply see earlier ones, and each item shows how it ended', async () => {
    const api = await open();
    const items = await api.apply([
      { createUser: { name: 'ada' } },
      { addRole: { to: at('users/ada'), collection: 'email', role: { email: { name: 'work' } } } },
      { addRole: { to: at('users/ada/emails'), role: { email: { name: 'brief' } } } },
      { renameRole: { collection: at('users'), name: 'ada', newName: 'bo' } },
      { removeRole: { collection: at('users/bo/emails'), name: 'brief' } },
      { removeRole: { collection: at('users'), name: 'nobody' } },
    ]);
    const brief = { ...at('users/bo/emails/brief'), parent: null };
    expect(items).toMatchObject([at('users/bo'), { address: 'bo@localhost' }, brief, at('users/bo'), brief, null]);
  });

  test('apply writes nothing when a step fails, and says which', async () => {
    const api = await open(company);
    const before = await api.everything();
    const steps = [
      { removeRole: { collection: at('users'), name: 'ada' } },
      { createUser: { name: 'di' } },
      { createUser: { name: 'bo' } },
    ];
    await expect(api.apply(steps)).rejects.toMatchObject({ code: 'NAME_TAKEN', step: 2 });
    expect(await api.everything()).toEqual(before);
    expect(await api.userNames({ search: 'di' })).toEqual([]);
  });

  test('of writers that race for one name or one version, one wins', async () => {
    const api = await open(company);
    const race = async (write) =>
      (await Promise.allSettled([1, 2, 3, 4].map(write))).map(({ reason }) => reason?.code ?? 'won').sort();
    expect(await race(() => api.createUser({ name: 'di' }))).toEqual(['NAME_TAKEN', 'NAME_TAKEN', 'NAME_TAKEN', 'won']);
    expect(
      await race((n) => api.updateRole({ role: work, set: { email: { signature: `${n}` } }, ifVersion: 1 })),
    ).toEqual([...Array(3).fill('VERSION_CONFLICT'), 'won']);
  });
});
