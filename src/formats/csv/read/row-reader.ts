import { parse } from 'csv-parse/sync';
import { fileLimitExceeded, fileLimits, RecordSize } from '../../limits.js';
import type { Emit } from '../../record.js';

export interface CsvRow {
  readonly line: number;
  readonly cells: readonly string[];
}

interface OpenRow {
  readonly line: number;
  readonly size: RecordSize;
  readonly lines: string[];
  cells: number;
  /** While a quoted cell is open: the line on which it began. */
  quoteLine?: number;
}

/** Each call of the parser has a cost of its own, so it gets many rows at a time. */
const BATCH_LENGTH = 32 * 1024;

/**
 * Gathers lines into rows, for csv-parse to cut into cells. Finding where rows end here gives each its line, and lets
 * reading go on after a quote that is never closed, where the parser would stop or take later rows for one cell.
 */
export class RowReader {
  private open: OpenRow | undefined;
  private batch = '';
  private batchLines: number[] = [];

  constructor(
    private readonly separator: string,
    private readonly onRows: (rows: CsvRow[]) => void,
    private readonly emit: Emit,
  ) {}

  line(text: string, number: number): void {
    if (!this.open && text.length < fileLimits.rowCells && !text.includes('"')) {
      this.addRow(text, number);
      return;
    }
    const row = this.open ?? { line: number, size: new RecordSize(number), lines: [], cells: 0 };
    this.open = row;
    row.size.addLine(text.length);
    const scanned = this.scan(row, text, number);
    row.lines.push(scanned ?? text);
    if (scanned === undefined) this.rejectUnclosedRow(row);
    else if (row.quoteLine === undefined) {
      this.open = undefined;
      this.addRow(row.lines.join('\n'), row.line);
    }
  }

  end(): void {
    while (this.open) this.rejectUnclosedRow(this.open);
    this.flush();
  }

  /**
   * Tracks the quotes in a line. Returns it without blanks around quoted cells, or undefined if a quote is unclosed.
   */
  private scan(row: OpenRow, text: string, number: number): string | undefined {
    const { separator } = this;
    let kept = '';
    let keptTo = 0;
    const dropBlanks = (from: number, to: number): void => {
      if (from === to) return;
      kept += text.slice(keptTo, from);
      keptTo = to;
    };
    for (let at = 0; ; at++) {
      const first = afterBlanks(text, at);
      if (row.quoteLine === undefined && text[first] === '"') {
        dropBlanks(at, first);
        row.quoteLine = number;
        at = first + 1;
      }
      if (row.quoteLine !== undefined) {
        const close = closingQuote(text, at);
        if (close < 0) break;
        const next = afterBlanks(text, close + 1);
        if (next === text.length || text[next] === separator) dropBlanks(close + 1, next);
        // Text after the quote is harmless in `"Bo" Smith`. Past a separator, this quote was meant to open a cell.
        else if (row.quoteLine < number || text.slice(at, close).includes(separator)) return undefined;
        row.quoteLine = undefined;
        at = next;
      }
      if (++row.cells > fileLimits.rowCells)
        throw fileLimitExceeded(row.line, 'the row has more cells', fileLimits.rowCells);
      at = text.indexOf(separator, at);
      if (at < 0) break;
    }
    return kept + text.slice(keptTo);
  }

  /** Refuses the row as far as its open quote, and reads the lines that the quote took in as rows of their own. */
  private rejectUnclosedRow({ line, lines, quoteLine = line }: OpenRow): void {
    this.open = undefined;
    this.flush();
    const where = quoteLine === line ? 'A quote in this row' : `The row runs on to line ${quoteLine}, where a quote`;
    const advice = 'Close it at the end of its cell, and double any quote inside the cell.';
    const text = lines.slice(0, quoteLine - line + 1).join('\n');
    this.emit({ kind: 'invalid', line, message: `${where} is not closed. ${advice}`, text });
    lines.forEach((text, index) => {
      if (line + index > quoteLine) this.line(text, line + index);
    });
  }

  private addRow(text: string, line: number): void {
    if (text.trim() === '') return;
    this.batch += `${text}\n`;
    this.batchLines.push(line);
    if (this.batch.length >= BATCH_LENGTH) this.flush();
  }

  private flush(): void {
    const { batch, batchLines, separator } = this;
    if (batch === '') return;
    this.batch = '';
    this.batchLines = [];
    const options = { delimiter: separator, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
    this.onRows(parse(batch, options).map((cells, index) => ({ line: batchLines[index] ?? 0, cells })));
  }
}

function afterBlanks(text: string, from: number): number {
  let at = from;
  while (text[at] === ' ') at++;
  return at;
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
