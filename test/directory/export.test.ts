import { expect, test } from 'vitest';
import { demoSteps } from '../../src/cli/serve/demo.js';
import { at } from '../support/client.js';
import { Export } from '../support/operations.js';
import { company } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const FORMATS = ['VCARD', 'CSV', 'LDIF', 'ARCHIVE'];

/** What every format promises to keep. */
async function essentials(api) {
  const users = [...(await api.everything()).values()].filter(({ type }) => type === 'user');
  return users.map(({ fullName, prefix, surname, emails, locations }) => ({
    fullName,
    prefix,
    surname,
    emails: emails.map(({ address }) => address),
    locations: locations.map(({ street, postalCode, city, state, countryCode, phones }) => ({
      street,
      postalCode,
      city,
      state,
      countryCode,
      phones,
    })),
  }));
}

onEveryStore((open) => {
  test.each(FORMATS)('names, addresses and phones survive %s', async (format) => {
    const [source, copy] = [await open(demoSteps()), await open()];
    expect(await copy.importFile(await source.export(format))).toMatchObject({ created: 30 });
    expect(await essentials(copy)).toEqual(await essentials(source));
  });

  test.each(FORMATS.slice(0, 3))('groups survive %s, a nested one under its path', async (format) => {
    const [source, copy] = [await open(company), await open()];
    await copy.importFile(await source.export(format));
    expect(await copy.roleNames('engineering')).toEqual(['ada', 'bo']);
    expect(await copy.item({ path: ['engineering/platform'] })).toMatchObject({ summary: 'engineering/platform: cy' });
  });

  test('a mailing list survives the archive, with its links', async () => {
    const [source, copy] = [await open(company), await open()];
    await copy.importFile(await source.export('ARCHIVE'));
    expect((await copy.roles('announce', { orderBy: 'NAME' })).nodes).toMatchObject([
      at('announce/guest@example.com'),
      at('users/ada/emails/work'),
    ]);
  });

  test.each(FORMATS)('importing its own %s export changes no one', async (format) => {
    const api = await open(company);
    const before = await api.everything();
    expect(await api.importFile(await api.export(format))).toMatchObject({ created: 0, updated: 0, unchanged: 3 });
    expect(await api.everything()).toEqual(before);
  });

  test.each(FORMATS)('edits to its own %s export are applied to the same roles, again and again', async (format) => {
    const api = await open([...company, { updateRole: { role: at('users/ada'), set: { user: { externalId: '7' } } } }]);
    const before = await api.item('users/ada');
    for (const [from, to] of [
      ['ada@example.net', 'new@example.net'],
      ['Kade 3', 'Kade 4'],
      ['new@example.net', 'newer@example.net'],
    ]) {
      expect(await api.importFile((await api.export(format)).replaceAll(from, to))).toMatchObject({
        created: 0,
        updated: 1,
      });
    }
    expect(await api.item('users/ada')).toMatchObject({
      emails: [{ id: before.emails[0].id, address: 'newer@example.net' }, { name: 'work' }],
      locations: [{ id: before.locations[0].id, street: expect.stringMatching(/^Kade 4/) }, { name: 'work' }],
    });
  });

  test.each([
    ['engineering', ['ada', 'bo', 'cy']],
    ['engineering/platform', ['cy']],
    ['users/bo', ['bo']],
  ])('under %s holds %j', async (path, names) => {
    const [source, copy] = [await open([...company, { createUser: { name: 'di' } }]), await open()];
    await copy.importFile(await source.export('VCARD', at(path)));
    expect(await copy.userNames()).toEqual(names);
  });

  test.each([
    ['VCARD', 'nowhere', 'NOT_FOUND'],
    ['VCARD', 'announce', 'BAD_USER_INPUT'],
    ['BACKUP', 'engineering', 'BAD_USER_INPUT'],
  ])('%s under %s is %s', async (format, path, code) => {
    await expect((await open(company)).export(format, at(path))).rejects.toMatchObject({ code });
  });

  test('an export warns once about all that it leaves out', async () => {
    const api = await open([...company, { addCollection: { to: at('users/bo'), type: 'email', name: 'aliases' } }]);
    const { extensions } = await api.send(Export, { format: 'CSV' });
    expect(extensions.warnings).toEqual([expect.stringMatching(/leaves out.*a role's collections.*backup/)]);
    expect((await api.send(Export, { format: 'BACKUP' })).extensions).toBeUndefined();
  });
});
