import { badInput, quote } from '../../model/errors.js';
import { fold } from '../../model/text.js';
import { showHeaders } from '../csv/columns/chosen.js';
import { HEADER_LINES, type NumberedLine } from '../csv/read/lines.js';
import { findShape, type TableShape } from '../csv/read/shape.js';
import { TableReader } from '../csv/read/table-reader.js';
import { fileLimits, inMebibytes } from '../limits.js';
import type { Emit, ReadEvent, ReadOptions } from '../record.js';
import { tooLarge, WorkbookPackage } from './package.js';
import { rowsOfSheet, type SheetRow } from './sheet-rows.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';

// A sheet is read as the tab-separated text that a spreadsheet would save, so every rule for CSV holds for it.

const SEPARATOR = '\t';
/** Only this many sheets are searched for people. */
const SHEETS_SEARCHED = 50;
const FIRST_ROWS_LENGTH = 1_000_000;
const ALWAYS_READ_LENGTH = 16 * 1024 * 1024;

interface SheetStart {
  readonly sheet: Sheet;
  /** That of its widest row. A workbook leaves out the empty cells at the end of a row. */
  readonly width: number;
  readonly evidence: TableShape['evidence'];
}

export async function* readXlsx(bytes: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncIterable<ReadEvent[]> {
  const events: ReadEvent[] = [];
  const emit: Emit = (event) => void events.push(event);
  const file = await wholeFile(bytes);
  const workbook = await readWorkbook(await WorkbookPackage.open(file));
  const { sheet, width } = await chooseSheet(workbook, options, emit);
  const table = new TableReader(emit, options.columns, SEPARATOR);
  // Many cells may share one long text, and one cell may stand far to the right.
  const longest = Math.min(fileLimits.unpackedWorkbookBytes, file.length * fileLimits.workbookInflation);
  let length = 0;
  for await (const rows of rowsOfSheet(workbook, sheet, emit)) {
    for (const row of rows) {
      const { text, number } = lineOf(row, width);
      length += text.length;
      if (length > Math.max(longest, ALWAYS_READ_LENGTH))
        throw tooLarge('whose cells hold far more text than its size suggests');
      table.line(text, number);
    }
    yield events.splice(0);
  }
  table.end();
  for (const _ of table.emitDeferred()) yield events.splice(0);
  yield events;
}

/** A ZIP file lists its parts at its end. */
async function wholeFile(bytes: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of bytes) {
    length += chunk.length;
    if (length > fileLimits.workbookBytes) throw tooLarge(`of more than ${inMebibytes(fileLimits.workbookBytes)}`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function lineOf({ number, cells }: SheetRow, width: number): NumberedLine {
  const quoted = cells.map((text) =>
    /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""').replace(/\r\n?/g, '\n')}"` : text,
  );
  return { number, text: quoted.join(SEPARATOR) + SEPARATOR.repeat(Math.max(0, width - cells.length)) };
}

/** The sheet that was asked for, or else the first visible one with the best evidence of people. */
async function chooseSheet(workbook: Workbook, options: ReadOptions, emit: Emit): Promise<SheetStart> {
  const { sheets } = workbook;
  const names = showHeaders(sheets.map(({ name }) => name));
  if (options.sheet !== undefined) {
    const wanted = fold(options.sheet).trim();
    const sheet = sheets.find(({ name }) => fold(name).trim() === wanted) ?? sheets[Number(wanted) - 1];
    if (!sheet) throw badInput(`The workbook has no sheet ${quote(options.sheet)}. Give --sheet one of: ${names}.`);
    return startOf(workbook, sheet, options);
  }
  const starts: SheetStart[] = [];
  for (const sheet of sheets.filter(({ isHidden }) => !isHidden).slice(0, SHEETS_SEARCHED))
    starts.push(await startOf(workbook, sheet, options));
  const withEvidence = (wanted: TableShape['evidence']) => starts.filter(({ evidence }) => evidence === wanted);
  const [best, ...others] = [...withEvidence('strong'), ...withEvidence('fair')];
  if (best && others.length > 0) {
    const unread = showHeaders(others.map(({ sheet }) => sheet.name));
    const message = `Only the sheet ${quote(best.sheet.name)} is read. For the people in ${unread}, import the file again with --sheet.`;
    emit({ kind: 'warning', line: 1, message });
  }
  const filled = starts.filter(({ width }) => width > 0);
  // Of a single sheet, the table's reader can say what it lacks.
  const chosen = best ?? withEvidence('weak')[0] ?? (filled.length === 1 ? filled[0] : undefined);
  if (chosen) return chosen;
  const advice = "Add a header row, or give --sheet and --column 'Header=field'.";
  throw badInput(`The file is a workbook in which no sheet has names, emails or phones: ${names}. ${advice}`);
}

async function startOf(workbook: Workbook, sheet: Sheet, { columns }: ReadOptions): Promise<SheetStart> {
  const rows: SheetRow[] = [];
  let length = 0;
  search: for await (const batch of rowsOfSheet(workbook, sheet, () => {})) {
    for (const row of batch) {
      length += row.cells.reduce((sum, text) => sum + text.length + 1, 0);
      if (rows.push(row) === HEADER_LINES || length > FIRST_ROWS_LENGTH) break search;
    }
  }
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const shape = findShape(
    rows.map((row) => lineOf(row, width)),
    columns,
    SEPARATOR,
  );
  // A template's sheet has a header and nobody under it.
  const isBare = shape?.kind === 'header' && shape.line === rows.at(-1)?.number && shape.evidence !== 'none';
  return { sheet, width, evidence: isBare ? 'weak' : (shape?.evidence ?? 'none') };
}
