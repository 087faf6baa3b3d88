import { isUtf8 } from 'node:buffer';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { CASES, casesIn, importAll, inputFile } from './inputs.js';
import { workbookWith } from './xlsx/workbooks.js';

const rowsOf = (text: string): string[][] => parse(text, { relax_column_count: true, relax_quotes: true });
const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const joined = (rows: string[][], separator: string) =>
  rows
    .map((cells) => `${cells.map((cell) => (/[",;\n]/.test(cell) ? quoted(cell) : cell)).join(separator)}\r\n`)
    .join('');

function withHeader(text: string, change: (header: string) => string): string {
  return text.replace(/^(version:.*\r?\n)?(.*)/, (_, version = '', header) => version + change(header));
}

function inCodePage(text: string): Buffer {
  return iconv.encode(text, /[^\0-\xff]/.test(text) ? 'shift_jis' : 'windows-1252');
}

const ANY_FILE = {
  'as it is': (text) => text,
  'with a byte-order mark and CRLF': (text) => `\ufeff${text.replace(/\r?\n/g, '\r\n')}`,
  'in UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
};
const TABLE = {
  'in a code page': inCodePage,
  'with semicolons': (text) => joined(rowsOf(text), ';'),
  'with tabs': (text) => joined(rowsOf(text), '\t'),
  'with every cell in quotes': (text) =>
    rowsOf(text)
      .map((cells) => cells.map(quoted).join(','))
      .join('\n'),
  'with its header in capitals': (text) => withHeader(text, (header) => header.toUpperCase()),
  'with its header in lower case': (text) => withHeader(text, (header) => header.toLowerCase()),
  'under a title': (text) => `Our people, spring 2026\n\n${text}`,
  'as a workbook': (text) => workbookWith(rowsOf(text)),
  'as a workbook with a title': (text) => workbookWith([['Staff'], [], ...rowsOf(text)]),
};
const LIST = {
  'in a code page': inCodePage,
  'on one line with commas': (text) => text.trim().replace(/\r?\n/g, ', '),
  'on one line with semicolons': (text) => text.trim().replace(/\r?\n/g, '; '),
  'under a title': (text) => `Our people, spring 2026\n\n${text}`,
  'as a workbook': (text) =>
    workbookWith(
      text
        .trim()
        .split(/\r?\n/)
        .map((line) => [line]),
    ),
};

function matcherFor({ streetHas, ...values }) {
  return { ...values, ...(streetHas && { streets: expect.stringContaining(streetHas) }) };
}

describe.each(CASES)('$kind', ({ files, people }) => {
  const ways = { ...ANY_FILE, ...{ csv: TABLE, txt: LIST }[files[0].split('.').at(-1)] };

  it.each(Object.entries(ways))('%s', async (_, save) => {
    const saved = await Promise.all(files.map((name) => save(inputFile(name).toString())));
    expect((await importAll(saved)).people).toMatchObject(people.map(matcherFor));
  });
});

// Their expected values are model-labelled.
describe.each(casesIn('more-inputs'))('$kind', ({ files: [name], people }) => {
  const file = inputFile(name, 'more-inputs');
  const ways = { 'as it is': () => file };
  if (name.endsWith('.csv') && isUtf8(file)) {
    const text = file.toString().replace(/^\ufeff/, '');
    const rows = parse(text, { delimiter: /^[^,\n]*;/.test(text) ? ';' : ',', relax_column_count: true });
    ways['with tabs'] = () => joined(rows, '\t');
    ways['as a workbook'] = () => workbookWith(rows);
  }

  it.each(Object.entries(ways))('%s', async (_, save) => {
    const saved = await save();
    expect((await importAll([saved, saved])).people).toMatchObject(people.map(matcherFor));
  });
});
