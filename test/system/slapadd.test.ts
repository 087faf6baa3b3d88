import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Exported } from '../../src/formats/exported-record.js';
import { writeLdif } from '../../src/formats/ldif/write/writer.js';
import { ADDRESS_BOOK, SERVER_DUMP } from '../formats/ldif/samples.js';
import { read } from '../formats/reading.js';
import { awkwardDirectory } from '../formats/vcard/awkward.js';
import { ADA, expectSame, exportedFrom, role, user, write } from '../formats/vcard/exporting.js';

const SCHEMAS = ['core', 'cosine', 'nis', 'inetorgperson'];

/** Loads the export into a new database, with every value checked, and reads its dump. No server runs. */
async function expectToSurviveOpenLdap(records: Exported[], baseDn = 'dc=example,dc=org') {
  const folder = mkdtempSync(join(tmpdir(), 'rolebook-slapadd-'));
  const [data, config, file] = ['data', 'slapd.conf', 'export.ldif'].map((name) => join(folder, name));
  const run = (program: string, ...options: string[]) =>
    execFileSync(program, ['-f', config, ...options], {
      env: { PATH: `${process.env.PATH}:/usr/sbin` },
      stdio: 'pipe',
    });
  try {
    mkdirSync(data);
    const settings = [
      ...SCHEMAS.map((schema) => `include /etc/ldap/schema/${schema}.schema`),
      ...['modulepath /usr/lib/ldap', 'moduleload back_mdb', 'database mdb', 'dbnosync'],
      ...[`suffix "${baseDn}"`, `directory "${data}"`],
    ];
    writeFileSync(config, `${settings.join('\n')}\n`);
    writeFileSync(file, await write(writeLdif, records, { baseDn }));
    run('slapadd', '-o', 'value-check=yes', '-l', file);
    const readings = await read(run('slapcat'));
    expect(readings.filter(({ kind }) => kind === 'warning').at(-1)).toMatchObject({
      message: expect.stringContaining(': 3 ('),
    });
    expectSame(readings, records);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

it.each(['dc=example,dc=org', 'o=Société,c=FR', 'ou=x,o=y', 'c=NL', 'l=Delft', 'st=Utah', 'cn=book', 'uid=me'])(
  'slapadd takes an export under %s',
  async (baseDn) => {
    await expectToSurviveOpenLdap(exportedFrom(await read(SERVER_DUMP + ADDRESS_BOOK)), baseDn);
  },
);

it('slapadd takes names and values that LDAP holds equal, or has no syntax for', async () => {
  const names = [
    'Ada',
    'ADA',
    'ada 2',
    'a b',
    'a  b',
    'ａda',
    '#a+b, "c"\\',
    'İ',
    'i',
    '¨',
    '\u0307',
    '名'.repeat(255),
    ','.repeat(255),
  ];
  const roles = [
    role('email', 'a', { address: 'zoë@bücher.example' }),
    role('email', 'b', { address: 'a@example.org' }),
    role('email', 'c', { address: 'A@example.org' }),
    role('location', 'a', {
      street: 'Dam $1\\',
      phones: ['06-1', '06 1', '０６１', '*21#', 'ask', '-'],
      faxes: ['1$2'],
    }),
    role('location', 'b', { street: 'dam  $1\\' }),
  ];
  const everyone = names.map((name) => user(name, {}, roles, { drink: ['tea'], title: ['Dr', 'DR'] }));
  const empty = names.map((name) => ({ kind: 'group' as const, name, members: [] }));
  await expectToSurviveOpenLdap([ADA, ...everyone, ...empty]);
});

it('slapadd takes any text in any field', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(awkwardDirectory, (records) => expectToSurviveOpenLdap(records));
  await fc.assert(property, { seed: 4511, numRuns: Number(process.env.FUZZ_RUNS ?? 30), endOnFailure: true });
});
