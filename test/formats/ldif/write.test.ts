import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeLdif } from '../../../src/formats/ldif/write/writer.js';
import { people, read, rolesOf } from '../reading.js';
import { awkwardDirectory } from '../vcard/awkward.js';
import { ADA, expectSame, exportedFrom, user, write } from '../vcard/exporting.js';
import { ADDRESS_BOOK, SERVER_DUMP } from './samples.js';

const unfolded = (file: string) => file.replaceAll('\n ', '');

describe('an LDIF export', () => {
  it('has ordinary attributes for other programs', async () => {
    const lines = (await write(writeLdif, [ADA], { baseDn: 'O=Acme\\, Inc., c=NL' })).split('\n');
    expect(lines).toEqual(
      expect.arrayContaining([
        'dn: o=Acme\\, Inc.,c=NL',
        'dn: uid=ada,ou=people,o=Acme\\, Inc.,c=NL',
        'cn: Ada van der Quill',
        'sn: van der Quill',
        'mail: alto@example.org',
        'homePhone: 015 2',
        'homePostalAddress: Kade 3 $ 0123 Delft',
        'postalAddress: Dam 1 $ Gouda',
        'title: Chemist',
      ]),
    );
  });

  it('comes back whole, whatever the text', async () => {
    const property = fc.asyncProperty(awkwardDirectory, async (records) => {
      expectSame(await read(await write(writeLdif, records)), records);
    });
    await fc.assert(property, { seed: 2849, numRuns: Number(process.env.FUZZ_RUNS ?? 60) });
  });

  it('gives back what was imported', async () => {
    const records = exportedFrom(await read(SERVER_DUMP + ADDRESS_BOOK));
    const file = await write(writeLdif, records);
    expectSame(await read(file), records);
    expect(file).toMatch(/objectClass: posixAccount.*uidNumber: 1001.*title;lang-nl: Sch.*jpegPhoto:: \/9j\/4AAQ/s);
  });

  it('leaves out attributes that are named like passwords', async () => {
    const leftOut = new Set<string>();
    const file = await write(writeLdif, [user('bo', {}, [], { userPassword: ['hunter2'] })], {}, leftOut);
    expect(unfolded(file)).not.toContain('hunter2');
    expect(leftOut.size).toBe(1);
  });

  it.each([
    '',
    'example.org',
    'dc=example,',
    'dc=example,org',
    'dc=a dc=b',
    'dc=é',
    'shoe=9',
    'o=a+l=b',
    'o= ',
    'o=a\nb',
    'c=Peru',
  ])('refuses the base DN %j', async (baseDn) => {
    await expect(write(writeLdif, [], { baseDn })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});

describe('an exported entry that was edited', () => {
  const edited = async (from: string, to: string) =>
    people(await read(unfolded(await write(writeLdif, [ADA])).replaceAll(from, to)))[0];

  it('has the new email address in the old role', async () => {
    expect(rolesOf(await edited('mail: ada@', 'mail: quill@'), 'email')).toEqual([
      { name: 'work', address: 'quill@example.org', signature: 'Ada\n-- ' },
      { name: 'Choir', address: 'alto@example.org' },
    ]);
  });

  it('loses a removed email, and gains an added one', async () => {
    expect(rolesOf(await edited('mail: ada@example.org\n', ''), 'email')).toMatchObject([{ name: 'Choir' }]);
    const emails = rolesOf(await edited('title:', 'mail: new@example.org\ntitle:'), 'email');
    expect(emails.map(({ address }) => address)).toEqual(['ada@example.org', 'alto@example.org', 'new@example.org']);
  });

  it('has the new postal address and nothing of the old, and keeps its other locations', async () => {
    expect(rolesOf(await edited('Kade 3 $ 0123 Delft', 'Markt 9 $ Leiden'), 'location')).toEqual([
      { name: 'home', street: 'Markt 9\nLeiden', phones: ['015 1', '015 2'] },
      { name: 'lab', ...ADA.roles[3].given },
    ]);
  });

  it('is another person when it is copied under another name', async () => {
    expect(await edited('ada', 'eve')).toMatchObject({ name: 'eve', key: 'uid=eve,ou=people,dc=example,dc=org' });
  });
});
