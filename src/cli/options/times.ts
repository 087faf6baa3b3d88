import { InvalidArgumentError } from 'commander';

const SECOND = 1000;
const DAY = 86_400 * SECOND;
const UNITS: Readonly<Record<string, number>> = {
  s: SECOND,
  m: 60 * SECOND,
  h: DAY / 24,
  d: DAY,
  w: 7 * DAY,
  y: 365 * DAY,
};
const LONGEST = 1000 * 365 * DAY;
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

function millisecondsOf(typed: string): number | undefined {
  const [, count, unit = ''] = /^(\d+)([smhdwy])$/.exec(typed.trim()) ?? [];
  const milliseconds = Number(count) * (UNITS[unit] ?? 0);
  return milliseconds > 0 && milliseconds <= LONGEST ? milliseconds : undefined;
}

/** In milliseconds. */
export function parseDuration(typed: string): number {
  const milliseconds = millisecondsOf(typed);
  if (milliseconds !== undefined) return milliseconds;
  throw new InvalidArgumentError('Give a number and a unit, such as 30d. The units are s, m (minutes), h, d, w and y.');
}

/** In milliseconds since 1970. It accepts only unambiguous forms, since pruning cannot be undone. */
export function parseMoment(typed: string): number {
  const age = millisecondsOf(typed);
  if (age !== undefined) return Date.now() - age;
  const [whole = '', day = ''] = MOMENT.exec(typed.trim()) ?? [];
  const moment = Date.parse(whole.replace(' ', 'T'));
  // Date.parse takes the 30th of February for a day in March.
  if (!Number.isNaN(moment) && new Date(day).toISOString().startsWith(day)) return moment;
  throw new InvalidArgumentError(
    'Give a date in UTC (2030-04-05), a time with its zone (2030-04-05T09:30+02:00), or an age (90d).',
  );
}
