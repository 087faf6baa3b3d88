import { quote } from '../../model/errors.js';
import { RecordSize } from '../limits.js';
import type { Emit } from '../record.js';
import { damaged, type XmlHandlers } from './package.js';
import { RichText } from './text.js';
import type { Sheet, Workbook } from './workbook.js';

export interface SheetRow {
  /** As the spreadsheet shows it. */
  readonly number: number;
  /** Up to the last one that is filled. */
  readonly cells: readonly string[];
}

export const MOST_COLUMNS = 16_384;
export const MOST_ROWS = 1_048_576;
const LETTERS = 26;

/** The rows of a sheet that are not empty, a few at a time. */
export async function* rowsOfSheet(workbook: Workbook, sheet: Sheet, emit: Emit): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  for await (const _ of workbook.parts.parseInSteps(sheet.part, rowHandlers(workbook, rows, emit)))
    yield rows.splice(0);
}

function rowHandlers(workbook: Workbook, rows: SheetRow[], emit: Emit): XmlHandlers {
  const content = new RichText();
  let number = 0;
  let column = -1;
  let size = new RecordSize(1);
  let cells: string[] = [];
  let cell: Readonly<Record<string, string | undefined>> = {};
  let isFormula = false;
  let hasWarned = false;

  function endCell(): void {
    const stored = content.take();
    // A formula that gives an empty text has the type `str`.
    if ((cell.t === 'e' || (isFormula && stored === '' && cell.t !== 'str')) && !hasWarned) {
      const fault = cell.t === 'e' ? `shows the error ${quote(stored)}` : 'has a formula that was never calculated';
      const message = `The cell in column ${column + 1} ${fault}. It counts as empty, and so do others like it.`;
      emit({ kind: 'warning', line: number, message });
      hasWarned = true;
    }
    const text = stored && textOf(workbook, stored, cell.t, Number(cell.s ?? 0));
    if (text === '') return;
    size.addLine(text.length);
    while (cells.length < column) cells.push('');
    cells[column] = text;
  }

  return {
    open(element, attributes) {
      if (element === 'row') {
        number = attributes.r === undefined ? number + 1 : Number(attributes.r);
        if (!Number.isInteger(number) || number < 1 || number > MOST_ROWS) throw damaged('a row is outside the sheet');
        [column, cells, size] = [-1, [], new RecordSize(number)];
      } else if (element === 'c') {
        column = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
        if (column < 0 || column >= MOST_COLUMNS || number === 0) throw damaged('a cell is outside the sheet');
        cell = attributes;
        isFormula = false;
      } else if (element === 'f') isFormula = true;
      content.open(element);
    },
    text: (text) => content.text(text),
    close(element) {
      content.close(element);
      if (element === 'c') endCell();
      else if (element === 'row' && cells.length > 0) rows.push({ number, cells });
    },
  };
}

/** 0 for `A7`, and 26 for `AA7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = column * LETTERS + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function textOf({ strings, formatOf }: Workbook, stored: string, type: string | undefined, style: number): string {
  if (type === 's') {
    const text = strings[Number(stored)];
    if (text === undefined) throw damaged('a cell refers to a text that is missing');
    return text;
  }
  if (type === 'b') return stored === '0' || stored === 'false' ? 'FALSE' : 'TRUE';
  if (type === 'e') return '';
  if (type === 'd') return stored.replace(/T00:00(?::00(?:\.0+)?)?Z?$/, '');
  const isNumber = (type ?? 'n') === 'n' && Number.isFinite(Number(stored));
  return isNumber ? formatOf(style)(Number(stored)) : stored;
}
