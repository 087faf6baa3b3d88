import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { importAll } from '../inputs.js';
import { attributesOf, groups, names, people, read, rolesOf, warnings } from '../reading.js';
import { exportedFrom } from '../vcard/exporting.js';
import { ADDRESS_BOOK, base64, entry, SERVER_DUMP } from './samples.js';

const person = async (...lines: string[]) => people(await read(entry(...lines)))[0];
const contentOf = async (file: string | Buffer) => exportedFrom(await read(file));

describe("a server's dump", () => {
  it('gives people with their roles and attributes', async () => {
    const [zoe] = people(await read(SERVER_DUMP));
    expect(zoe).toMatchObject({ line: 15, name: 'zoe', key: '0f0e0d0c-1111-4222-8333-444455556666', origin: 'ldif' });
    expect(zoe.fields).toEqual({ fullName: 'Zoë Müller', firstName: 'Zoë', surname: 'Müller' });
    expect(zoe.roles.map(({ name, fields }) => [name, fields])).toEqual([
      ['other', { address: 'zoe@example.org' }],
      ['home', { street: 'Kade 3\n2611 Delft' }],
      ['work', { phones: ['+31 15 1'] }],
      ['posix', { username: 'zoe' }],
    ]);
    expect(attributesOf(zoe)).toEqual({
      cn: ['Zo'],
      'title;lang-nl': ['Scheikundige'],
      photo: ['data:image/jpeg;base64,/9j/4AAQ'],
    });
    expect(attributesOf(zoe.roles[3])).toEqual({
      uidNumber: ['1001'],
      gidNumber: ['100'],
      homeDirectory: ['/home/zoe'],
    });
  });

  it('gives groups that find their members by any spelling of the DN, or by login', async () => {
    expect(await contentOf(SERVER_DUMP)).toMatchObject([
      { groups: ['Choir', 'staff'] },
      { description: 'Sings on Fridays' },
      {},
    ]);
  });

  it('counts secrets and other entries in one warning each, and shows no secret', async () => {
    const readings = await read(
      SERVER_DUMP +
        entry(
          'sambaNTPassword: hunter2',
          'unicodePwd:: hunter2',
          'krbPrincipalKey;binary:: hunter2',
          'secretary: cn=Bo',
        ),
    );
    expect(warnings(readings)).toEqual([
      expect.stringMatching(/secrets.*: 4 /),
      expect.stringMatching(/neither.*: 1 \("domain"\)/),
    ]);
    expect(JSON.stringify(readings)).not.toContain('hunter2');
    expect(attributesOf(people(readings)[1])).toEqual({ secretary: ['cn=Bo'] });
  });

  it.each([
    ['a later time', SERVER_DUMP.replace('20200101000000Z', '20210101000000Z\nentryCSN: 1\nmemberOf: cn=Choir')],
    ['CRLF and a byte-order mark', `\ufeff${SERVER_DUMP.replaceAll('\n', '\r\n')}`],
    ['UTF-16', iconv.encode(SERVER_DUMP, 'utf-16le')],
    ['a code page', iconv.encode(SERVER_DUMP, 'windows-1252')],
    [
      'a fold after every byte',
      Buffer.from(
        Buffer.from(SERVER_DUMP)
          .toString('latin1')
          .replace(/(?<=^(?:sn|cn):.*)(?=.)/gm, '\n '),
        'latin1',
      ),
    ],
    ['a blank after every line', SERVER_DUMP.replaceAll('\n', ' \n')],
    ['an indent', SERVER_DUMP.replace(/^(?=.)/gm, '    ')],
    ['no blank lines', SERVER_DUMP.replaceAll('\n\n', '\n')],
    ['attribute names in capitals', SERVER_DUMP.replace(/^\w+/gm, (name) => name.toUpperCase())],
    ['changetype: add', SERVER_DUMP.replace(/^dn:.*/gm, '$&\nchangetype: add')],
    [
      "ldapsearch's report",
      `SASL started\n${SERVER_DUMP}# search result\nsearch: 2\nresult: 0 Success\n\n# numEntries: 4\n`,
    ],
  ])('reads the same with %s', async (_, file) => {
    const readings = await read(file);
    expect(readings.filter(({ kind }) => kind === 'invalid')).toEqual([]);
    expect(exportedFrom(readings)).toEqual(await contentOf(SERVER_DUMP));
  });

  it('warns of a search that was cut short', async () => {
    expect(warnings(await read(`${entry()}search: 2\nresult: 4 Size limit exceeded\n`))).toEqual([
      expect.stringContaining('entries may be missing'),
    ]);
  });

  it('has room for a group with more members than a record has properties', async () => {
    const members = Array.from({ length: 260_000 }, (_, index) => `memberUid: u${index}\n`).join('');
    expect(groups(await read(`dn: cn=all,o=x\nobjectClass: posixGroup\n${members}`))[0].members).toHaveLength(260_000);
  });
});

describe("Mozilla's address book", () => {
  it('gives both addresses and the birthday, and its DNs find members but are no keys', async () => {
    const readings = await read(ADDRESS_BOOK);
    const [bo] = people(readings);
    expect([bo.key, groups(readings)[0].key]).toEqual([undefined, undefined]);
    expect(bo.fields).toEqual({
      fullName: 'Reed, Bo',
      firstName: 'Bo',
      surname: 'Reed',
      nickname: 'Bobo',
      dateOfBirth: '--04-05',
    });
    expect(rolesOf(bo, 'email').map(({ address }) => address)).toEqual(['bo@example.org', 'reed@example.org']);
    expect(rolesOf(bo, 'location')).toEqual([
      {
        name: 'work',
        organization: 'Acme',
        street: 'Markt 2',
        city: 'Delft',
        country: 'Netherlands',
        faxes: ['015 9'],
      },
      { name: 'home', street: 'Dam 1\nRear', city: 'Gouda', postalCode: '0123' },
    ]);
    expect(exportedFrom(readings)[0]).toMatchObject({ groups: ['Rowers'] });
  });
});

describe('an entry', () => {
  it('of Active Directory is a person, unless it is a computer', async () => {
    const account =
      'dn: CN=Reed\\, Bo,OU=Staff,DC=example\nobjectClass: user\nsAMAccountName: breed\nc: NL\nco: Holland\nwhenChanged: 1\n';
    const readings = await read(`${account}\n${account}objectClass: computer\n`);
    expect(people(readings)).toMatchObject([
      {
        name: 'breed',
        key: 'cn=reed\\, bo,ou=staff,dc=example',
        attributes: [],
        roles: [{ fields: { country: 'Holland', countryCode: 'NL' } }],
      },
    ]);
  });

  it('takes a name in some language when it has no other', async () => {
    const ada = await person('cn;lang-ja: 名', 'sn;lang-ja: 姓', 'sn: Quill');
    expect(ada.fields).toEqual({ fullName: '名', firstName: '名', surname: 'Quill' });
  });

  it.each([
    [['postalAddress: Dam \\241 $ $ a\\5Cb'], [{ street: 'Dam $1\na\\b' }]],
    [
      ['postalAddress: Dam 1 $ 2611 Delft', 'l: Delft', 'postalCode: 2611'],
      [{ street: 'Dam 1', city: 'Delft', postalCode: '2611' }],
    ],
    [
      ['postalAddress: Dam 1 $ Gouda', 'street: Kade 3'],
      [{ street: 'Kade 3' }, { street: 'Dam 1\nGouda' }],
    ],
  ])('gives the addresses in %j', async (lines, fields) => {
    expect((await person(...lines)).roles.map((role) => role.fields)).toEqual(fields);
  });

  it('keeps binary values as data, and fetches no URL', async () => {
    const readings = await read(
      entry('userCertificate;binary:: QUJD', `blob:: ${base64('\0\x01a')}`, 'jpegPhoto:< file:///photo.jpg'),
    );
    expect(attributesOf(people(readings)[0])).toEqual({
      usercertificate: ['data:application/octet-stream;base64,QUJD'],
      blob: ['data:application/octet-stream;base64,AAFh'],
    });
    expect(warnings(readings)).toEqual([expect.stringContaining('point to a file or URL')]);
  });

  it.each([
    ['dn: cn=x,o=y\nchangetype: modify\nreplace: userPassword\nuserPassword: hunter2\n-\n', /changetype on line 2/],
    ['dn: cn=x,o=y\nuserPassword: a\nhunter2\n', /Line 3 is not/],
    ['dn: cn=x,o=y\ncn:: hunter2\n', /line 2 is not valid base64/],
    ['cn: x\nuserPassword: hunter2\n', /no dn/],
    ['dn: cn=x,o=y\n', /ends after its dn/],
  ])('that cannot be read is reported, and the next is read (%#)', async (bad, message) => {
    const readings = await read(`${bad}\n${entry('uid: ada')}`);
    expect(readings[0]).toMatchObject({ kind: 'invalid', line: 1, message: expect.stringMatching(message) });
    expect(names(readings)).toEqual(['ada']);
    expect(JSON.stringify(readings)).not.toContain('hunter2');
  });

  it.each([
    ['an unknown version', `version: 2\n${entry()}`, /^line 1: only version 1/],
    ['too many values', entry('a: b\n'.repeat(250_001)), /^line 1: the record has more properties/],
  ])('fails the file with %s', async (_, file, message) => {
    await expect(read(file)).rejects.toThrow(message);
  });
});

describe("a server's own attributes", () => {
  it.each([
    ['objectGUID:: AAECAwQFBgcICQoLDA0ODw==', '03020100-0504-0706-0809-0a0b0c0d0e0f'],
    ['objectGUID: {03020100-0504-0706-0809-0A0B0C0D0E0F}', '03020100-0504-0706-0809-0a0b0c0d0e0f'],
    ['nsUniqueId: 03020100-05040706-08090a0b-0c0d0e0f', '03020100-05040706-08090a0b-0c0d0e0f'],
    ['ipaUniqueID: 03020100-0504-0706-0809-0a0b0c0d0e0f', '03020100-0504-0706-0809-0a0b0c0d0e0f'],
    ['ipaUniqueID: autogenerate', 'cn=bo,o=x'],
  ])('give the key in %s', async (line, key) => {
    const [bo] = people(await read(`dn: CN=Bo,O=x\nobjectClass: user\n${line}\n`));
    expect([bo.key, ...bo.aliases]).toEqual([...new Set([key, 'cn=bo,o=x'])]);
  });

  it.each([
    ['userAccountControl: 66048', true],
    ['userAccountControl: 514', false],
    ['nsAccountLock: TRUE', false],
    ['sambaAcctFlags: [UD   ]', false],
    ['nsAccountLock: perhaps', undefined],
  ])('give the status in %s', async (line, active) => {
    expect((await person(line)).active).toBe(active);
  });

  it("give Exchange's addresses once each, and its picture", async () => {
    const proxies = ['smtp:b@example.org', 'SMTP:A@example.org', 'SIP:c@example.org', 'X500:/o=x'];
    const ada = await person(
      'mail: a@example.org',
      ...proxies.map((text) => `proxyAddresses: ${text}`),
      'thumbnailPhoto:: /9j/4AAQ',
    );
    expect(rolesOf(ada, 'email').map(({ address }) => address)).toEqual(['a@example.org', 'b@example.org']);
    expect(attributesOf(ada).photo).toEqual(['data:image/jpeg;base64,/9j/4AAQ']);
  });

  it('give the links that ldifde writes after the entries, and no other change', async () => {
    const modify = (dn, ...changes) =>
      `dn: ${dn}\nchangetype: modify\n${changes.map((text) => `${text}\n-\n`).join('')}\n`;
    const readings = await read(
      'dn: CN=Sales,O=x\nchangetype: add\nobjectClass: group\nmember: CN=Cy,O=x\n\n' +
        modify(
          'cn=sales, o=x',
          'add: member\nmember: CN=Bo,O=x',
          'delete: member\nmember: CN=Cy,O=x',
          'add: managedBy\nmanagedBy: CN=Bo,O=x',
        ) +
        modify('CN=Bo,O=x', 'add: manager\nmanager: CN=Cy,O=x') +
        modify('CN=Bo,O=x', 'replace: mail\nmail: bo@example.org') +
        modify('CN=Elsewhere,O=x', 'add: member\nmember: CN=Bo,O=x'),
    );
    expect(readings).toMatchObject([
      { kind: 'manager', person: 'cn=bo,o=x', manager: 'CN=Cy,O=x' },
      { kind: 'invalid' },
      { kind: 'invalid' },
      { kind: 'group', name: 'Sales', members: [{ key: 'cn=bo,o=x' }] },
    ]);
  });
});

it('makes groups of memberOf only in a file without groups, and none of roles', async () => {
  const person = `dn: uid=ida,dc=example
objectClass: person
cn: Ida Kohl
memberOf: cn=Choir,cn=groups,cn=accounts,dc=example
memberOf: cn=helpdesk,cn=roles,cn=accounts,dc=example
`;
  const group = 'dn: cn=Board,dc=example\nobjectClass: groupOfNames\nmember: uid=ida,dc=example\n';
  expect((await importAll([person])).people[0].groups).toEqual(['Choir']);
  expect((await importAll([`${person}\n${group}`])).people[0].groups).toEqual(['Board']);
});
