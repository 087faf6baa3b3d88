import { splitName } from '../../../model/person/whole-name.js';
import { spellingOf } from '../../text/words.js';
import { filledField, NAME_FIELDS } from '../columns/targets.js';
import type { TableLayout } from '../layout/layout.js';
import { countNameWords, isPhones, isWordOf } from '../values/shapes.js';
import { TERMS } from '../vocabulary/vocabulary.js';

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
  if (!isLoneName(cells, layout)) return undefined;
  if (namesGroup(first)) return 'a heading';
  if (columns.length < FEWEST_COLUMNS_FOR_HEADING) return undefined;
  const isNoName = fields.has('firstName') && fields.has('surname') && /\d|:$/.test(first);
  return (isAboveHeader && mayBeHeading(cells, layout, false)) || isNoName ? 'a heading' : undefined;
}

/**
 * Whether a row that is read as a person is in doubt. Words alone do not tell `Upper Voices` from a name, so it counts
 * whether the row opens a section: it follows the header or a gap, and a fuller row follows it.
 */
export function mayBeHeading(cells: readonly string[], layout: TableLayout, opensSection: boolean): boolean {
  const [column] = layout.columns;
  if (!column || !isLoneName(cells, layout)) return false;
  const [text = ''] = cells;
  const isWhole = filledField(column) === 'fullName';
  const wordCount = countNameWords(text);
  if (isWhole && wordCount > 1 && text.includes(' ') && !splitName(text)) return true;
  return layout.columns.length >= FEWEST_COLUMNS_FOR_HEADING && (!isWhole || wordCount < 2 || opensSection);
}

/** Whether a row of a home-made sheet has nothing but a cell under its name column. */
function isLoneName(cells: readonly string[], { columns: [column], dialect }: TableLayout): boolean {
  return column !== undefined && dialect.origin === 'sheet' && isAlone(cells) && NAME_FIELDS.has(filledField(column));
}

/** `First Team` and `Class 3B`, but not `Michelle Branch`. */
function namesGroup(text: string): boolean {
  if (!/^[\p{L}\d'’-]{1,30}(?: [\p{L}\d'’-]{1,30}){1,2}:?$/u.test(text)) return false;
  const isThing = (word: string): boolean =>
    TERMS.get(spellingOf(word))?.some(({ kind }) => kind === 'things') === true;
  return text.split(' ').some(isThing) && !splitName(text);
}

export function isAlone(cells: readonly string[]): boolean {
  return cells.findLastIndex(Boolean) === 0;
}

function isFooter(cells: readonly string[]): boolean {
  const start = cells.findIndex(Boolean);
  if (cells.some((text, index) => index > start && (/\p{L}/u.test(text) || isPhones(text)))) return false;
  const text = cells[start] ?? '';
  return (start === 0 && FOOTER.test(text)) || isWordOf('totals', WORDS_BEFORE_NUMBER.exec(text)?.[1] ?? text);
}
