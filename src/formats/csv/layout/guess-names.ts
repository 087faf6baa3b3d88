import { quote } from '../../../model/errors.js';
import { fold } from '../../../model/text.js';
import type { Warn } from '../../record.js';
import { columnOption, showHeaders } from '../columns/chosen.js';
import { meaningsOf } from '../columns/header-meaning.js';
import { UNKNOWN } from '../columns/targets.js';
import { countNameWords, most } from '../values/shapes.js';
import { type ColumnDraft, guess, hasField, isNameColumn } from './column.js';

// Finds the person's name in columns whose headers are not understood.

/** Fields that a header may name among unknown words: `Camper first name`. */
const NAME_PARTS: readonly string[] = ['firstName', 'surname'];
const WHOLE_NAMES: readonly string[] = ['name', 'fullName'];
const SHORTEST_IN_ADDRESS = 3;

export function guessNames(columns: readonly ColumnDraft[], warn: Warn): void {
  const open = columns.filter(
    ({ target, isForeign, terms }) => target === UNKNOWN && !isForeign && !terms.some(({ kind }) => kind === 'things'),
  );
  const texts = open.filter(({ values }) => most(values, (text) => countNameWords(text) > 0));
  if (!hasField(columns, 'fullName')) guessParts(texts, columns);
  if (columns.some(isNameColumn)) return;

  const emails = columns.filter(({ target, isSpareEmail }) => target.field === 'email' || isSpareEmail);
  const scored = texts.map((column) => ({ column, score: scoreOf(column, emails) }));
  const [best, ...others] = scored.filter(({ score }) => score > 0).sort((left, right) => right.score - left.score);
  const words = texts.filter((column) => !hasWholeNames(column) && isVaried(column));
  const [first, second] = words;
  const isPair = first && second && columns.indexOf(second) === columns.indexOf(first) + 1;
  const isEither = (column: ColumnDraft): boolean => column === first || column === second;

  if (isPair && (best ? isEither(best.column) && !hasNameHeader(best.column) : !first.hasHeader)) {
    guess(first, { field: 'firstName' });
    guess(second, { field: 'surname' });
    const reading = `${quote(first.header)} is taken for the first name, and ${quote(second.header)} for the surname`;
    warn(
      `${reading}. If that is wrong, give ${columnOption(first.header, 'surname')} and ${columnOption(second.header, 'firstName')}.`,
    );
  } else if (best) {
    guess(best.column, { field: 'fullName' });
    const [next] = others;
    if (!next) return;
    const all = showHeaders([best, ...others].map(({ column }) => column.header));
    const advice = `Give ${columnOption(best.column.header, 'fullName')} to confirm it, or ${columnOption(next.column.header, 'fullName')}`;
    warn(`The columns ${all} could each hold the name. ${quote(best.column.header)} is taken. ${advice}.`);
  } else if (first && !first.hasHeader) guess(first, { field: 'fullName' });
  else warnOfNoName(columns, warn);
}

function guessParts(texts: readonly ColumnDraft[], columns: readonly ColumnDraft[]): void {
  for (const field of NAME_PARTS) {
    const column = texts.find(({ terms }) => meaningsOf(terms, 'field').join() === field);
    if (column && !hasField(columns, field)) guess(column, { field });
  }
}

function warnOfNoName(columns: readonly ColumnDraft[], warn: Warn): void {
  const unread = columns.filter(
    ({ target, isForeign, isChosen, values }) =>
      target === UNKNOWN && !isForeign && !isChosen && values.some((text) => /^\p{L}[^\d@]*$/u.test(text)),
  );
  const [first] = unread;
  if (!first) return;
  const headers = showHeaders(unread.map(({ header }) => header));
  warn(
    `No column is known to hold the name. If it is among ${headers}, give an option such as ${columnOption(first.header, 'fullName')}.`,
  );
}

/** The evidence that a column holds names: 0 for too little. */
function scoreOf(column: ColumnDraft, emails: readonly ColumnDraft[]): number {
  const isInAddresses = matchesAddresses(column, emails);
  const isNamed = hasNameHeader(column);
  // `Favourite city` and `Previous employer` say what else they hold.
  const isOtherField = meaningsOf(column.terms, 'field').some((field) => !WHOLE_NAMES.includes(field));
  const hasShape = hasWholeNames(column) && isVaried(column) && !isOtherField;
  return (isInAddresses ? 4 : 0) + (isNamed ? 2 : 0) + (hasShape ? 1 : 0);
}

function hasNameHeader({ meaning, terms }: ColumnDraft): boolean {
  return meaning.isOnlySubject === true || WHOLE_NAMES.includes(meaningsOf(terms, 'field').join());
}

function hasWholeNames({ values }: ColumnDraft): boolean {
  return values.filter((text) => countNameWords(text) > 1).length >= values.length / 2;
}

/** Names seldom repeat, and teams and towns do. */
function isVaried({ values }: ColumnDraft): boolean {
  return new Set(values).size > Math.min(values.length / 2, 40);
}

/** Whether people's addresses tend to hold a word of this column. */
function matchesAddresses({ cells }: ColumnDraft, emails: readonly ColumnDraft[]): boolean {
  const pairs = cells
    .map((text, row) => [text, emails.map((column) => column.cells[row]?.split('@')[0] ?? '').join('')] as const)
    .filter((pair) => pair.every(Boolean));
  const matching = pairs.filter(([text, local]) =>
    fold(text)
      .split(/\P{L}+/u)
      .some((word) => word.length >= SHORTEST_IN_ADDRESS && fold(local).includes(word)),
  );
  return matching.length > 0 && matching.length >= pairs.length / 2;
}
