import { fold, truncate } from '../../../model/text.js';

/** Fewer digits are an extension or a short code. */
export const SHORTEST_PHONE = 6;
const LONGEST_TEXT = 80;
const EXTENSION = /(?:x|ext\.?|extension|#|,|;ext=)\s*(\d+)\s*$/;

export interface PhoneDigits {
  /** Without a trunk or international prefix. */
  readonly digits: string;
  readonly extension: string | undefined;
}

/** It needs no country, which few address books give, and is a hundred times quicker than parsing the number. */
export function digitsOf(typed: string): PhoneDigits | undefined {
  const text = fold(truncate(typed, LONGEST_TEXT));
  const extension = EXTENSION.exec(text);
  const digits = text
    .slice(0, extension?.index)
    .replace(/\(0\)|\D/g, '')
    .replace(/^0+/, '');
  return digits.length < SHORTEST_PHONE ? undefined : { digits, extension: extension?.[1] };
}

/** A number without its country or area code is the end of the whole one. */
export function endsAlike(left: string, right: string): boolean {
  return left.endsWith(right) || right.endsWith(left);
}

/** Strict enough to drop one of the two: they differ at most in layout and a country code. */
export function isSameTypedNumber(left: string, right: string): boolean {
  const [one, other] = [digitsOf(left), digitsOf(right)];
  if (!one || !other) return left === right;
  const isInternational = (typed: string): boolean => /^\W*(?:\+|00)/.test(typed);
  if (one.extension !== other.extension) return false;
  return isInternational(left) === isInternational(right)
    ? one.digits === other.digits
    : endsAlike(one.digits, other.digits);
}
