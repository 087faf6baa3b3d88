import { posix } from 'node:path';
import { badInput } from '../../model/errors.js';
import { BUILT_IN_FORMATS, type NumberFormat, numberFormat } from './number-formats.js';
import type { WorkbookPackage } from './package.js';
import { RichText } from './text.js';

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  readonly parts: WorkbookPackage;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly formatOf: (style: number) => NumberFormat;
}

interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, which is the same in the strict and the transitional standard. */
  readonly type: string;
  readonly part: string;
}

export async function readWorkbook(parts: WorkbookPackage): Promise<Workbook> {
  const main = (await relationshipsOf(parts, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (!main?.endsWith('workbook.xml'))
    throw badInput('The file is a ZIP file, but no .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.');
  const related = await relationshipsOf(parts, main);
  const worksheets = new Map(related.filter(({ type }) => type === 'worksheet').map(({ id, part }) => [id, part]));
  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  await parts.parse(main, {
    open(element, attributes) {
      if (element === 'workbookPr') countsFrom1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (element !== 'sheet') return;
      const id = attributes[Object.keys(attributes).find((name) => name.endsWith(':id')) ?? ''];
      const part = worksheets.get(id);
      worksheets.delete(id);
      if (part) sheets.push({ name: attributes.name ?? '', part, isHidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  const partOfType = (wanted: string): string | undefined => related.find(({ type }) => type === wanted)?.part;
  const strings = await readStrings(parts, partOfType('sharedStrings'));
  const codes = await readFormatCodes(parts, partOfType('styles'));
  const formats: NumberFormat[] = [];
  const formatOf = (style: number): NumberFormat => {
    const index = style in codes ? style : 0;
    formats[index] ??= numberFormat(codes[index] ?? '', countsFrom1904);
    return formats[index];
  };
  return { parts, sheets, strings, formatOf };
}

async function relationshipsOf(parts: WorkbookPackage, source: string): Promise<Relationship[]> {
  const folder = posix.dirname(source);
  const part = posix.join(folder, '_rels', `${posix.basename(source)}.rels`);
  const found: Relationship[] = [];
  if (source === '' && parts.sizeOf(part) === undefined) return found;
  await parts.parse(part, {
    open(element, { Id, Type = '', Target = '' }) {
      if (element !== 'Relationship') return;
      found.push({ id: Id, type: posix.basename(Type), part: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return found;
}

async function readStrings(parts: WorkbookPackage, part: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  // Some programs name this part, and leave it out when no cell needs it.
  if (part === undefined || parts.sizeOf(part) === undefined) return strings;
  const current = new RichText();
  await parts.parse(part, {
    open: (element) => current.open(element),
    text: (text) => current.text(text),
    close: (element) => (element === 'si' ? strings.push(current.take()) : current.close(element)),
  });
  return strings;
}

/** The number format of each cell style. */
async function readFormatCodes(parts: WorkbookPackage, part: string | undefined): Promise<string[]> {
  const custom = new Map<number, string>();
  const ids: number[] = [];
  let section: string | undefined;
  if (part === undefined) return [];
  await parts.parse(part, {
    open(element, { numFmtId = '0', formatCode = '' }) {
      if (element === 'numFmts' || element === 'cellXfs') section = element;
      else if (element === 'numFmt' && section === 'numFmts') custom.set(Number(numFmtId), formatCode);
      else if (element === 'xf' && section === 'cellXfs') ids.push(Number(numFmtId));
    },
    close(element) {
      if (element === section) section = undefined;
    },
  });
  return ids.map((id) => custom.get(id) ?? BUILT_IN_FORMATS.get(id) ?? '');
}
