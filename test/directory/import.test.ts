import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { at, link } from '../support/client.js';
import { card, company, numbered } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const ADA = 'users/Ada Quill';
const ada = (...lines) => card('FN:Ada Quill', ...lines);
const work = 'EMAIL;TYPE=work:ada@example.org';
const counts = (created, updated, unchanged) => ({ created, updated, unchanged, skipped: 0 });
const group = (name, ...members) => card('KIND:group', `FN:${name}`, ...members.map((member) => `MEMBER:${member}`));
const importNamed = (api, fileName, text) => api.directory.importFile(Readable.from([Buffer.from(text)]), { fileName });

onEveryStore((open) => {
  test('importing a file again changes nothing, even after edits here', async () => {
    const api = await open();
    const file =
      group('Team', 'urn:uuid:1') + ada('UID:1', work, 'CATEGORIES:Friends') + card('FN:Bo') + card('TEL:555 0100');
    expect(await api.importFile(file)).toMatchObject(counts(3, 0, 0));
    expect([await api.roleNames('Team'), await api.roleNames('Friends')]).toEqual([['Ada Quill'], ['Ada Quill']]);
    await api.apply([
      { updateRole: { role: at(ADA), set: { user: { fullName: 'Ada Reed' } } } },
      { removeRole: { collection: at(`${ADA}/emails`), name: 'work' } },
      { removeRole: { collection: at('Team'), name: 'Ada Quill' } },
      { renameRole: { collection: at('users'), name: 'Bo', newName: 'bo' } },
    ]);
    const before = await api.export('BACKUP');
    expect(await api.importFile(file)).toMatchObject(counts(0, 0, 3));
    expect(await api.export('BACKUP')).toBe(before);
  });

  test('a changed record updates what it supplied, and leaves what was added here', async () => {
    const api = await open();
    await api.importFile(
      ada(
        'UID:1',
        work,
        'EMAIL;TYPE=home:old@example.net',
        'NICKNAME:Addie',
        'TITLE:Cook',
        'URL:https://example.org/',
        'CATEGORIES:Old,Both',
      ),
    );
    await api.apply([
      { addRole: { to: at(`${ADA}/emails`), role: { email: { name: 'club', address: 'ada@club.example' } } } },
      { addRole: { to: at(ADA), collection: 'system', role: { system: { name: 'pi' } } } },
      { updateRole: { role: at(ADA), set: { user: { gender: 'f', attributes: [{ key: 'mine', values: ['1'] }] } } } },
      { updateRole: { role: at(`${ADA}/emails/work`), set: { email: { signature: 'Bye' } } } },
      { addCollection: { type: 'people', name: 'Mine', roles: [link(ADA)] } },
    ]);
    const before = await api.item(ADA);
    const changed = card(
      'FN:Ada Reed',
      'UID:1',
      'EMAIL;TYPE=work:reed@example.org',
      'TITLE:Chef',
      'CATEGORIES:Both,New',
    );
    expect(await api.importFile(changed)).toMatchObject(counts(0, 1, 0));
    expect(await api.item(ADA)).toMatchObject({
      id: before.id,
      fullName: 'Ada Reed',
      gender: 'f',
      explicit: ['externalId', 'firstName', 'surname', 'gender'],
      attributes: [
        { key: 'title', values: ['Chef'] },
        { key: 'mine', values: ['1'] },
      ],
      emails: [
        { id: before.emails[0].id, address: 'reed@example.org', signature: 'Bye', phrase: 'Ada Reed' },
        { name: 'club' },
      ],
      systems: [{ name: 'pi' }],
    });
    expect(await api.memberOf(ADA)).toEqual(['Both', 'Mine', 'New']);
  });

  test('a record that is changed back is followed', async () => {
    const api = await open();
    for (const note of ['one', 'two', 'one']) {
      await api.importFile(ada(work, `NOTE:${note}`));
      expect(await api.item(ADA)).toMatchObject({ description: note });
    }
  });

  test('two files that describe one person differently can both be imported again', async () => {
    const api = await open();
    const files = [
      ['a.vcf', ada(work, 'NOTE:a')],
      ['b.vcf', ada(work, 'NOTE:b')],
    ];
    for (const file of files) await importNamed(api, ...file);
    for (const file of files) expect(await importNamed(api, ...file)).toMatchObject(counts(0, 0, 1));
  });

  test('a record without a key withdraws only what a file of the same name alone supplied', async () => {
    const api = await open();
    const table = (row) => `name,email,phone,groups,notes\nAda Quill,ada@example.org,${row}\n`;
    await importNamed(api, 'choir.csv', table('111,choir,alto'));
    await importNamed(api, 'tennis.csv', table('111,tennis,'));
    await api.importFile(table(',guests,'));
    await api.importFile(table('111,,'));
    expect(await api.item(ADA)).toMatchObject({ description: 'alto', locations: [{ phones: ['111'] }] });
    expect(await api.memberOf(ADA)).toEqual(['choir', 'tennis', 'guests']);
    await importNamed(api, 'choir.csv', table(',,'));
    expect(await api.item(ADA)).toMatchObject({ description: null, locations: [{ phones: ['111'] }] });
    expect(await api.memberOf(ADA)).toEqual(['tennis', 'guests']);
  });

  test("what was added here does not become a record's by being repeated in it, or in an export", async () => {
    const api = await open();
    await api.importFile(ada('UID:1'), { group: 'Board' });
    await api.updateRole({
      role: at(ADA),
      set: { user: { description: 'Mine', attributes: [{ key: 'title', values: ['Chair'] }] } },
    });
    const before = await api.item(ADA);
    for (const file of [
      await api.export('VCARD'),
      ada('UID:1', 'NOTE:Mine', 'TITLE:Chair', 'CATEGORIES:Board'),
      ada('UID:1'),
    ])
      await api.importFile(file);
    expect([await api.item(ADA), await api.memberOf(ADA)]).toEqual([before, ['Board']]);
  });

  test('uploads do not remove what other uploads put in a list', async () => {
    const api = await open();
    for (const name of ['office', 'shop']) await api.importFile(`email ${name}\n  address ${name}@example.org\n`);
    expect(await api.roleNames('emails')).toEqual(['office', 'shop']);
  });

  test('a key goes to the record that resembles its user, and a warning says when none does', async () => {
    const api = await open();
    await api.importFile(ada('UID:1', work));
    expect(await api.importFile(card('FN:Copied', 'UID:1') + ada('UID:1', work, 'NOTE:Still me'))).toMatchObject({
      ...counts(1, 1, 0),
      warnings: [{ line: 1 }],
    });
    expect(await api.item(ADA)).toMatchObject({ fullName: 'Ada Quill', description: 'Still me' });
    expect((await api.importFile(card('FN:Other', 'UID:1'))).warnings).toMatchObject([
      { message: expect.stringContaining('another name') },
    ]);
  });

  test('people keep their users when the numbers of their rows shift', async () => {
    const api = await open();
    const table = (...names) =>
      `id,name,email\n${names.map((name, index) => `M${index},${name},family@example.org\n`).join('')}`;
    await api.importFile(table('Ada', 'Bo'));
    expect(await api.importFile(table('New', 'Ada', 'Bo'))).toMatchObject({ created: 1, updated: 0 });
    expect(await api.userNames({ where: { fullName: { in: ['Ada', 'Bo', 'New'] } } })).toEqual(['Ada', 'Bo', 'New']);
  });

  test('namesakes without an address who differ only in an attribute stay two people, with a warning', async () => {
    const api = await open();
    await api.importFile(ada('TITLE:Baker'));
    expect(await api.importFile(ada('TITLE:Judge'))).toMatchObject({
      created: 1,
      warnings: [{ message: expect.stringContaining('same name') }],
    });
  });

  test('a password in a card is dropped, with a warning', async () => {
    const api = await open();
    expect((await api.importFile(ada('X-PASSWORD:hunter2'))).warnings).toHaveLength(1);
    expect(await api.export('BACKUP')).not.toContain('hunter2');
  });

  test('a group with a key follows a new name', async () => {
    const api = await open();
    for (const name of ['Old', 'New'])
      await api.importFile(card('KIND:group', `FN:${name}`, 'UID:g', 'MEMBER:1') + ada('UID:1'));
    expect(await api.memberOf(ADA)).toEqual(['New']);
  });

  test('a record from another program adds to a person, and removes nothing', async () => {
    const api = await open();
    await api.importFile(ada('PRODID:Phone 17', work, 'TEL;TYPE=home:555 0100', 'TITLE:Cook'));
    expect(await api.importFile(ada('PRODID:Mailer', 'EMAIL:ADA@example.org', 'TEL;TYPE=home:555 0199'))).toMatchObject(
      counts(0, 1, 0),
    );
    expect(await api.item(ADA)).toMatchObject({
      emails: [{ name: 'work' }],
      locations: [
        { name: 'home', phones: ['555 0100'] },
        { name: 'home 2', phones: ['555 0199'] },
      ],
      attributes: [{ key: 'title' }],
    });
  });

  test('an address keeps its role and its mailing lists when labels and order change', async () => {
    const api = await open();
    await api.importFile(ada('UID:1', work, 'EMAIL;TYPE=work:second@example.org'));
    await api.addCollection({ type: 'email', name: 'list', roles: [link(`${ADA}/emails/work 2`)] });
    await api.importFile(ada('UID:1', 'EMAIL;TYPE=work:second@example.org', 'EMAIL;TYPE=home,pref:new@example.net'));
    expect((await api.item(ADA)).emails).toMatchObject([
      { name: 'home' },
      { name: 'work', address: 'second@example.org' },
    ]);
    expect(await api.item('list/work')).toMatchObject({ address: 'second@example.org' });
  });

  test("a role added here is not overwritten by a record's role of the same name", async () => {
    const api = await open();
    await api.importFile(ada('UID:1'));
    await api.addRole({ to: at(ADA), collection: 'location', role: { location: { name: 'work', city: 'Delft' } } });
    await api.importFile(ada('UID:1', work, 'ADR;TYPE=work:;;;Ghent;;;'));
    expect(await api.item(ADA)).toMatchObject({
      locations: [
        { name: 'work', city: 'Delft' },
        { name: 'work 2', city: 'Ghent' },
      ],
      emails: [{ location: { name: 'work 2' } }],
    });
  });

  test('a user made here is matched by name and address, and gets the key', async () => {
    const api = await open(company);
    expect(await api.importFile(ada('UID:1', work, 'NOTE:Met in May'))).toMatchObject(counts(0, 1, 0));
    expect(await api.item('users/ada')).toMatchObject({
      externalId: '1',
      description: 'Met in May',
      emails: [{ name: 'home' }, { name: 'work' }],
    });
  });

  test.each([
    ['namesakes with different addresses', ada(work), ada('EMAIL:other@example.org')],
    ['namesakes without addresses', ada('TEL:555 0100'), ada('TEL:555 0101')],
    ['two people who share an address', ada(work), card('FN:Bo Quill', work)],
    ['records whose keys differ', ada('UID:1', work), ada('UID:2', work)],
  ])('%s stay two people, in one file or two', async (_, first, second) => {
    const [together, apart] = [await open(), await open()];
    expect(await together.importFile(first + second)).toMatchObject(counts(2, 0, 0));
    await apart.importFile(first);
    expect(await apart.importFile(second)).toMatchObject(counts(1, 0, 0));
  });

  test('two records of one file that differ never update the same user, and identical ones are one', async () => {
    const api = await open();
    const twins = (note) => ada(work, `NOTE:${note}`) + ada(work, 'NOTE:second');
    expect(await api.importFile(twins('first') + ada(work, 'NOTE:second'))).toMatchObject(counts(2, 0, 1));
    expect(await api.importFile(twins('changed'))).toMatchObject(counts(0, 1, 1));
    expect([(await api.item(ADA)).description, (await api.item(`${ADA} 2`)).description]).toEqual([
      'changed',
      'second',
    ]);
  });

  test('a key that a file uses twice gives two people, and a warning', async () => {
    const api = await open();
    const file = ada('UID:1') + card('FN:Bo', 'UID:1');
    expect(await api.importFile(file)).toMatchObject({
      ...counts(2, 0, 0),
      warnings: [{ line: 6, message: expect.stringContaining('same key') }],
    });
    expect(await api.importFile(file)).toMatchObject(counts(0, 0, 2));
  });

  test('two tables that both number their rows do not overwrite each other', async () => {
    const api = await open();
    await api.importFile('id,name,email\n1,Ada Quill,ada@example.org\n');
    expect(await api.importFile('id,name,email\n1,Bo Wit,bo@example.org\n')).toMatchObject({
      ...counts(1, 0, 0),
      warnings: [{ line: 2 }],
    });
    expect(await api.importFile('id,name,email\n1,Ada Reed,ada@example.org\n')).toMatchObject(counts(0, 1, 0));
    expect(await api.item(ADA)).toMatchObject({ fullName: 'Ada Reed', externalId: '1' });
  });

  test('a person who was removed here comes back', async () => {
    const api = await open();
    await api.importFile(ada('UID:1'));
    await api.removeRole({ collection: at('users'), name: 'Ada Quill' });
    expect(await api.importFile(ada('UID:1'))).toMatchObject(counts(1, 0, 0));
  });

  test('a changed group gains and loses its own members, and keeps those linked here', async () => {
    const api = await open(company);
    const people = ['1', '2', '3'].map((key) => card(`FN:P${key}`, `UID:${key}`)).join('');
    const team = (...members) =>
      card('KIND:group', 'FN:Team', 'UID:team', ...members.map((member) => `MEMBER:${member}`));
    await api.importFile(team('1', '2', 'mailto:bo@example.org') + people);
    await api.addRole({ to: at('Team'), role: link('users/cy') });
    const { warnings } = await api.importFile(team('2', '3', 'nobody') + people);
    expect(await api.roleNames('Team')).toEqual(['P2', 'cy', 'P3']);
    expect(warnings).toMatchObject([{ line: 1, message: expect.stringContaining('"nobody"') }]);
  });

  test('a group in a group brings its members, and groups of one name stay apart', async () => {
    const api = await open();
    const inner = card('KIND:group', 'FN:Inner', 'UID:in', 'MEMBER:2', 'MEMBER:out');
    const outer = card('KIND:group', 'FN:Outer', 'UID:out', 'MEMBER:1', 'MEMBER:in');
    await api.importFile(outer + inner + group('Outer', '2') + card('FN:P1', 'UID:1') + card('FN:P2', 'UID:2'));
    expect([await api.roleNames('Outer'), await api.roleNames('Outer 2')]).toEqual([['P1', 'P2'], ['P2']]);
  });

  test('a group whose name is in other use gets a suffix', async () => {
    const api = await open(company);
    const { warnings } = await api.importFile(card('FN:Di', 'CATEGORIES:users,announce'));
    expect(await api.memberOf('users/Di')).toEqual(['users 2', 'announce 2']);
    expect(warnings).toHaveLength(2);
  });

  test('group links everyone in the file, also the unchanged', async () => {
    const api = await open();
    await api.importFile(ada());
    await api.importFile(ada() + card('FN:Bo'), { group: 'Guests' });
    expect(await api.roleNames('Guests')).toEqual(['Ada Quill', 'Bo']);
  });

  test('a record that cannot be read fails the file with its line, unless it may be skipped', async () => {
    const api = await open();
    const file = `${ada()}BEGIN:VCARD\r\nFN:Cut off\r\n`;
    await expect(api.importFile(file)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/^line 5: /),
    });
    expect(await api.userNames()).toEqual([]);
    expect(await api.importFile(file, { skipInvalid: true })).toMatchObject({
      created: 1,
      skipped: 1,
      warnings: [{ line: 5 }],
    });
  });

  test.each(['', '\n\n', group('Empty')])('the file %j yields nobody, and says so', async (file) => {
    const api = await open();
    await expect(api.importFile(file)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/empty|nobody/),
    });
    expect(await api.item('Empty')).toBeNull();
  });

  test('a dry run reports the same, and writes nothing', async () => {
    const api = await open(company);
    const file = ada(work, 'NOTE:New') + card('FN:Di', 'EMAIL:odd');
    const before = await api.export('BACKUP');
    const dry = await api.importFile(file, { dryRun: true });
    expect(await api.export('BACKUP')).toBe(before);
    expect(await api.importFile(file)).toEqual(dry);
    expect(dry).toMatchObject(counts(1, 1, 0));
  });

  test('an upload may be base64, and what is not base64 or too large is refused', async () => {
    const api = await open();
    const upload = (base64, more) => api.importFile('', { content: { base64 }, ...more });
    await upload(Buffer.from(card('FN:Zoë'), 'latin1').toString('base64').replace(/.{20}/g, '$&\n'), {
      encoding: 'latin1',
    });
    expect(await api.userNames()).toEqual(['Zoë']);
    await expect(upload('data:text/vcard;base64,QQ==')).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('base64'),
    });
    await expect(api.importFile('x'.repeat(32 * 2 ** 20 + 1))).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('32 MiB'),
    });
  });

  test('an upload returns its first 1,000 warnings, and counts the rest', async () => {
    const api = await open();
    const { warnings } = await api.importFile(
      numbered(1003, 'P')
        .map((name) => card(`FN:${name}`, 'EMAIL:odd'))
        .join(''),
    );
    expect([warnings.length, warnings.at(-1)]).toEqual([1001, { line: null, message: 'There are 3 more warnings.' }]);
  });

  test('a card with a 10 MB photo imports, and the photo comes back whole', async () => {
    const api = await open();
    const photo = Buffer.alloc(10e6, 'photo').toString('base64');
    await api.importFile(ada(`PHOTO;ENCODING=b;TYPE=JPEG:${photo}`));
    const { attributes } = await api.item(ADA);
    expect(attributes.find(({ key }) => key === 'photo').values[0].endsWith(`,${photo}`)).toBe(true);
  });

  test('an archive links roles of people who come later, fills lists, and can be imported again', async () => {
    const api = await open();
    const file = (guest) =>
      [
        'user bo\n  location home = user(ada).location(home)\n  email work\n    address bo@example.org',
        `list announce\n  email guest\n    address ${guest}\n  email work = user(bo).email(work)`,
        'system printer\n  hostname print.example.org',
        'user ada\n  location home\n    organization Quill House\n',
      ].join('\n');
    expect(await api.importFile(file('guest@example.net'))).toMatchObject(counts(2, 0, 0));
    expect(await api.item('announce/work')).toMatchObject({
      ...at('users/bo/emails/work'),
      organization: 'Quill House',
    });
    expect(await api.item('systems/printer')).toMatchObject({ hostname: 'print.example.org' });
    const before = await api.export('BACKUP');
    await api.importFile(file('guest@example.net'));
    expect(await api.export('BACKUP')).toBe(before);
    await api.importFile(file('moved@example.net'));
    expect(await api.roleNames('announce')).toEqual(['guest', 'work']);
    expect(await api.item('announce/guest')).toMatchObject({ address: 'moved@example.net' });
  });

  test('a link that leads nowhere fails the file with its line', async () => {
    const api = await open();
    await expect(api.importFile('user bo\n  location home = user(ada).location(home)\n')).rejects.toThrow(
      /^line 2: There is no location "home"/,
    );
  });

  test('a first import sees the groups and lists that are there already', async () => {
    const api = await open();
    const list = 'list news\n  email guest\n    address guest@example.org\n    external_id g\n';
    await api.importFile(list);
    await api.addCollection({ type: 'people', name: 'Team' });
    await expect(api.importFile('email other\n  external_id g\n')).rejects.toMatchObject({ code: 'NAME_TAKEN' });
    await api.importFile(`${list}user ada\n  group Team\n`);
    expect([await api.roleNames('news'), await api.roleNames('Team')]).toEqual([['guest'], ['ada']]);
  });

  test('a login that two LDIF entries share gives a warning', async () => {
    const entry = (domain) => `dn: uid=jo,dc=${domain}\nobjectClass: inetOrgPerson\nuid: jo\ncn: Jo\nsn: ${domain}\n\n`;
    expect(await (await open()).importFile(entry('a') + entry('b'))).toMatchObject({
      created: 2,
      warnings: [{ line: 7 }],
    });
  });

  test('LDIF groups find their members in a file that was imported before', async () => {
    const api = await open();
    await api.importFile(
      'dn: uid=ada,dc=example,dc=org\nobjectClass: inetOrgPerson\nentryUUID: 11111111-2222-3333-4444-555555555555\nuid: ada\ncn: Ada\nsn: Quill\n',
    );
    await api.importFile(
      'dn: cn=a,dc=example,dc=org\nobjectClass: groupOfNames\ncn: a\nmember: UID=ada, dc=example,dc=org\n\ndn: cn=b,dc=example,dc=org\nobjectClass: posixGroup\ncn: b\nmemberUid: ada\n',
    );
    expect(await api.memberOf('users/ada')).toEqual(['a', 'b']);
  });
});
