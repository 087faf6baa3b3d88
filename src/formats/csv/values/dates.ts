import { quote } from '../../../model/errors.js';
import { parseBirth } from '../../../model/person/birth.js';
import type { Emit } from '../../record.js';

interface DateSample {
  readonly text: string;
  readonly line: number;
}

/** Day and month in either order, then the year if there is one. A spreadsheet may add a time. */
const YEAR_LAST = /^(\d\d?) ?([-/.]) ?(\d\d?)(?: ?\2 ?(\d{4}|\d\d)(?:,? \d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)?|\.)?$/i;
/** The years that programs write when none is known. 1604 is Apple's. */
const NO_YEAR = /^(0000|1604|\?{4}|x{4}|-{2,4})[-/](\d\d?)[-/](\d\d?)$/i;
const EAST_ASIAN = /^(?:(\d{4}) ?[年년] ?)?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/;
const MONTHS = 12;
const DAYS = 31;

/** Infers, from all the dates in one column, whether they put the day or the month first. */
export class DateColumn {
  private dayFirst: DateSample | undefined;
  private monthFirst: DateSample | undefined;
  private ambiguous: DateSample | undefined;

  /** `stated` is `dmy` or `mdy`, if the user gave the order. */
  constructor(
    private readonly header: string,
    private readonly stated?: string,
  ) {}

  /** Takes a date as evidence of the order. Returns whether reading it must wait for the rest of the column. */
  observe(text: string, line: number): boolean {
    const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
    if (first === undefined || this.stated !== undefined || Number(first) === Number(second)) return false;
    const [asDayFirst, asMonthFirst] = [mayBe(first, second), mayBe(second, first)];
    if (asDayFirst && !asMonthFirst) this.dayFirst ??= { text, line };
    if (asMonthFirst && !asDayFirst) this.monthFirst ??= { text, line };
    if (!asDayFirst || !asMonthFirst || year?.length === 2) return false;
    // Full stops mean day first, unless the column shows otherwise.
    if (mark !== '.') this.ambiguous ??= { text, line };
    return true;
  }

  /** The date in ISO 8601. It stays as typed if `parseBirth` reads it correctly, or if the order is unknown. */
  read(text: string): string {
    const [, knownYear, month, day] = EAST_ASIAN.exec(text) ?? NO_YEAR.exec(text) ?? [];
    if (month !== undefined) return isoDate(knownYear, month, day) ?? text;
    const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
    if (first === undefined || year?.length === 2) return text;
    const isEvident = Number(first) > MONTHS || Number(second) > MONTHS || Number(first) === Number(second);
    const order = isEvident ? (Number(first) > MONTHS ? 'dmy' : 'mdy') : (this.order ?? (mark === '.' && 'dmy'));
    const date = order && (order === 'dmy' ? isoDate(year, second, first) : isoDate(year, first, second));
    return date && date !== parseBirth(text) ? date : text;
  }

  private get order(): string | undefined {
    if (this.stated !== undefined) return this.stated;
    if (!this.dayFirst === !this.monthFirst) return undefined;
    return this.dayFirst ? 'dmy' : 'mdy';
  }

  warnIfUnsettled(emit: Emit): void {
    const { dayFirst, monthFirst, header } = this;
    const doubt = dayFirst && monthFirst ? (this.ambiguous ?? monthFirst) : this.ambiguous;
    if (!doubt || this.order !== undefined) return;
    const show = ({ text, line }: DateSample): string => `${quote(text)} on line ${line}`;
    const fault =
      dayFirst && monthFirst
        ? `has the day first in ${show(dayFirst)}, and the month first in ${show(monthFirst)}`
        : `does not show whether the day or the month comes first in ${quote(doubt.text)}`;
    const advice = `Give --column ${quote(`${header}=dateOfBirth:dmy`)} for day first, or :mdy for month first.`;
    emit({ kind: 'warning', line: doubt.line, message: `The column ${quote(header)} ${fault}. ${advice}` });
  }
}

function isoDate(year: string | undefined, month = '', day = ''): string | undefined {
  const isKnown = year !== undefined && /^(?!0000|1604)\d{4}$/.test(year);
  return parseBirth(`${isKnown ? year : '-'}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`);
}

function mayBe(day = '', month = ''): boolean {
  return Number(day) >= 1 && Number(day) <= DAYS && Number(month) >= 1 && Number(month) <= MONTHS;
}

/** One date from Thunderbird's three columns, any of which may be blank. */
export function dateFromParts(year = '', month = '', day = ''): string {
  const [twoMonth, twoDay] = [month, day].map((part) => part.replace(/^\d$/, '0$&'));
  const typed = /^\d*$/.test(month)
    ? [year || '-', twoMonth || (day && '??'), twoDay].filter(Boolean).join('-')
    : [day, month, year].filter(Boolean).join(' ');
  return typed === '-' ? '' : typed;
}
