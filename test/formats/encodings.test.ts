import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { BLOCK_BYTES } from '../../src/formats/text/blocks.js';
import { card, names, people, read, warnings } from './reading.js';
import { DESKTOP_EXPORT, PHONE_EXPORT } from './samples.js';

const FILE = DESKTOP_EXPORT + PHONE_EXPORT + card('FN:𠮷田');
const named = (...shown: string[]) => shown.map((name) => card(`FN:${name}`)).join('');

describe('a file gives the same records', () => {
  it.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
  ])('in %s, with a byte-order mark: %s', async (encoding, addBOM) => {
    expect(await read(iconv.encode(FILE, encoding, { addBOM }))).toEqual(await read(FILE));
  });

  it.each(['\n', '\r', '\r\r\n'])('with the line ending %j', async (ending) => {
    expect(await read(FILE.replaceAll('\r\n', ending))).toEqual(await read(FILE));
  });

  it('with byte-order marks between its cards', async () => {
    expect(await read(FILE.replaceAll('BEGIN', '\ufeffBEGIN'))).toEqual(await read(FILE));
  });

  it.each([
    ['utf-8', 1],
    ['utf-16be', 2],
  ])('wherever a block of %s ends', async (encoding, width) => {
    const file = card('FN:é𠮷', ' x').replaceAll('\r\n', '\r\r\n') + card('FN:Bo');
    for (let shift = 1; shift < 50; shift++) {
      const padded = `${card('FN:Ada')}${' '.repeat(BLOCK_BYTES / width - card('FN:Ada').length - shift)}\n${file}`;
      expect(await read(iconv.encode(padded, encoding))).toMatchObject([{}, { name: 'é𠮷x' }, { line: 11 }]);
    }
  });

  it.each(['2.1', '3.0'])('when a fold in version %s cuts a letter in two', async (version) => {
    const readings = await read(Buffer.from(card(`VERSION:${version}`, 'FN:Zo\xc3', ' \xab'), 'latin1'));
    expect(readings).toMatchObject([{ name: 'Zoë' }]);
  });
});

describe('a code page', () => {
  it.each([
    ['windows-1252', ['José Müller', 'Seán O’Brien']],
    ['windows-1250', ['Łukasz Wałęsa', 'Jiří Dvořák']],
    ['windows-1251', ['Иван Петров']],
    ['shift_jis', ['山田 太郎', '能登 表']],
    ['gb18030', ['王小明', '李华', '联通']],
  ])('is guessed to be %s, with one warning', async (encoding, shown) => {
    const readings = await read(iconv.encode(named(...shown), encoding));
    expect(names(readings)).toEqual(shown);
    expect(warnings(readings)).toEqual([expect.stringMatching(`${encoding}.*--encoding`)]);
  });

  it('is noticed when it starts late in a UTF-8 file', async () => {
    const early = card('FN:Zoë', `NOTE:${'a'.repeat(2_000_000)}`);
    const readings = await read(Buffer.concat([Buffer.from(early), iconv.encode(named('José'), 'windows-1252')]));
    expect(readings).toMatchObject([{ name: 'Zoë' }, { kind: 'warning', line: 8 }, { name: 'José' }]);
  });

  it('needs no guess when CHARSET or the caller names it', async () => {
    const declared = card('FN;CHARSET=ISO-8859-2;ENCODING=QUOTED-PRINTABLE:Ji=F8=ED');
    expect(await read(declared)).toMatchObject([{ name: 'Jiří' }]);
    const given = await read(iconv.encode(named('Jiří'), 'windows-1250'), { encoding: 'CP1250' });
    expect(given).toMatchObject([{ name: 'Jiří' }]);
  });

  it('is not believed of text that has since been saved as UTF-8', async () => {
    expect(await read(card('FN;CHARSET=windows-1252:José'))).toMatchObject([{ name: 'José' }]);
    expect(await read(named('José'), { encoding: 'latin1' })).toMatchObject([{ kind: 'warning' }, { name: 'José' }]);
  });

  it('that is not known gives a warning', async () => {
    expect(warnings(await read(card('FN;CHARSET=klingon:José')))).toEqual([expect.stringContaining('"klingon"')]);
  });
});

it('reads UTF-8 whose last letter is cut short as UTF-8, with a warning', async () => {
  const readings = await read(card('NOTE;CHARSET=UTF-8;QUOTED-PRINTABLE:Zo=C3=AB =C3'));
  expect(people(readings)[0]?.fields.description).toBe('Zoë \ufffd');
  expect(warnings(readings)).toEqual([expect.stringContaining('not valid utf-8')]);
});
