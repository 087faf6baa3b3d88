import { expect, it } from 'vitest';
import { attributesOf, card, collect, people, read } from './reading.js';

it.each([
  ['', /is empty/],
  ['\ufeff \n', /is empty/],
  ['name,email\nAda,a@example.org\n', /not in a known format/],
  ['BEGIN:VCALENDAR\nEND:VCALENDAR\n', /not in a known format/],
])('refuses the file %j', async (file, message) => {
  await expect(read(file)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) });
});

it.each(['klingon', 'base64', '', 'constructor'])('refuses the encoding %j', async (encoding) => {
  await expect(read(card(), { encoding })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});

it.each([
  ['line', 'a', /^line 2: the line is longer than the limit of 32 MiB/],
  ['value', `${'a'.repeat(999)}\n `, /^line 1: the record is larger than the limit of 64 MiB/],
  ['run of blank lines', '\n', /^line 1: .* 1,000,000/],
  ['card', '\nTEL:1', /^line 1: .* 250,000/],
])('stops reading an endless %s, and closes the source', async (_, piece, message) => {
  let isClosed = false;
  async function* endless() {
    try {
      yield Buffer.from('BEGIN:VCARD\nNOTE:');
      const chunk = Buffer.from(piece.repeat(1000));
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
