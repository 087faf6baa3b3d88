import { filledField, NAME_FIELDS } from '../columns/targets.js';
import type { TableLayout } from '../layout/layout.js';
import { countNameWords, isPhones, isWordOf } from '../values/shapes.js';

// Tells the rows that are about a table from the people in it.

const FOOTER = /^(?:total|generated|exported|printed|page)\b[^@]*\d[^@]*$/iu;
/** The words of a cell such as `Summe:` or `合計 2名`. */
const WORDS_BEFORE_NUMBER = /^([\p{L} -]{1,24})(?:[^\p{L}]*$|[:：]? ?\d)/u;
/** In a narrower table, many people have only one cell filled. */
const FEWEST_COLUMNS_FOR_HEADING = 3;

/** What a row is, if it is no person. */
export function remarkIn(cells: readonly string[], layout: TableLayout, isAboveHeader: boolean): string | undefined {
  const { columns, dialect, fields } = layout;
  const [first = ''] = cells;
  // Entra's template starts with such a row.
  if (first.startsWith('Example: ')) return 'an example';
  if (/^#(?: |$)/.test(first) && (cells.length < columns.length || (columns.length > 1 && isAlone(cells))))
    return 'a comment';
  if (dialect.origin === 'rolebook') return undefined;
  if (isFooter(cells)) return 'the foot of a report';
  if (!mayBeHeading(cells, layout)) return undefined;
  const isNoName = fields.has('firstName') && fields.has('surname') && /\d|:$/.test(first);
  return isAboveHeader || isNoName ? 'a heading' : undefined;
}

/** Whether a home-made sheet has, alone in a row, something under its name column that is no whole name. */
export function mayBeHeading(cells: readonly string[], { columns, dialect }: TableLayout): boolean {
  const [column] = columns;
  if (!column || dialect.origin !== 'sheet' || columns.length < FEWEST_COLUMNS_FOR_HEADING || !isAlone(cells))
    return false;
  const field = filledField(column);
  return NAME_FIELDS.has(field) && (field !== 'fullName' || countNameWords(cells[0] ?? '') < 2);
}

function isAlone(cells: readonly string[]): boolean {
  return cells.findLastIndex(Boolean) === 0;
}

function isFooter(cells: readonly string[]): boolean {
  const start = cells.findIndex(Boolean);
  if (cells.some((text, index) => index > start && (/\p{L}/u.test(text) || isPhones(text)))) return false;
  const text = cells[start] ?? '';
  return (start === 0 && FOOTER.test(text)) || isWordOf('totals', WORDS_BEFORE_NUMBER.exec(text)?.[1] ?? text);
}
