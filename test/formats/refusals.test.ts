import { expect, it } from 'vitest';
import { attributesOf, card, collect, people, read } from './reading.js';

it.each([
  ['', /is empty/],
  ['\ufeff \n', /is empty/],
  ['Ada,12\nBo,13\n', /not in a known format.*--column/],
  ['Dear all,\nplease send me your\nname, and say whether you can come to the party\nby Friday.\n', /not in a known/],
  ['The form asks for\nname, address, phone, and more.\nSend it to us\nby Friday.\n', /not in a known format/],
  ['Name: Ada\nEmail: a@example.org\n', /not in a known format/],
  ['Name: Ada\nPhone: +44 20 7946 0011\n', /not in a known format/],
  ['list of things to buy\n  milk\nand more\n', /not in a known format/],
  ['PK\x03\x04\nname,email\n', /workbook/],
  ['%PDF-1.7\nname,email\n', /PDF/],
  ['[\n "name",\n "email"\n]', /JSON/],
  ['<!doctype html>\nname,email\n', /HTML/],
  ['BEGIN:VCALENDAR\nEND:VCALENDAR\n', /not in a known format/],
])('refuses the file %j', async (file, message) => {
  await expect(read(file)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) });
});

it.each([
  ['name,notes\nAda,"x\nBEGIN:VCARD\nFN:Eve\nEND:VCARD"\n', 'csv sheet'],
  ['name,notes\nAda,"x\ndn: cn=Eve"\n', 'csv sheet'],
  ['user name,email\nAda,a@example.org\n', 'csv sheet'],
  [`${'# name, email\n'.repeat(9000)}user Ada\n`, 'archive'],
  ['user Ada\n  description \\\nBEGIN:VCARD\n', 'archive'],
  ['# name, email\ndn: cn=Ada\nobjectClass: person\ncn: Ada\n', 'ldif'],
  [`name,email\n${card('FN:Ada')}`, 'vcard'],
])('does not take one format for another (%#)', async (file, origin) => {
  expect(people(await read(file))).toMatchObject([{ name: 'Ada', origin: expect.stringContaining(origin) }]);
});

it('refuses columns for a file that is no table', async () => {
  const columns = [{ column: 'FN', field: 'fullName' }];
  await expect(read(card('FN:Ada'), { columns })).rejects.toThrow(/not a table/);
});

it.each(['klingon', 'base64', '', 'constructor'])('refuses the encoding %j', async (encoding) => {
  await expect(read(card(), { encoding })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});

const NOTE = 'BEGIN:VCARD\nNOTE:';

it.each([
  ['line', NOTE, 'a', /^line 2: the line is longer than the limit of 32 MiB/],
  ['value', NOTE, `${'a'.repeat(999)}\n `, /^line 1: the record is larger than the limit of 64 MiB/],
  ['run of blank lines', NOTE, '\n', /^line 1: .* 1,000,000/],
  ['card', NOTE, '\nTEL:1', /^line 1: .* 250,000/],
  ['quoted cell', 'name,email\n"', `${'a'.repeat(999)}\n`, /^line 2: the record is larger/],
  ['run of cells', 'name,email\n', `${','.repeat(100_000)}\n`, /^line 2: the row has more cells/],
  ['continued line', 'user ada\n surname ', `${'a'.repeat(999)}\\\n`, /^line 2: the record is larger/],
])('stops reading an endless %s, and closes the source', async (_, start, piece, message) => {
  let isClosed = false;
  async function* endless() {
    try {
      yield Buffer.from(start);
      const chunk = Buffer.from(piece.repeat(Math.ceil(100_000 / piece.length)));
      while (true) yield chunk;
    } finally {
      isClosed = true;
    }
  }
  const refusal = { code: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) };
  await expect(collect(endless())).rejects.toMatchObject(refusal);
  expect(isClosed).toBe(true);
});

it('reads a card with a 10 MB photo', async () => {
  const photo = Buffer.alloc(10_000_000, 'photo').toString('base64');
  const readings = await read(card(`PHOTO;ENCODING=b;TYPE=PNG:${photo.replace(/.{74}/g, '$&\r\n ')}`));
  expect(attributesOf(people(readings)[0]).photo?.[0] === `data:image/png;base64,${photo}`).toBe(true);
});
