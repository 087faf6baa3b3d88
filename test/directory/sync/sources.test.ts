import { describe, expect, test } from 'vitest';
import { at, link } from '../../support/client.js';
import { duplicatesOf } from '../../support/duplicates.js';
import { remove, set, timeless } from '../../support/history.js';
import { card, numbered } from '../../support/people.js';
import { messagesOf, outcomesOf, table, withSources } from '../../support/sources.js';
import { onEveryStore } from '../../support/stores.js';

const HEADER = 'id,name,work email,job title,groups,mobile';
const ADA = 'E1,Ada Quill,ada@example.org,Cook,Kitchen,111';
const BO = 'E2,Bo Wit,bo@example.org,Clerk,Office,';
const staff = (...rows) => table(HEADER, ...rows);
const crowd = (count) => staff(...numbered(count, 'P').map((name) => `${name},${name},,,,`));
const OWNER = { authoritative: true };
const DEACTIVATE = { missing: 'DEACTIVATE' };
const editAda = (fields) => set('users/Ada Quill', 'user', fields);

onEveryStore((openStore) => {
  async function open(file, input) {
    const api = withSources(await openStore());
    if (file) await api.sync(file, input);
    return api;
  }

  describe('a named source', () => {
    test('takes a mover out of the old group, clears an empty cell, and leaves edits until the record changes', async () => {
      const api = await open();
      await api.importFile(staff(ADA));
      await api.sync(staff(ADA));
      await api.write(editAda({ jobTitle: 'Chef', nickname: 'Addie' }));
      expect(await api.sync(staff(ADA), { source: ' HR ' })).toMatchObject({ unchanged: 1, transaction: null });
      await api.sync(staff('E1,Ada Quill,ada@example.org,,Office,'));
      expect(await api.staff()).toMatchObject([
        { jobTitle: null, nickname: 'Addie', groups: ['Office'], locations: [] },
      ]);
    });

    test('remembers its columns, also for a file that lacks one or is no table', async () => {
      const columns = [
        { column: 'Ref', field: 'id' },
        { column: 'Does', field: 'attribute:title' },
      ];
      const api = await open(table('Ref,name,Does', '1,Ada Quill,Cook'), { columns });
      await api.sync(table('ref,name', '1,Ada Reed'));
      await api.sync(card('FN:Ada Reed', 'UID:1', 'TITLE:Baker'));
      await api.sync(table('Ref,name,Does', '1,Ada Reed,Chef'));
      expect(await api.staff()).toMatchObject([{ fullName: 'Ada Reed', jobTitle: 'Chef' }]);
      await api.sync(table('Ref,name,Does', '1,Ada Reed,Chef'), { columns: [{ column: 'does', field: 'nickname' }] });
      expect(await api.staff()).toMatchObject([{ nickname: 'Chef', jobTitle: null }]);
      expect(await api.directory.sources()).toMatchObject([
        { name: 'hr', people: 1, lastRun: { updated: 1 }, columns: [columns[0], { field: 'nickname' }] },
      ]);
    });

    const CELLS = {
      'first name': 'Ada',
      'last name': 'Quill',
      'work email': 'ada@example.org',
      'home email': 'ada@example.net',
      'work phone': '111',
      phone: '222',
      'phone 2': '333',
      'work city': 'Delft',
      company: 'Example Ltd',
      'job title': 'Cook',
      birthday: '1980-04-05',
      locker: '12',
      groups: 'Kitchen',
      tags: 'First aid',
    };
    const without = (gone, cells = CELLS) => {
      const kept = Object.entries(cells).filter(([header]) => header !== gone);
      return table(`id,${kept.map(([header]) => header)}`, `E1,${kept.map(([, cell]) => cell)}`);
    };

    test('leaves the values of any column that vanishes, and warns once', async () => {
      const api = await open(without(), OWNER);
      const before = await timeless(api);
      for (const header of Object.keys(CELLS)) {
        const report = await api.sync(without(header), OWNER);
        expect([header, report.people, messagesOf(report)]).toEqual([
          header,
          [],
          expect.stringContaining(`"${header}"`),
        ]);
        expect(await api.sync(without(header), OWNER)).toMatchObject({ unchanged: 1, warnings: [] });
      }
      expect(await timeless(api)).toEqual(before);
    });

    test('follows its other columns meanwhile, and the vanished one when it is back', async () => {
      const rows = (header, ...cells) => table(`id,name,${header}`, ...cells.map((each, at) => `${at},P${at},${each}`));
      const api = await open(rows('groups,tags,job title', 'A,X,Cook', 'A,X,Cook'), OWNER);
      await api.sync(rows('groups', 'B', 'A'), OWNER);
      await api.sync(table('id,name,job title', '1,P1,Chef'), { source: 'other' });
      expect(await api.staff()).toMatchObject([{ groups: ['B', 'X'], jobTitle: 'Cook' }, { jobTitle: 'Chef' }]);
      await api.sync(rows('groups,tags,position', 'B,,', 'A,X,Cook'), OWNER);
      expect(await api.staff()).toMatchObject([{ groups: ['B'], jobTitle: null }, { jobTitle: 'Cook' }]);
    });

    test('lists in a dry run each person and field that would change, as the run then does', async () => {
      const api = await open(staff(ADA, BO));
      const before = await api.export('BACKUP');
      const file = staff('E1,Ada Quill,quill@example.org,Chef,Office,111', 'E3,Cy Lam,,,,');
      const dry = await api.sync(file, { ...DEACTIVATE, dryRun: true });
      expect(await api.export('BACKUP')).toBe(before);
      expect(dry.people).toMatchObject([
        {
          name: 'Ada Quill',
          line: 2,
          outcome: 'UPDATED',
          fields: [
            { field: 'attributes.title', before: ['Cook'], after: ['Chef'] },
            { field: 'emails.work.address', before: ['ada@example.org'], after: ['quill@example.org'] },
            { field: 'groups', before: ['Kitchen'], after: ['Office'] },
          ],
        },
        { name: 'Cy Lam', line: 3, outcome: 'CREATED' },
        {
          name: 'Bo Wit',
          line: null,
          outcome: 'DEACTIVATED',
          fields: [{ field: 'active', before: ['true'], after: ['false'] }],
        },
      ]);
      expect(await api.sync(file, DEACTIVATE)).toEqual({ ...dry, transaction: expect.any(String) });
    });

    test('is taken back by an undo with what it remembers, also after later runs', async () => {
      const api = await open(staff(ADA));
      const before = await api.directory.sources();
      const columns = [{ column: 'mobile', field: 'ignore' }];
      const { transaction } = await api.sync(staff(ADA, BO), { ...OWNER, columns });
      await api.sync(staff(ADA, BO), OWNER);
      const club = await api.sync(table('name', 'Cy Lam'), { source: 'club' });
      await api.undo(transaction);
      expect(await api.directory.sources()).toEqual([...before, expect.objectContaining({ name: 'club', people: 1 })]);
      await api.undo(club.transaction);
      expect(await api.directory.sources()).toEqual(before);
      expect(await api.sync(staff(ADA, BO))).toMatchObject({ created: 1, updated: 0 });
    });

    test('goes on after a restore', async () => {
      const api = await open(staff(ADA, BO, 'E3,Cy Lam,,,,'), OWNER);
      await api.erase('Cy Lam');
      await api.write(editAda({ jobTitle: 'Chef' }));
      const restored = await open();
      await restored.importFile(await api.export('BACKUP'));
      expect(await restored.directory.sources()).toEqual(await api.directory.sources());
      const report = await restored.sync(staff(ADA, 'E3,Cy Lam,,,,'), OWNER);
      expect([report.skipped, outcomesOf(report)]).toEqual([1, ['UPDATED Ada Quill', 'MISSING Bo Wit']]);
    });

    test('sets the status from a column, which an unnamed import does not', async () => {
      const api = await open();
      const file = (...states) => table('id,name,status', ...states.map((state, at) => `${at},P${at},${state}`));
      const states = async () => (await api.staff()).map(({ active }) => active);
      await api.importFile(file('Terminated'));
      expect(await states()).toEqual([true]);
      await api.sync(file('Terminated', 'Inactive', 'Active'));
      expect(await states()).toEqual([false, false, true]);
      const report = await api.sync(file('Active', 'Purple', 'Purple'));
      expect([await states(), outcomesOf(report)[0]]).toEqual([[true, false, true], 'REACTIVATED P0']);
      expect(messagesOf(report)).toContain('Purple');
    });

    test.each([
      [{ source: null, authoritative: true }, 'need a source'],
      [{ source: null, missing: 'REMOVE' }, 'need a source'],
      [{ source: 'a (b)' }, 'Cannot call a source'],
      [{ source: '' }, 'Cannot call a source'],
      [{ source: 'SCIM' }, 'Cannot call a source'],
      [{ maxMissing: '-1' }, '--max-missing'],
      [{ maxMissing: '101%' }, '--max-missing'],
    ])('refuses %j', async (input, message) => {
      await expect((await open()).sync(staff(ADA), input)).rejects.toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining(message),
      });
    });
  });

  describe('an authoritative source', () => {
    test.each([false, true])('puts back what has drifted, and leaves the rest (log pruned: %s)', async (prunes) => {
      const api = await open(staff(ADA, BO), OWNER);
      await api.write(
        editAda({ jobTitle: 'Chef', surname: 'Quil', nickname: 'Addie' }),
        set('users/Ada Quill/locations/mobile', 'location', { phones: ['999'], city: 'Delft' }),
        remove('users/Ada Quill/emails', 'work'),
        remove('Office', 'Bo Wit'),
        { addCollection: { type: 'people', name: 'Choir', roles: [link('users/Ada Quill')] } },
      );
      if (prunes) await api.directory.pruneHistory(Date.now() + 1000);
      expect(await api.sync(staff(ADA, BO), OWNER)).toMatchObject({ updated: 2 });
      expect(await api.staff()).toMatchObject([
        {
          fullName: 'Ada Quill',
          jobTitle: 'Cook',
          nickname: 'Addie',
          emails: [{ address: 'ada@example.org' }],
          locations: [{ phones: ['111'], city: 'Delft' }],
          groups: ['Choir', 'Kitchen'],
        },
        { groups: ['Office'] },
      ]);
      await api.sync(staff(ADA.replace('111', ''), BO), OWNER);
      expect((await api.person('Ada Quill')).locations).toMatchObject([{ phones: [], city: 'Delft' }]);
    });

    test('is not overwritten by another import, which says each time what it held back', async () => {
      const api = await open(staff(ADA), OWNER);
      const stale = card(
        'FN:Ada Old',
        'N:Old;Ada;;;',
        'UID:E1',
        'EMAIL;TYPE=work:ada@example.org',
        'TITLE:Trainee',
        'TEL;TYPE=cell:000',
        'NICKNAME:Addie',
      );
      for (const report of [await api.importFile(stale), await api.importFile(stale + stale)])
        expect(messagesOf(report)).toMatch(
          /^Held back for "Ada Quill", since .*"hr".*surname.*title.*mobile phones\.$/,
        );
      const rival = await api.sync(staff(ADA.replace('Cook', 'Boss')), { ...OWNER, source: 'payroll' });
      expect(messagesOf(rival)).toContain('title');
      expect(await api.staff()).toMatchObject([
        { fullName: 'Ada Quill', jobTitle: 'Cook', nickname: 'Addie', locations: [{ phones: ['111'] }] },
      ]);
      await api.sync(staff(ADA.replace('Cook', 'Chef')), OWNER);
      expect(await api.staff()).toMatchObject([{ jobTitle: 'Chef' }]);
      expect(messagesOf(await api.sync(staff(ADA)))).toContain('no longer owns');
    });

    test('takes over the work email of someone whom it adopts by key and name', async () => {
      const api = await open();
      await api.importFile(card('FN:Ada Quill', 'UID:E1', 'EMAIL;TYPE=work:old@example.org', 'EMAIL:a@example.net'));
      await api.sync(staff(ADA), OWNER);
      expect(await api.staff()).toMatchObject([
        { emails: [{ address: 'ada@example.org' }, { address: 'a@example.net' }] },
      ]);
    });

    test('puts back its company over one that was set on the user', async () => {
      const file = table('id,name,company', 'E1,Ada Quill,Acme');
      const api = await open(file, OWNER);
      await api.write(editAda({ organization: 'Other' }));
      await api.sync(file, OWNER);
      expect(await api.ask('{ user(name: "Ada Quill") { organization } }')).toEqual({ user: { organization: 'Acme' } });
    });

    test('decides who has left, whatever a lesser source says', async () => {
      const api = await open(staff(ADA, BO), OWNER);
      const crm = (...rows) => api.sync(table('id,name,work email,active', ...rows), { source: 'crm', ...DEACTIVATE });
      await crm('7,Ada Quill,ada@example.org,yes', '8,Bo Wit,bo@example.org,');
      await api.sync(staff(ADA), { ...OWNER, ...DEACTIVATE });
      const messages = messagesOf(await crm('8,Bo Wit,bo@example.org,yes'));
      expect(messages).toMatch(/"Ada Quill" is not deactivated, since the source "hr"/);
      expect(messages).toMatch(/Held back for "Bo Wit".*active/);
      expect(await api.staff()).toMatchObject([{ active: true }, { active: false }]);
    });

    test('puts back the members of a group record', async () => {
      const file = card('FN:Ada Quill', 'UID:1') + card('KIND:group', 'FN:Team', 'MEMBER:1');
      const api = await open(file, OWNER);
      await api.write(remove('Team', 'Ada Quill'));
      expect(outcomesOf(await api.sync(file, OWNER))).toEqual(['UPDATED Ada Quill']);
      expect(await api.roleNames('Team')).toEqual(['Ada Quill']);
    });
  });

  describe('missing people', () => {
    test("are only the source's own, and are reported, deactivated or removed", async () => {
      const api = await open(staff(ADA, BO));
      await api.sync(table('name', 'Cy Lam'), { source: 'club' });
      await api.importFile(card('FN:Di Orr'));
      const night = async (missing) => outcomesOf(await api.sync(staff(ADA), { missing }));
      expect([await night('REPORT'), await night('REPORT')]).toEqual([['MISSING Bo Wit'], ['MISSING Bo Wit']]);
      expect([await night('DEACTIVATE'), await night('DEACTIVATE')]).toEqual([['DEACTIVATED Bo Wit'], []]);
      expect(await night('REMOVE')).toEqual(['REMOVED Bo Wit']);
      expect((await api.staff()).map(({ name, active }) => active && name)).toEqual(['Ada Quill', 'Cy Lam', 'Di Orr']);
    });

    test('come back as themselves, and are active again only if the source deactivated them', async () => {
      const api = await open(staff(ADA, BO, 'E3,Cy Lam,,,,'));
      await api.addCollection({ type: 'people', name: 'Choir', roles: [link('users/Bo Wit')] });
      await api.write(editAda({ active: false }));
      const before = await api.staff();
      await api.sync(staff('E3,Cy Lam,,,,'), DEACTIVATE);
      expect(outcomesOf(await api.sync(staff(ADA, BO, 'E3,Cy Lam,,,,'), DEACTIVATE))).toEqual(['REACTIVATED Bo Wit']);
      expect(await api.staff()).toEqual(before);
    });

    test('are not removed while another source lists them', async () => {
      const api = await open(staff(ADA, BO));
      await api.sync(table('name,email', 'Bo Wit,bo@example.org'), { source: 'club' });
      const report = await api.sync(staff(ADA), { missing: 'REMOVE' });
      expect([outcomesOf(report), messagesOf(report)]).toEqual([['MISSING Bo Wit'], expect.stringContaining('"club"')]);
    });

    test('refuse the whole run when they are too many', async () => {
      const api = await open(crowd(70));
      const tried = (count, maxMissing) =>
        api.sync(crowd(count), { ...DEACTIVATE, maxMissing, dryRun: true }).then(
          ({ missing }) => missing,
          ({ code }) => code,
        );
      const cases = [[63], [62], [0], [68, '2'], [67, '2'], [35, '50%'], [34, '50 %'], [69, '0']];
      const results = [];
      for (const each of cases) results.push(await tried(...each));
      const REFUSED = 'LIMIT_EXCEEDED';
      expect(results).toEqual([7, REFUSED, REFUSED, 2, REFUSED, 35, REFUSED, REFUSED]);
      const before = await api.export('BACKUP');
      await expect(api.sync(`${crowd(30)}${ADA}\n`, DEACTIVATE)).rejects.toThrow(
        /lacks 40 of the 70 .* --max-missing 40/,
      );
      expect(await api.export('BACKUP')).toBe(before);
    });

    test('are found anywhere in a long list', async () => {
      const api = await open(crowd(520));
      const rows = crowd(520).split('\n');
      const gone = [1, 252, 253, 300, 520];
      const { people } = await api.sync(rows.filter((_, index) => !gone.includes(index)).join('\n'));
      expect(people.map(({ name }) => name)).toEqual(gone.map((index) => rows[index].split(',')[0]));
    });

    test('may be five in a small list, and count against the limit only once', async () => {
      const api = await open(crowd(12));
      await expect(api.sync(crowd(6))).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
      await api.sync(crowd(7));
      expect(await api.sync(crowd(2))).toMatchObject({ missing: 10 });
    });

    test('do not include the person of a skipped record', async () => {
      const api = await open(staff(ADA, BO, 'E3,Cy Lam,,,,', 'E33,Di Orr,,,,'));
      const report = await api.sync(staff(ADA, BO, 'E33,"Di Oor,,,,'), { ...DEACTIVATE, skipInvalid: true });
      expect([report.skipped, outcomesOf(report)]).toEqual([1, ['DEACTIVATED Cy Lam']]);
      expect(await api.sync(staff(ADA, BO, 'E33,,,,,'), DEACTIVATE)).toMatchObject({ skipped: 1, missing: 0 });
      const cut = `${card('FN:Ada Quill', 'UID:E1')}BEGIN:VCARD\r\nFN:B`;
      expect(await api.sync(cut, { ...DEACTIVATE, skipInvalid: true })).toMatchObject({ missing: 0 });
    });
  });

  describe.each([{}, OWNER])('someone who is hired again under a new number, and merged (%o)', (options) => {
    const input = { ...options, ...DEACTIVATE };

    test('is active again', async () => {
      const api = await open(table('id,name', '1,Ada Quill'), input);
      await api.sync(table('id,name', '2,Ada Reed'), input);
      await duplicatesOf(api).merge('Ada Quill', ['Ada Reed']);
      await api.sync(table('id,name', '2,Ada Reed'), input);
      expect(await api.staff()).toMatchObject([{ active: true }]);
    });

    test('is active while any of their records says so', async () => {
      const file = (...rows) => table('id,name,active', ...rows);
      const api = await open(file('2,Ada Reed,yes', '1,Ada Quill,yes'), input);
      await duplicatesOf(api).merge('Ada Reed', ['Ada Quill']);
      await api.sync(file('2,Ada Reed,yes', '1,Ada Quill,no'), input);
      expect(await api.staff()).toMatchObject([{ active: true }]);
      expect(await api.sync(file('2,Ada Reed,yes', '1,Ada Quill,no'), input)).toMatchObject({ transaction: null });
      await api.sync(file('1,Ada Quill,no'), input);
      expect(await api.staff()).toMatchObject([{ active: false }]);
    });
  });

  describe('an erased person', () => {
    test.each([
      ['with a key', staff(ADA), staff('E1,Ada Reed,,,,')],
      ['with an address', table('name,email', 'Ada Quill,ada@example.org'), staff(ADA)],
      ['with only a name', table('name,mobile', 'Ada Quill,1'), table('name,mobile', 'Ada Quill,2')],
    ])('%s is not made again unless that is asked for, and leaves nothing readable', async (_, first, later) => {
      const api = await open(first);
      await api.erase('Ada Quill');
      const report = await api.sync(later);
      expect([report.created, report.skipped, messagesOf(report)]).toEqual([
        0,
        1,
        expect.stringContaining('was erased'),
      ]);
      expect(await api.export('BACKUP')).not.toMatch(/Quill|ada@|"E1|Cook/);
      const { created, transaction } = await api.sync(later, { restoreErased: true });
      expect(created).toBe(1);
      await api.undo(transaction);
      expect(await api.sync(later)).toMatchObject({ created: 0, skipped: 1 });
    });

    test('may have been removed before', async () => {
      const api = await open(staff(ADA, BO));
      const { id } = await api.item(at('users/Ada Quill'));
      await api.sync(staff(BO), { missing: 'REMOVE' });
      await api.eraseId(id);
      expect(await api.sync(staff(ADA, BO))).toMatchObject({ created: 0, skipped: 1 });
    });
  });
});
