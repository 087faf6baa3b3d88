// Invented people, with names and cities that are as unevenly common as real ones.
import { seeded } from '../people.js';

/** Each with its short forms. Some of those are in no table of nicknames. */
const FIRST_NAMES = `James/Jim/Jimbo Mary/Molly John/Jack/Johnny Patricia/Pat/Trish Robert/Bob/Rob Jennifer/Jen/Jenny
  Michael/Mike/Mick Linda/Lin William/Bill/Will Elizabeth/Liz/Beth/Bess David/Dave Barbara/Barb Richard/Rick/Rich
  Susan/Sue/Suzy Joseph/Joe Jessica/Jess Thomas/Tom Sarah Charles/Charlie/Chip Karen Daniel/Dan/Danny Daniela/Dani Paul
  Paula Matthew/Matt Margaret/Maggie/Daisy Anthony/Tony Sandra/Sandy Mark Maria Steven/Steve Emily/Em Andrew/Andy Anna
  Anne Joshua/Josh Michelle Kevin/Kev Laura Brian Rebecca/Becky/Bex George Katherine/Kate/Kathy Edward/Ed/Ted Olivia/Liv
  Christopher/Chris Christine/Chris/Tina Alexander/Alex Alexandra/Alex Samuel/Sam Samantha/Sam Benjamin/Ben Nicholas/Nick
  José/Pepe Zoë Jürgen François Søren Renée Łukasz Inés Mohammed/Mo Fatima Ahmed Aisha Wei Mei Hiroshi Yuki Priya Rahul
  Olga Dmitri/Dima Johannes/Hans Ingrid Giuseppe/Beppe Chiara Kwame Amara Oliver/Ollie Harry Noah Amelia/Millie Isla Ava
  Grace Freya Oscar Leo Henry/Hank Lucas/Luke Ella Evie Sophie Jacob/Jake Ethan Mia Lily Isaac Theodore/Theo`
  .split(/\s+/)
  .map((entry) => entry.split('/'));
const SYLLABLES =
  `an ber cor dal el fin gör har is jon kel lé mar nil ol per quin ros sal tur ul ven wil yar zim bro chi dre
  flo gra ham ley man son ton wood ford berg stein ski ez ini ova`.split(/\s+/);
const PROVIDERS = ['mail', 'post', 'inbox', 'web'].map((name) => `${name}.example`);
const STREET_TYPES = ['Street', 'Road', 'Avenue', 'Lane'];

export class Random {
  #draws = 0;

  constructor(private readonly seed: number) {}

  below(range: number): number {
    return seeded(this.#draws++, this.seed, range);
  }

  chance(share: number): boolean {
    return this.below(1e6) < share * 1e6;
  }

  pick<T>(values: readonly T[]): T {
    return values[this.below(values.length)] as T;
  }

  /** A rank below `range` by Zipf's law. The higher `flatness`, the less the first ranks stand out. */
  rank(range: number, flatness: number): number {
    return Math.floor(flatness * ((range + flatness) / flatness) ** (this.below(1e9) / 1e9) - flatness);
  }

  digits(length: number): string {
    return Array.from({ length }, () => this.below(10)).join('');
  }
}

/** One row of a file. The keys are its headers. */
export type Row = Record<string, string | undefined>;

export interface Person {
  firstName: string;
  nicknames: readonly string[];
  surname: string;
  birthday: string;
  email: string;
  /** National numbers, without their leading zero. */
  mobile: string;
  landline: string;
  street: string;
  postalCode: string;
  city: string;
}

export function word(rank: number, salt: number): string {
  const syllable = (place: number) => SYLLABLES[seeded(rank, salt + place, SYLLABLES.length)];
  const text = [0, 1, 2]
    .slice(0, rank < 300 ? 2 : 3)
    .map(syllable)
    .join('');
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const plain = (text: string): string =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[^a-z0-9.]/g, '');

export function newPerson(
  random: Random,
  names: Partial<Pick<Person, 'firstName' | 'nicknames' | 'surname'>> = {},
): Person {
  const rank = random.rank(1500, 12);
  const [drawn = word(rank + 300, 50), ...short] = FIRST_NAMES[rank] ?? [];
  const { firstName = drawn, nicknames = short, surname = word(random.rank(30_000, 12), 10) } = names;
  const local = random.pick([`${firstName}.${surname}`, firstName + surname, firstName.charAt(0) + surname, firstName]);
  const domain = random.chance(0.6) ? random.pick(PROVIDERS) : `${plain(word(random.below(5000), 20))}.example`;
  const city = random.rank(800, 1);
  return {
    firstName,
    nicknames,
    surname,
    birthday: new Date(Date.UTC(1950, 0, 1 + random.below(20_000))).toISOString().slice(0, 10),
    email: `${plain(local)}${random.digits(2)}@${domain}`,
    mobile: `7${random.digits(9)}`,
    landline: `20${random.digits(8)}`,
    street: `${1 + random.rank(200, 10)} ${word(random.rank(5000, 20), 30)} ${random.pick(STREET_TYPES)}`,
    postalCode: String(10_000 + 100 * city + random.below(40)),
    city: word(city, 40),
  };
}

/** A letter left out, added, replaced, or swapped with the next. */
export function withSlip(random: Random, text: string): string {
  const at = random.below(Math.max(1, text.length - 1));
  const letter = String.fromCharCode(97 + random.below(26));
  const [one = '', next = ''] = text.slice(at, at + 2);
  return text.slice(0, at) + random.pick([next, letter + one + next, letter + next, next + one]) + text.slice(at + 2);
}

/** A date with its day and month swapped, with one part wrong, or guessed to within some months. */
export function withWrongDate(random: Random, date: string): string {
  const [year, month, day] = date.split('-').map(Number) as [number, number, number];
  const [y, m, d] = random.pick([
    day <= 12 ? [year, day, month] : [year, month, day - 10],
    [year + random.pick([-10, -1, 1, 10]), month, day],
    [year, 1 + random.below(12), day],
    [year, month, day + random.below(200) - 100],
  ]) as [number, number, number];
  return new Date(Date.UTC(y, m - 1, d)).toISOString().slice(0, 10);
}

export function typedNumber(random: Random, national: string): string {
  const [area, rest] = [national.slice(0, 4), national.slice(4)];
  return random.pick([
    `0${area} ${rest}`,
    `+44 ${area} ${rest}`,
    `+44${national}`,
    `(0${area}) ${rest}`,
    `0044 ${area}-${rest}`,
    `+44 (0)${area} ${rest}`,
  ]);
}
