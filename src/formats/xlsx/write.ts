import { Readable } from 'node:stream';
import yazl from 'yazl';
import { RolebookError } from '../../model/errors.js';
import { protectText } from '../csv/cells.js';
import { type TableRow, tableOf } from '../csv/write/writer.js';
import type { FormatWriter, LeaveOut } from '../exported-record.js';
import { MOST_COLUMNS, MOST_ROWS } from './sheet-rows.js';
import { escapeText } from './text.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET_PART = 'xl/worksheets/sheet1.xml';
/** Excel refuses a workbook with a longer cell. */
const LONGEST_CELL = 32_767;
const PIECE_LENGTH = 64 * 1024;

function relationships(targets: Readonly<Record<string, string>>): string {
  const entries = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries.join('')}</Relationships>`;
}

function contentType(part: string, type: string): string {
  return `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
}

/** Style 1 has the number format Text, so that a cell stays text when it is edited. Style 2 is the same in bold. */
const FIXED_PARTS: Readonly<Record<string, string>> = {
  '[Content_Types].xml': [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    contentType('xl/workbook.xml', 'sheet.main'),
    contentType(SHEET_PART, 'worksheet'),
    contentType('xl/styles.xml', 'styles'),
    '</Types>',
  ].join(''),
  '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="People" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/styles.xml': [
    `<styleSheet ${MAIN}>`,
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>',
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
    '<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>',
    '<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>',
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
    '</styleSheet>',
  ].join(''),
};

/** The table that the CSV export writes, with every cell as text. */
export const writeXlsx: FormatWriter = (records, leaveOut) => workbookOf(tableOf(records, leaveOut), leaveOut);

/** A workbook of one sheet, packed as it is written. */
export async function* workbookOf(rows: AsyncIterable<TableRow>, leaveOut: LeaveOut): AsyncGenerator<Uint8Array> {
  const zip = new yazl.ZipFile();
  // A fixed time, so that the same people give the same bytes.
  const options = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  for (const [part, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(DECLARATION + xml), part, options);
  const pieces = sheetOf(rows, leaveOut);
  const sheet = Readable.from(pieces, { objectMode: false });
  const output = zip.outputStream as Readable;
  // yazl passes on no error of a stream that it is given.
  sheet.on('error', (error) => output.destroy(error));
  zip.addReadStream(sheet, SHEET_PART, options);
  zip.end();
  try {
    yield* output;
  } finally {
    sheet.destroy();
    // The store must not be read once the export has ended.
    await pieces.return();
  }
}

async function* sheetOf(rows: AsyncIterable<TableRow>, leaveOut: LeaveOut): AsyncGenerator<string, void> {
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  let xml = `${DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>`;
  xml += `<cols><col min="1" max="${MOST_COLUMNS}" width="20" style="1" customWidth="1"/></cols><sheetData>`;
  let number = 0;
  for await (const cells of rows) {
    if (++number > MOST_ROWS || cells.length > MOST_COLUMNS) {
      const limit = `${MOST_ROWS.toLocaleString('en')} rows and ${MOST_COLUMNS.toLocaleString('en')} columns`;
      throw new RolebookError('LIMIT_EXCEEDED', `A sheet has at most ${limit}. Export a group, or use the format csv.`);
    }
    xml += `<row r="${number}">${cells.map((text, column) => cellOf(text, column, number, leaveOut)).join('')}</row>`;
    if (xml.length < PIECE_LENGTH) continue;
    yield xml;
    xml = '';
  }
  yield `${xml}</sheetData></worksheet>`;
}

function cellOf(value: string | undefined, column: number, row: number, leaveOut: LeaveOut): string {
  if (!value) return '';
  let text = protectText(value.trim());
  if (text.length > LONGEST_CELL) {
    leaveOut(`the end of texts longer than ${LONGEST_CELL.toLocaleString('en')} characters`);
    text = text.slice(0, LONGEST_CELL - 1).toWellFormed();
  }
  const content = `<is><t xml:space="preserve">${escapeText(text)}</t></is>`;
  return `<c r="${columnName(column)}${row}" s="${row === 1 ? 2 : 1}" t="inlineStr">${content}</c>`;
}

/** `A` for 0, and `AA` for 26. */
function columnName(column: number): string {
  return (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
