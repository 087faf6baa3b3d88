import { format, getFormatDateInfo, isDateFormat, isValidFormat } from 'numfmt';

/** Gives the text for the number in a cell. */
export type NumberFormat = (value: number) => string;

function formatsWithIds(code: string, ids: readonly number[]): (readonly [number, string])[] {
  return ids.map((id) => [id, code]);
}

/** The date and time formats that a workbook names by number alone (ECMA-376, 18.8.30), as far as their parts go. */
export const BUILT_IN_FORMATS: ReadonlyMap<number, string> = new Map([
  ...formatsWithIds('yyyy-mm-dd', [14, 15, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58]),
  ...formatsWithIds('mm-dd', [16, 56]),
  ...formatsWithIds('yyyy-mm', [17, 55]),
  ...formatsWithIds('hh:mm:ss', [18, 19, 20, 21, 32, 33, 45, 46, 47]),
  ...formatsWithIds('yyyy-mm-dd hh:mm', [22]),
]);

const DAYS_FROM_1900_TO_1904 = 1462;
const LONGEST_CODE = 255;
/** Spreadsheets keep this many digits. Further ones come from binary fractions. */
const PRECISION = 15;

const plainNumber: NumberFormat = (value) => String(Number(value.toPrecision(PRECISION)));

/**
 * A date becomes ISO 8601, so that the order of day and month is never in doubt. A whole number keeps the zeros and gaps
 * that its format gives it, as a postal code or a phone number needs. Any other number is written plainly.
 */
export function numberFormat(code: string, countsFrom1904: boolean): NumberFormat {
  if (code.length > LONGEST_CODE || !isValidFormat(code)) return plainNumber;
  if (isDateFormat(code)) {
    const iso = isoPattern(code);
    const offset = countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0;
    return (value) => format(iso, value + offset, { throws: false, nbsp: false });
  }
  const signs = code.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, '');
  if (!/[0#]/.test(signs) || /[.,%/e*_]/i.test(signs)) return plainNumber;
  return (value) =>
    Number.isInteger(value) ? format(code, value, { throws: false, nbsp: false }) : plainNumber(value);
}

/** A spreadsheet adds the current year to `9 July`, and hides it. So only the parts that it shows are taken. */
function isoPattern(code: string): string {
  const { year, month, day, hours, minutes } = getFormatDateInfo(code);
  const date = !month ? year && 'yyyy' : !year ? '--mm-dd' : day ? 'yyyy-mm-dd' : 'yyyy-mm';
  return [date, (hours || minutes) && 'hh:mm:ss'].filter(Boolean).join(' ') || 'yyyy-mm-dd';
}
