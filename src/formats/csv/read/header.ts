import type { ColumnMapping } from '../../record.js';
import { readCell } from '../cells.js';
import { SECRET, targetOfHeader, UNKNOWN } from '../columns/targets.js';
import { isNamed } from './layout.js';
import { type CsvRow, RowReader } from './row-reader.js';

// Finds the header row and the separator among the first lines of a table.

export interface NumberedLine {
  readonly text: string;
  readonly number: number;
}

interface HeaderRow extends CsvRow {
  readonly separator: string;
  /** Whether a column identifies the person. If none does, this is only the row that looks most like a header. */
  readonly isUsable: boolean;
  /** Whether there is enough evidence to take an unknown file for a table. */
  readonly isConvincing: boolean;
}

/** The header is looked for in this many lines that are not blank. */
export const HEADER_LINES = 50;
/** The fields that tell who a row is about. */
export const NAMING_FIELDS: ReadonlySet<string> = new Set(
  'fullName firstName surname nickname login company email phone'.split(' '),
);

/** The separator of a table with one column: a lone CR never reaches a reader. */
const NO_SEPARATOR = '\r';
const USUAL_SEPARATORS: readonly string[] = [NO_SEPARATOR, ',', ';', '\t', '|'];
/** These are common in text that is no table, so they count only with two known headers. */
const RARE_SEPARATORS: readonly string[] = [...':~^#!$*/\\¦§，；、\x1f\x01'];
/** Only this much of each line is examined. */
const SNIFFED_LENGTH = 10_000;
const WORDS_IN_NAME = 6;
const TITLE_ROWS = 12;
/** An email address or a phone number. A row that holds one is data, even if another cell says `Mobile`. */
const CONTACT = /^[^\s@]+@[^\s@]+$|^\+?[\d ()-]{9,}$/;

/** The row and separator that give the most known columns. A tie goes to the earlier row, then to more cells. */
export function findHeader(
  lines: readonly NumberedLine[],
  chosen: readonly ColumnMapping[] = [],
): HeaderRow | undefined {
  // Excel's own way to name the separator.
  const stated = /^"?sep=([^"])"?[,;\s]*$/i.exec(lines[0]?.text ?? '')?.[1];
  const separators = stated ? [stated] : [...USUAL_SEPARATORS, ...RARE_SEPARATORS];
  let best: HeaderRow | undefined;
  let bestScore = 0;
  for (const separator of separators) {
    if (!stated && separator !== NO_SEPARATOR && !lines.some(({ text }) => text.includes(separator))) continue;
    const isRare = !stated && RARE_SEPARATORS.includes(separator);
    const rows = rowsOf(lines.slice(stated ? 1 : 0), separator);
    for (const [index, row] of rows.entries()) {
      const headers = row.cells.map(readCell);
      const { known, naming } = countKnownHeaders(headers, chosen);
      if (isRare && known < 2) continue;
      const isUsable = naming >= 0;
      // A usable header always wins. Failing one, the widest row wins, so that an error can show it.
      const score = isUsable ? SNIFFED_LENGTH + known : headers.filter(Boolean).length;
      const lead = score - bestScore || (best?.line ?? 0) - row.line || row.cells.length - (best?.cells.length ?? 0);
      if (lead <= 0) continue;
      const isPlain = index === 0 && known > 1 && !isRare && row.line === lines[stated ? 1 : 0]?.number;
      const isConvincing =
        isUsable && (isPlain || (index <= TITLE_ROWS && looksLikeTable(row, rows.slice(index + 1), naming, known)));
      best = { ...row, separator, isUsable, isConvincing };
      bestScore = score;
    }
  }
  return best;
}

function rowsOf(lines: readonly NumberedLine[], separator: string): CsvRow[] {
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

/** How many headers are known, and the index of one that identifies people, or -1. */
function countKnownHeaders(
  headers: readonly string[],
  chosen: readonly ColumnMapping[],
): { known: number; naming: number } {
  const known = new Set<string>();
  let naming = -1;
  headers.forEach((header, index) => {
    if (header === '') return;
    const isChosen = chosen.some(({ column }) => isNamed(header, column));
    const target = targetOfHeader(header);
    if (isChosen || (target !== UNKNOWN && target !== SECRET)) known.add(header);
    if (naming < 0 && (isChosen || NAMING_FIELDS.has(target.field))) naming = index;
  });
  const isData = known.size < 2 && headers.some((header) => CONTACT.test(header));
  return { known: known.size, naming: isData ? -1 : naming };
}

/** Known words also occur in prose and code. A table has rows like its header, with short names in them. */
function looksLikeTable(header: CsvRow, below: readonly CsvRow[], naming: number, known: number): boolean {
  const width = header.cells.length;
  const rows = below.filter(({ cells }) => cells.some((cell) => /[\p{L}\p{N}]/u.test(cell)));
  const fitting = rows.filter(({ cells }) => {
    const name = cells[naming]?.trim() ?? '';
    const hasShape = cells.length === width || (known > 1 && cells.length > width / 2);
    return hasShape && name.split(/\s+/).length <= WORDS_IN_NAME && !/[:={}`]/.test(name);
  });
  return rows.length === 0 ? header.line === 1 : fitting.length >= rows.length * (width > 1 ? 0.6 : 0.8);
}
