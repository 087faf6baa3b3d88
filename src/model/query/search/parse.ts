// Turns the text of a search box into searches that a store can run.
import { RolebookError } from '../../errors.js';
import { limits } from '../../limits.js';
import { splitInternational } from '../../person/phones.js';
import type { Search } from './search.js';
import {
  APOSTROPHES,
  CLASS_MARKS,
  FEWEST_DIGITS,
  foldedSpellings,
  NAME_END,
  nationalPhoneWord,
  phoneWord,
  type WordClass,
  wordsOf,
} from './words.js';

/** One typed word, with the spellings that count for it. */
export interface TypedWord {
  /** Any of these may begin a word. The first is as typed. */
  readonly beginnings: readonly string[];
  /** These count only as a whole word of a name. */
  readonly wholeNames?: readonly string[];
}

export interface TypedSearch {
  readonly text: string;
  readonly words: readonly TypedWord[];
  /** Runs of digits and the punctuation of phone numbers. */
  readonly numbers: readonly string[];
}

/** Where a word may be found: as a whole word of a name, or at the start of a word in a class or those before it. */
export type Reach = 'wholeName' | WordClass;

const SHORTEST_NATIONAL_NUMBER = 7;
const TYPED_NUMBER = /(?:\+[\s(]{0,2})?(?<![\p{L}\p{M}\p{N}])\d[\d\s().+/\p{Pd}]*(?![\p{L}\p{M}\p{N}])/gu;

/** Blank text gives undefined, which stands for everyone. */
export function readSearch(typed: string): TypedSearch | undefined {
  if (typed.trim() === '') return undefined;
  checkSearchSize(typed.length <= limits.searchLength);
  const [text = '', withDigraphs] = foldedSpellings(typed).map((spelling) => spelling?.replace(APOSTROPHES, ''));
  checkSearchSize(wordsOf(text).length <= limits.searchWords);
  const others = withDigraphs === undefined ? [] : wordsOf(withDigraphs.replace(TYPED_NUMBER, ' '));
  const words = wordsOf(text.replace(TYPED_NUMBER, ' ')).map((word, index): TypedWord => {
    const other = others[index] ?? word;
    return { beginnings: other === word ? [word] : [word, other] };
  });
  return {
    text: typed.replace(/[\0\p{Cs}]/gu, ' '),
    words: longestFirst(words),
    numbers: text.match(TYPED_NUMBER) ?? [],
  };
}

/** With the reach `other`, this is the plain search. */
export function everyWord({ words, numbers }: TypedSearch, reach: Reach): Search {
  const of = [...words.map((word) => wordSearch(word, reach)), ...numbers.map((number) => numberSearch(number, reach))];
  // Punctuation alone begins no word.
  return { is: of.length === 0 ? 'any' : 'all', of };
}

export function wordSearch({ beginnings, wholeNames = [] }: TypedWord, reach: Reach): Search {
  const of = beginnings.map((word) => (reach === 'wholeName' ? word + NAME_END : word));
  for (const word of wholeNames) of.push(word + NAME_END);
  if (reach === 'email' || reach === 'other') for (const word of beginnings) of.push(CLASS_MARKS.email + word);
  if (reach === 'other') for (const word of beginnings) of.push(CLASS_MARKS.other + word);
  return { is: 'any', of };
}

function numberSearch(typed: string, reach: Reach): Search {
  const words = longestFirst(wordsOf(typed).map((word) => ({ beginnings: [word] })));
  const asWords = everyWord({ text: typed, words, numbers: [] }, reach);
  return reach === 'other' ? { is: 'any', of: [asWords, ...new Set(phonePrefixes(typed))] } : asWords;
}

function* phonePrefixes(typed: string): Generator<string> {
  const digits = typed.replace(/\D/g, '');
  if (digits.length >= FEWEST_DIGITS) yield phoneWord(digits);
  if (typed.includes('(0)')) yield phoneWord(typed.replace(/\(0\)|\D/g, ''));
  // 020 555 0100 and 0031 20 555 0100 both find +31 20 555 0100.
  const bare = digits.replace(/^0+/, '');
  if (bare !== digits && bare.length >= SHORTEST_NATIONAL_NUMBER) yield phoneWord(bare);
  const { callingCode, trunkPrefix = '', nationalNumber = '' } = splitInternational(typed) ?? {};
  if (nationalNumber.replace(/^0+/, '').length < FEWEST_DIGITS) return;
  yield phoneWord(callingCode + nationalNumber);
  yield nationalPhoneWord(nationalNumber);
  yield nationalPhoneWord(trunkPrefix + nationalNumber);
}

/** A store looks the words up in order, and the longest is likely to be the rarest. */
function longestFirst(words: TypedWord[]): TypedWord[] {
  return words.sort((left, right) => (right.beginnings[0]?.length ?? 0) - (left.beginnings[0]?.length ?? 0));
}

function checkSearchSize(fits: boolean): void {
  if (fits) return;
  const rule = `at most ${limits.searchWords} words and ${limits.searchLength} characters`;
  throw new RolebookError('LIMIT_EXCEEDED', `A search may hold ${rule}.`);
}
