import { badInput, quote } from '../../../model/errors.js';
import { oneLine } from '../../../model/text.js';
import type { ColumnChoice, ColumnMapping } from '../../record.js';
import { spellingOf } from '../../text/words.js';
import { readCell } from '../cells.js';
import { PLACEHOLDERS } from '../columns/spellings.js';
import { type ColumnTarget, chosenTarget, targetOfHeader, UNKNOWN } from '../columns/targets.js';
import type { CsvRow } from './row-reader.js';

type SourceProgram = 'rolebook' | 'google' | 'outlook' | 'thunderbird' | 'sheet';

export interface TableColumn extends ColumnTarget {
  /** On one line, and `column 3` if it is blank. */
  readonly header: string;
  readonly spelling: string;
  /** Columns with the same key are parts of one address, or of one numbered entry. */
  readonly entryKey: string;
  /** Whether `--column` gave the target. */
  readonly isChosen: boolean;
  readonly placeholder?: RegExp;
}

/** What a header row says about the rows under it. */
export interface TableLayout {
  readonly program: SourceProgram;
  readonly columns: readonly TableColumn[];
  /** The fields that have a column. */
  readonly fields: ReadonlySet<string>;
  /** Whether the full name is only called `Name`, which may also mean a part of it. */
  readonly hasBareName: boolean;
}

/** A header that only one program writes. */
const PROGRAM_HEADERS: readonly (readonly [SourceProgram, RegExp])[] = [
  ['rolebook', /^rolebookname$/],
  ['google', /^(?:groupmembership|phoneticfirstname|(?:email|phone)\d+value|address\d+formatted)$/],
  ['thunderbird', /^primaryemail$/],
  ['outlook', /^(?:business(?:street|phone|fax)|email(?:2address|2adresse|displayname)|.+geschaftlich)$/],
];
const HEADERS_SHOWN = 40;

export function blankHeader(index: number): string {
  return `column ${index + 1}`;
}

export function layoutOf({ line, cells }: CsvRow, chosen: readonly ColumnMapping[]): TableLayout {
  const headers = cells.map((cell, index) => oneLine(readCell(cell)) || blankHeader(index));
  const choices = chosenTargets(headers, chosen, line);
  const spellings = headers.map(spellingOf);
  const present = new Set(spellings);
  const program = PROGRAM_HEADERS.find(([, mark]) => spellings.some((spelling) => mark.test(spelling)))?.[0] ?? 'sheet';
  const repeats = new Map<string, number>();

  const columns = headers.map((header, index): TableColumn => {
    const spelling = spellings[index] ?? '';
    const choice = choices.get(header);
    const target = choice ?? targetInContext(header, spelling, present, program);
    const repeat = (repeats.get(header) ?? 0) + 1;
    repeats.set(header, repeat);
    return {
      field: target.field,
      detail: target.detail ?? (target.field === 'attribute' && !target.numbered ? header : undefined),
      isPreferred: target.isPreferred,
      numbered: target.numbered,
      header,
      spelling,
      entryKey: `${target.numbered?.series.title ?? target.detail ?? ''}/${target.numbered?.number ?? addressNumber(spelling, present)}/${repeat}`,
      isChosen: choice !== undefined,
      placeholder: program === 'rolebook' ? undefined : PLACEHOLDERS.find(([name]) => name.test(spelling))?.[1],
    };
  });
  const hasBareName = columns.some(
    ({ spelling, isChosen }) => !isChosen && /^(?:name|naam|nom|nombre)$/.test(spelling),
  );
  return { program, columns, fields: new Set(columns.map(({ field }) => field)), hasBareName };
}

/** The meaning of some headers depends on the other headers of the table. */
function targetInContext(
  header: string,
  spelling: string,
  present: ReadonlySet<string>,
  program: SourceProgram,
): ColumnTarget {
  const hasAny = (...others: string[]): boolean => others.some((other) => present.has(other));
  const hasMonth = hasAny('birthmonth', 'geburtsmonat');
  if (program === 'rolebook') return targetOfHeader(header);
  if (hasMonth && (spelling === 'birthday' || spelling === 'geburtstag')) return { field: 'birthDay' };
  if (spelling === 'title' && (program === 'outlook' || hasAny('jobtitle', 'position'))) return { field: 'courtesy' };
  const target = targetOfHeader(header);
  return target === UNKNOWN && spelling === 'title' ? { field: 'attribute', detail: 'title' } : target;
}

/** `Street 2` is a second line, unless a `City 2` shows that there is a second address. */
function addressNumber(spelling: string, present: ReadonlySet<string>): string {
  const number = /\d+/.exec(spelling)?.[0] ?? '1';
  return ['city', 'town', 'ort'].some((city) => present.has(city + number)) ? number : '1';
}

function chosenTargets(
  headers: readonly string[],
  chosen: readonly ColumnChoice[],
  line: number,
): ReadonlyMap<string, ColumnTarget> {
  const targets = new Map<string, ColumnTarget>();
  for (const { column, field, isSaved } of chosen) {
    const target = chosenTarget(field);
    const exact = headers.filter((header) => header === oneLine(column));
    const named = exact.length > 0 ? exact : headers.filter((header) => isNamed(header, column));
    if (named.length === 0 && !isSaved) {
      const fault = `line ${line}: there is no column ${quote(column)}`;
      throw badInput(`${fault}. Give --column one of: ${showHeaders(headers)}.`);
    }
    for (const header of named) targets.set(header, target);
  }
  return targets;
}

/** Whether `--column` names this header, in any letter case and spacing. */
export function isNamed(header: string, column: string): boolean {
  return (spellingOf(header) || header) === (spellingOf(column) || column);
}

export function showHeaders(headers: readonly string[]): string {
  return headers.slice(0, HEADERS_SHOWN).map(quote).join(', ') + (headers.length > HEADERS_SHOWN ? ', …' : '');
}
