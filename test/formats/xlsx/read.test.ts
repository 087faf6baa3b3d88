import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { people, read, rolesOf, warnings } from '../reading.js';
import { partsWith, shared, zipOf } from './workbooks.js';

const fixture = (program: string) => readFileSync(new URL(`../../fixtures/workbooks/${program}.xlsx`, import.meta.url));
const HEADER = `<row>${shared(0)}${shared(1)}</row>`;

describe.each(['libreoffice', 'openpyxl', 'xlsxwriter'])('a workbook written by %s', (program) => {
  it('gives the first sheet with people, with dates as dates and numbers as shown', async () => {
    const events = await read(fixture(program));
    const [zoe, hanako] = people(events);
    expect(zoe).toMatchObject({ line: 4, key: '1001', name: 'Zoë Adler', active: true });
    expect(zoe.fields).toMatchObject({ dateOfBirth: '1966-05-04', description: 'One & "two"\n<three>' });
    expect(rolesOf(zoe, 'location')).toEqual([{ name: 'other', postalCode: '01067', phones: ['020 7946 0011'] }]);
    expect(hanako).toMatchObject({ line: 5, active: false, fields: { surname: '山田', dateOfBirth: '--07-09' } });
    expect(warnings(events)).toEqual([expect.stringMatching(/Only the sheet "Staff".*"Leavers".*--sheet/)]);
  });

  it.each(['leavers', '3'])('gives the sheet %j', async (sheet) => {
    const events = await read(fixture(program), { sheet });
    expect([people(events).map(({ name }) => name), warnings(events)]).toEqual([['Tom Beck'], []]);
  });
});

it('reads the runs of a text without their pronunciation, and escaped characters', async () => {
  const name = '<r><t>山田</t></r><r><t xml:space="preserve"> 花子</t></r><rPh><t>ヤマダ</t></rPh>';
  const rows = `${HEADER}<row>${shared(2)}${shared(3)}</row>`;
  const [{ fields }] = people(
    await read(await zipOf(partsWith(rows, ['Name', 'Notes', name, 'a_x000D_\nb _x005F_x0041_']))),
  );
  expect(fields).toMatchObject({ fullName: '山田 花子', description: 'a\nb _x0041_' });
});

it.each([
  ['<c t="e"><v>#REF!</v></c>', /shows the error "#REF!"/],
  ['<c><f>A1</f><v/></c>', /never calculated/],
])('warns that %s counts as empty', async (cell, message) => {
  const events = await read(
    await zipOf(partsWith(`${HEADER}<row>${shared(2)}${cell}</row>`, ['Name', 'Email', 'Ida'])),
  );
  expect([people(events)[0].roles, warnings(events)]).toEqual([[], [expect.stringMatching(message)]]);
});

describe('is refused', () => {
  const STRINGS = ['Name', 'Email', 'x'.repeat(30_000)];
  const withRows = (rows: string) => zipOf(partsWith(HEADER + rows, STRINGS));
  /** Changes a field of the sheet's entry in the list of parts, which is the last one. */
  const withEntry = async (rows: string, offset: number, value: number) => {
    const file = await withRows(rows);
    file.writeUInt32LE(value, file.lastIndexOf('PK\x01\x02') + offset);
    return file;
  };
  const [CHECKSUM, SIZE] = [16, 24];
  const PADDING = ' '.repeat(5_000_000);

  it.each([
    ['cut short', async () => fixture('libreoffice').subarray(0, 3000), /damaged/],
    ['with a wrong checksum', () => withEntry('', CHECKSUM, 1), /checksum/],
    ['with broken XML', () => withRows('<row><c></row>'), /damaged/],
    ['with an entity of its own', () => withRows('<row><c t="str"><v>&more;</v></c></row>'), /damaged/],
    ['with a cell outside the sheet', () => withRows('<row><c r="ZZZZZZ2"><v>1</v></c></row>'), /outside the sheet/],
    ['with a text that is missing', () => withRows(`<row>${shared(9)}</row>`), /text that is missing/],
    ['that understates its size', () => withEntry(PADDING, SIZE, 1000), /damaged/],
    ['that is another ZIP file', () => zipOf({ 'people.csv': 'name\nIda' }), /no \.xlsx workbook/],
    ['without people', () => zipOf(partsWith('')), /no sheet has names/],
  ])('a workbook %s', async (_, file, message) => {
    await expect(read(await file())).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ['states a huge size', () => withEntry('', SIZE, 2 ** 31), /more than 512 MiB/],
    ['inflates', () => withRows(PADDING), /100 times its size/],
    ['repeats a long text', () => withRows(`<row>${shared(2).repeat(1000)}</row>`), /far more text/],
  ])('a workbook that %s', async (_, file, message) => {
    await expect(read(await file())).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringMatching(message),
    });
  });

  it('a sheet that is not there, and --sheet for text', async () => {
    await expect(read(fixture('openpyxl'), { sheet: 'Choir' })).rejects.toThrow(/no sheet "Choir".*"Staff", "Leavers"/);
    await expect(read('name\nIda', { sheet: 'Choir' })).rejects.toThrow(/Leave out --sheet/);
  });
});
