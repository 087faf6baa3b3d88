import { fold } from '../text.js';

const MONTH_LANGUAGES = ['en', 'nl', 'de', 'fr', 'es', 'it', 'pt'];
const SHORTEST_MONTH_NAME = 3;
export const FULL_DATE_LENGTH: number = 'YYYY-MM-DD'.length;

interface DateParts {
  year?: number;
  month?: number;
  day?: number;
}

/** The ISO 8601 form of a date as typed, or undefined if it is not understood, impossible or ambiguous. */
export function parseBirth(typed: string): string | undefined {
  const text = fold(typed).trim();
  if (text.length > 64) return undefined;
  const parts = readYearFirst(text) ?? readYearLast(text) ?? readMonthName(text);
  return parts && isPossible(parts) ? toIso(parts) : undefined;
}

const TIME = String.raw`(?:[t ]\d\d[\d:.]*(?:z|[+-][\d:]+)?)?`;
const YEAR_FIRST = [
  new RegExp(String.raw`^(?<year>\d{4})([-/.]) ?(?<month>\d\d?)(?:\2 ?(?<day>\d\d?)\.?${TIME})?$`),
  new RegExp(String.raw`^(?<year>\d{4})(?:(?<month>\d\d)(?<day>\d\d)${TIME})?$`),
  /^--(?<month>\d\d)-?(?<day>\d\d)$/,
];

function readYearFirst(text: string): DateParts | undefined {
  for (const pattern of YEAR_FIRST) {
    const found = pattern.exec(text)?.groups;
    if (found) return { year: toNumber(found.year), month: toNumber(found.month), day: toNumber(found.day) };
  }
  return undefined;
}

function readYearLast(text: string): DateParts | undefined {
  const found = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/.exec(text);
  if (!found) return undefined;
  const [first, second, year] = [Number(found[1]), Number(found[3]), Number(found[4])];
  // Full stops mean day first wherever they are the custom; slashes and hyphens are used both ways.
  if (found[2] === '.' || first > 12 || first === second) return { year, month: second, day: first };
  return second > 12 ? { year, month: first, day: second } : undefined;
}

function readMonthName(text: string): DateParts | undefined {
  const parts: DateParts = {};
  for (const word of text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b/g, ' ').match(/\d+|[^\d\s,./-]+/g) ?? []) {
    const part = /^\d{4}$/.test(word) ? 'year' : /^\d\d?$/.test(word) ? 'day' : 'month';
    const value = part === 'month' ? monthNamed(word) : Number(word);
    if (value === undefined || parts[part] !== undefined) return undefined;
    parts[part] = value;
  }
  return parts.month !== undefined && (parts.year ?? parts.day) !== undefined ? parts : undefined;
}

let monthNames: readonly (readonly [name: string, month: number])[] | undefined;

function monthNamed(word: string): number | undefined {
  if (word.length < SHORTEST_MONTH_NAME) return undefined;
  monthNames ??= MONTH_LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, index) => [fold(format.format(Date.UTC(2000, index))), index + 1] as const);
  });
  const months = new Set(monthNames.filter(([name]) => name.startsWith(word)).map(([, month]) => month));
  return months.size === 1 ? [...months][0] : undefined;
}

function isPossible({ year, month, day }: DateParts): boolean {
  if (year === 0 || (month !== undefined && (month < 1 || month > 12))) return false;
  if (month === undefined || day === undefined) return true;
  // The calendar repeats every 400 years, and 2000 is a leap year.
  return day >= 1 && day <= new Date(Date.UTC(2000 + ((year ?? 0) % 400), month, 0)).getUTCDate();
}

function toIso({ year, month, day }: DateParts): string {
  const rest = [month, day].filter((part) => part !== undefined).map((part) => pad(part, 2));
  return [year === undefined ? '-' : pad(year, 4), ...rest].join('-');
}

/** Whole years from a full ISO date to `today`; undefined for a partial date or one still to come. */
export function yearsSince(date: string, today: string): number | undefined {
  if (date.length !== FULL_DATE_LENGTH || date > today) return undefined;
  return Number(today.slice(0, 4)) - Number(date.slice(0, 4)) - (today.slice(5) < date.slice(5) ? 1 : 0);
}

/** The last date that lies at least `years` whole years before `today`. */
export function yearsBefore(today: string, years: number): string {
  return pad(Math.max(0, Number(today.slice(0, 4)) - Math.max(0, years)), 4) + today.slice(4);
}

export function utcToday(): string {
  return new Date().toISOString().slice(0, FULL_DATE_LENGTH);
}

function toNumber(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

function pad(value: number, width: number): string {
  return String(value).padStart(width, '0');
}
