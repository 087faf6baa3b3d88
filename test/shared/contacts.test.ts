import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { open, temporaryFolder } from '../support/stores.js';
import { readShared, sharedPath } from './data.js';

const files = Object.entries(JSON.parse(readShared('contacts/expected.json')));
const textsIn = (value) => (typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(textsIn));

async function expectContents(api, { people, emails, mustContain }) {
  const items = [...(await api.everything()).values()];
  expect((await api.users()).totalCount).toBe(people);
  expect(new Set(items.filter(({ type }) => type === 'email').map(({ address }) => address))).toEqual(new Set(emails));
  const texts = textsIn(items);
  expect(mustContain.filter((wanted) => !texts.some((text) => text.includes(wanted)))).toEqual([]);
}

test('there are 29 files, of which 18 are vCards', () => {
  expect([files.length, files.filter(([file]) => file.endsWith('.vcf')).length]).toEqual([29, 18]);
});

test.each(files)(
  '%s gives what is expected, also after a second import and after an export',
  async (file, expected) => {
    const db = join(temporaryFolder(), 'contacts.db');
    const importFile = async () =>
      JSON.parse((await run(['import', sharedPath(`contacts/${file}`), '--db', db, '--json'])).stdout);
    expect(await importFile()).toMatchObject({ created: expected.people, updated: 0, skipped: 0 });
    const api = await open(db);
    await expectContents(api, expected);

    const before = await api.export('BACKUP');
    expect(await importFile()).toMatchObject({ created: 0, updated: 0, unchanged: expected.people });
    expect(await api.export('BACKUP')).toBe(before);

    const copy = await open('memory');
    await copy.importFile(await api.export({ vcf: 'VCARD', csv: 'CSV', ldif: 'LDIF' }[file.split('.').at(-1)]));
    await expectContents(copy, expected);
  },
);
