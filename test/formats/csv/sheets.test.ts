import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { attributesOf, names, people, read, rolesOf, warnings } from '../reading.js';
import { table } from './samples.js';

const SHEET = table('name,E-Mail,phone,zip', 'Zoë Aa,z@example.org,0201,01067', 'Bo,bo@example.org,,');
const content = async (file: string | Buffer) => people(await read(file)).map(({ line, ...rest }) => rest);
const invalidLines = (readings) => readings.filter(({ kind }) => kind === 'invalid').map(({ line }) => line);

describe('a home-made sheet', () => {
  it('keeps leading zeros, and says which column went where', async () => {
    const readings = await read(SHEET);
    expect(readings[0].columns.map(({ field }) => field)).toEqual(['fullName', 'email', 'phone', 'postalCode']);
    expect(rolesOf(people(readings)[0], 'location')).toEqual([
      { name: 'other', postalCode: '01067', phones: ['0201'] },
    ]);
  });

  it.each([
    ...[...';\t|:~'].map((mark) => [`the separator ${JSON.stringify(mark)}`, SHEET.replaceAll(',', mark)]),
    ['a stated separator', `sep=%\n${SHEET.replaceAll(',', '%')}`],
    ...['\n', '\r', '\r\r\n'].map((end) => [`the ending ${JSON.stringify(end)}`, SHEET.replaceAll('\r\n', end)]),
    ['a byte-order mark', `\ufeff${SHEET}`],
    ['UTF-16', iconv.encode(SHEET, 'utf-16le')],
    ['windows-1252', iconv.encode(SHEET, 'windows-1252')],
    ['a title', `"Our choir, 2024",,,\nCompany,Acme\n\n${SHEET}`],
    ['empty rows', SHEET.replaceAll('\r\n', '\r\n,,,\r\n \r\n')],
    ['short rows', SHEET.replace(',,', '')],
    ['other headers', SHEET.replace('name,E-Mail,phone', ' FULL_NAME , e mail,Phone Number')],
    ['blanks around quotes', SHEET.replace(/[^,\r\n]+/g, ' "$&" ')],
    ['zeros kept by a formula', SHEET.replace('0201', '="0201"').replace('01067', '"=""01067"""')],
    ['its header again', SHEET.replace('Bo,', 'name,E-Mail,phone,zip\nBo,')],
    ['a fence', `\`\`\`csv\n${SHEET}\`\`\`\n`],
    ['a comment', `${SHEET}# checked in May\n`],
  ])('reads the same with %s', async (_, file) => {
    expect(await content(file)).toEqual(await content(SHEET));
  });

  it('does not cut a Shift_JIS letter whose second byte is the separator', async () => {
    const file = iconv.encode(table('name|notes', '竹田ポール|よろしくお願いします'), 'shift_jis');
    expect(people(await read(file))[0].fields).toMatchObject({
      fullName: '竹田ポール',
      description: 'よろしくお願いします',
    });
  });

  it('may have one column', async () => {
    expect(names(await read('Name\nVermeer, Ada\n"Bo"\n'))).toEqual(['Vermeer, Ada', 'Bo']);
    expect(names(await read('Name;\nVermeer, Ada;x\n'))).toEqual(['Vermeer, Ada']);
    expect(names(await read('email address\na@example.org\n'))).toEqual(['a@example.org']);
  });

  it('may repeat a header', async () => {
    const [ada] = people(await read('name,email,email,city,city,pet,pet\nAda,a@example.org,b@example.org,A,B,cat,dog'));
    expect(ada.roles.map(({ fields }) => fields.address ?? fields.city)).toEqual([
      'a@example.org',
      'b@example.org',
      'A',
      'B',
    ]);
    expect(attributesOf(ada)).toEqual({ pet: ['cat', 'dog'] });
  });

  it('keeps the cells past the header, with a warning', async () => {
    const readings = await read('name,email\nAda,a@example.org,more,\n');
    expect(attributesOf(people(readings)[0])).toEqual({ 'column 3': ['more'] });
    expect(warnings(readings)).toEqual([expect.stringMatching(/more cells than the header/)]);
  });

  it('takes a key and a login, and marks keys that may only count rows', async () => {
    const readings = await read('id,uid,name\n1,ada,Ada Vermeer\n');
    expect(people(readings)[0]).toMatchObject({
      key: '1',
      keyIsLocal: true,
      name: 'ada',
      fields: { fullName: 'Ada Vermeer' },
    });
  });

  it('drops passwords', async () => {
    const readings = await read('name,User Password,Passport\nAda,hunter2,X1\n');
    expect(JSON.stringify(readings)).not.toContain('hunter2');
    expect(attributesOf(people(readings)[0])).toEqual({ Passport: ['X1'] });
    expect(warnings(readings)).toEqual([expect.stringMatching(/"User Password" looks like a password/)]);
  });

  it('tells the meanings of Name and Title apart', async () => {
    const [ada, bo] = people(await read('Vorname;Name;Title\nAda;Vermeer;Dr.\nBo;Bo Wit;Chief\n'));
    expect(ada.fields).toMatchObject({ surname: 'Vermeer', fullName: 'Ada Vermeer', courtesy: 'Dr.' });
    expect([bo.name, attributesOf(bo)]).toEqual(['Bo Wit', { title: ['Chief'] }]);
  });

  it('invents nobody for a row that names nobody', async () => {
    const readings = await read('name,email,paid\nAda,,yes\n,,12\n');
    expect([names(readings), warnings(readings).length]).toEqual([['Ada'], 1]);
  });
});

describe('quotes', () => {
  it('hold line breaks, and later rows keep their lines', async () => {
    const [ada, bo] = people(await read(table('name,notes', 'Ada,"one\r\n\r\n""two"""', '"Bo" Wit,5" tall')));
    expect(ada.fields.description).toBe('one\n\n"two"');
    expect(bo).toMatchObject({ line: 5, name: '"Bo" Wit', fields: { description: '5" tall' } });
  });

  it.each([
    ['the end of the file', 'Bo,"open', 'Cy,x'],
    ['the next quoted cell', 'Bo,"open', 'Cy,"x"'],
    ['a cell of the same row', '"Bo,"x"', 'Cy,x'],
  ])('that stay open until %s cost only their row', async (_, open, next) => {
    const readings = await read(table('name,notes', 'Ada,x', open, next, 'Di,x'));
    expect([names(readings), invalidLines(readings)]).toEqual([['Ada', 'Cy', 'Di'], [3]]);
  });

  it('that happen to pair up across rows give a warning', async () => {
    const readings = await read(table('name,email,notes', 'Ada,,"open', 'Bo,bo@example.org,5"'));
    expect(warnings(readings)).toEqual([expect.stringMatching(/look like rows/)]);
  });
});

describe('a column of dates', () => {
  const file = (...dates: string[]) => table('name,born', ...dates.map((date) => `Ada,${date}`));
  const births = (readings) => people(readings).map(({ fields }) => fields.dateOfBirth);

  it.each([
    [
      ['4/5/1966', '25/4/1970'],
      ['1966-05-04', '25/4/1970'],
    ],
    [
      ['4-5-1966', '4/25/1970 0:00'],
      ['1966-04-05', '1970-04-25'],
    ],
    [
      ['4.5.1966', '4.25.1970'],
      ['1966-04-05', '1970-04-25'],
    ],
    [
      ['4.5.1966', '5 Apr 1966'],
      ['4.5.1966', '5 Apr 1966'],
    ],
  ])('settles %j in either order', async (dates, expected) => {
    const readings = await read(file(...dates));
    expect([births(readings), warnings(readings)]).toEqual([expected, []]);
    expect(births(await read(file(...dates.toReversed())))).toEqual(expected.toReversed());
  });

  it('is settled by its last row, however long it is', async () => {
    const readings = await read(file(...Array(4000).fill('4/5/1966'), '25/4/1970'));
    expect(new Set(births(readings))).toEqual(new Set(['1966-05-04', '25/4/1970']));
    expect(people(readings).every(({ line }, index) => line === index + 2)).toBe(true);
  });

  it.each([[['4/5/1966']], [['25/4/1970', '4/5/1966', '4/25/1970']]])('warns of %j', async (dates) => {
    const readings = await read(file(...dates));
    expect(births(readings)).toEqual(dates);
    expect(warnings(readings)[0]).toMatch(/born=dateOfBirth:dmy/);
  });

  it('takes the order that is given', async () => {
    const columns = [{ column: 'born', field: 'dateOfBirth:mdy' }];
    expect(births(await read(file('4/5/1966'), { columns }))).toEqual(['1966-04-05']);
  });
});

describe('--column', () => {
  const FILE = table('Members', 'Wer;Wo;Draht;Größe;Intern', 'Ada;Delft;0201;42;x');
  const choose = (...pairs: string[]) =>
    read(FILE, { columns: pairs.map((pair) => ({ column: pair.split('=')[0], field: pair.split('=')[1] })) });

  it('places columns that are not known', async () => {
    const [ada] = people(
      await choose('wer=name', 'Wo=city:home', 'Draht=phone:home', 'Größe=attribute:size', 'Intern=ignore'),
    );
    expect([ada.name, attributesOf(ada)]).toEqual(['Ada', { size: ['42'] }]);
    expect(rolesOf(ada, 'location')).toEqual([{ name: 'home', city: 'Delft', phones: ['0201'] }]);
  });

  it('lists the choices for an unknown field or an absent header', async () => {
    await expect(choose('Wer=moniker')).rejects.toThrow(/no field "moniker".*fullName, firstName/);
    await expect(choose('Who=fullName')).rejects.toThrow(/^line 2: there is no column "Who".*"Wer", "Wo"/);
    await expect(read(FILE, { format: 'csv' })).rejects.toThrow(/^line 2: .*"Wer".*--column/);
  });
});
