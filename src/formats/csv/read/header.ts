import type { ColumnMapping } from '../../record.js';
import { spellingOf } from '../../text/words.js';
import { readCell } from '../cells.js';
import { isNamed } from '../columns/chosen.js';
import { type HeaderMeaning, meaningOf } from '../columns/header-meaning.js';
import { filledField, NAMING_FIELDS, parseTarget, SECRET, UNKNOWN } from '../columns/targets.js';
import { isEmails } from '../values/shapes.js';
import { dialectOf } from '../vocabulary/vocabulary.js';
import { NO_SEPARATOR, type NumberedLine, rowsOf, SNIFFED_LENGTH, TITLE_ROWS, USUAL_SEPARATORS } from './lines.js';
import type { CsvRow } from './row-reader.js';
import type { TableShape } from './shape.js';

// Finds the header row and the separator among the first lines of a table, by the headers that are known.

/** These are common in text that is no table, so they count only with two known headers. */
const RARE_SEPARATORS: readonly string[] = [...':~^#!$*/\\¦§，；、\x1f\x01'];
const WORDS_IN_NAME = 6;
/** An email address or a phone number. A row that holds one is data, even if another cell says `Mobile`. */
const CONTACT = /^[^\s@]+@[^\s@]+$|^\+?[\d ()-]{9,}$/;

/** The row and separator that give the most known columns. A tie goes to the earlier row, then to more cells. */
export function findHeader(
  lines: readonly NumberedLine[],
  chosen: readonly ColumnMapping[],
  stated: string | undefined,
): TableShape | undefined {
  const separators = stated ? [stated] : [...USUAL_SEPARATORS, ...RARE_SEPARATORS];
  let best: TableShape | undefined;
  let bestScore = 0;
  for (const separator of separators) {
    if (!stated && separator !== NO_SEPARATOR && !lines.some(({ text }) => text.includes(separator))) continue;
    const isRare = !stated && RARE_SEPARATORS.includes(separator);
    const rows = rowsOf(lines, separator);
    let widestData = 0;
    for (const [index, row] of rows.entries()) {
      const headers = row.cells.map(readCell);
      const { known, naming, isTentative } = countKnownHeaders(headers, chosen);
      if (isRare && known < 2) continue;
      // Among the rows of a table without a header, one may say `Student` or `Mobile`.
      const isUsable = naming >= 0 && (known >= 2 || headers.length > widestData);
      if (headers.length > 1 && headers.some(isEmails)) widestData = Math.max(widestData, headers.length);
      // A usable header always wins. Failing one, the widest row wins, so that an error can show it.
      const score = isUsable ? SNIFFED_LENGTH + known : headers.filter(Boolean).length;
      const lead = score - bestScore || (best?.line ?? 0) - row.line || row.cells.length - (best?.cells.length ?? 0);
      if (lead <= 0) continue;
      const isPlain = index === 0 && known >= 2 && !isRare && row.line === lines[0]?.number;
      const isConvincing =
        isPlain || (index <= TITLE_ROWS && looksLikeTable(row, rows.slice(index + 1), naming, known));
      const evidence = !isUsable ? 'none' : !isConvincing ? 'weak' : known >= 2 ? 'strong' : 'fair';
      best = { ...row, kind: 'header', separator, evidence, isTentative };
      bestScore = score;
    }
  }
  return best;
}

/** How many headers are known, and the index of one that identifies people, or -1. */
function countKnownHeaders(
  headers: readonly string[],
  chosen: readonly ColumnMapping[],
): { known: number; naming: number; isTentative: boolean } {
  const { ownHeaders } = dialectOf(headers.map(spellingOf));
  const weights = new Map<string, number>();
  let naming = -1;
  headers.forEach((header, index) => {
    if (header === '' || header.includes('@')) return;
    const isChosen = chosen.some(({ column }) => isNamed(header, column));
    const own = ownHeaders.get(spellingOf(header));
    const { target, isOnlySubject }: HeaderMeaning =
      own === undefined ? meaningOf(header) : { target: parseTarget(own) };
    // `Manager` and `Student` are as often values.
    if (isChosen || (target !== UNKNOWN && target !== SECRET))
      weights.set(header, isOnlySubject && !isChosen ? 0.5 : 1);
    const isNaming = isChosen || NAMING_FIELDS.has(filledField(target));
    if (naming < 0 && isNaming) naming = index;
  });
  const known = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
  const isData = headers.some((header) => (known < 2 && CONTACT.test(header)) || (known < 4 && isEmails(header)));
  return { known, naming: isData ? -1 : naming, isTentative: ![...weights.values()].includes(1) };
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
