import { closest, type Finding, finding } from './findings.js';
import type { Birth } from './profile.js';
import { isWithinSlips } from './similarity.js';

const LEVELS = ['same', 'slip', 'near', 'different'] as const;
const DAYS_IN_YEAR = 365;
/** About how many real dates lie one slip from a date. */
const DATES_WITHIN_SLIP = 30;
/** The years in which a directory's people were born. */
const YEARS = 60;

export function compareBirths(lefts: readonly Birth[], rights: readonly Birth[]): Finding | undefined {
  return closest(lefts, rights, LEVELS, compareBirth);
}

/** A finding below `same` rests on the year, whose holders show how close together this directory's birthdays lie. */
function compareBirth(left: Birth, right: Birth): Finding<'birth'> | undefined {
  const [one, other] = [left.date.text, right.date.text];
  if (one.includes('?') || other.includes('?')) return comparePartial(left, right);
  if (one === other) return finding('birth', 'same', left.date);
  if (isWithinSlips(one, other, 1) || one === other.slice(0, 4) + other.slice(6) + other.slice(4, 6))
    return finding('birth', 'slip', left.year, right.year, DATES_WITHIN_SLIP / DAYS_IN_YEAR);
  const equalParts = [0, 4, 6].filter((start) => other.startsWith(one.slice(start, start ? start + 2 : 4), start));
  if (equalParts.length === 2) return finding('birth', 'near', left.year, right.year, (2 * YEARS) / DAYS_IN_YEAR);
  // Two years' worth of dates lie within a year of a date.
  const isWithinYear = Math.abs(Number(one) - Number(other)) <= 10_000;
  return finding('birth', isWithinYear ? 'near' : 'different', left.year, right.year, 2);
}

function comparePartial(left: Birth, right: Birth): Finding<'birth'> | undefined {
  const [one, other] = [left.date.text, right.date.text];
  const known = [...one].flatMap((digit, at) => (digit === '?' || other[at] === '?' ? [] : at));
  if (known.length === 0) return undefined;
  if (known.some((at) => one[at] !== other[at])) return finding('birth', 'different');
  const days = known.includes(6) ? 1 : known.includes(4) ? DAYS_IN_YEAR / 12 : DAYS_IN_YEAR;
  return finding('birth', 'same', left.date, right.date, days * (known.includes(0) ? 1 : YEARS));
}
