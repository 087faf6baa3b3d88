import { type CsvRow, RowReader } from './row-reader.js';

// The first lines of a table, from which its shape is found.

export interface NumberedLine {
  readonly text: string;
  readonly number: number;
}

/** The header is looked for in this many lines that are not blank. */
export const HEADER_LINES = 50;
/** Only this much of each line is examined. */
export const SNIFFED_LENGTH = 10_000;
/** In a file of unknown format, this many rows may stand above the table. */
export const TITLE_ROWS = 12;

/** The separator of a table with one column: a lone CR never reaches a reader. */
export const NO_SEPARATOR = '\r';
export const USUAL_SEPARATORS: readonly string[] = [NO_SEPARATOR, ',', ';', '\t', '|'];

export function rowsOf(lines: readonly NumberedLine[], separator: string): CsvRow[] {
  const rows: CsvRow[] = [];
  const reader = new RowReader(
    separator,
    (batch) => rows.push(...batch),
    () => {},
  );
  for (const { text, number } of lines) {
    const isCut = text.length > SNIFFED_LENGTH;
    const start = text.slice(0, SNIFFED_LENGTH);
    reader.line(isCut && start.split('"').length % 2 === 0 ? `${start}"` : start, number);
  }
  reader.end();
  return rows;
}
