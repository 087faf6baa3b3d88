import { RolebookError } from '../errors.js';
import { type Item, textsOf } from '../item/item.js';
import { limits } from '../limits.js';
import type { Catalog } from '../roles/catalog.js';
import { fold, truncate } from '../text.js';

/**
 * A text that must begin one of a user's words, or several such searches combined.
 *
 * @example
 * const search: Search = { is: 'all', of: ['jose', 'mul'] };
 */
export type Search = string | { readonly is: 'all' | 'any'; readonly of: readonly Search[] };

const LONGEST_WORD = 40;
/** Bounds the words that one field adds. No name, address or number comes near it. */
const LONGEST_TEXT = 1000;
const FEWEST_DIGITS = 3;
const SHORTEST_NATIONAL_NUMBER = 7;
/** Prefixes the digits of a phone number. The sign folds to "no", so no other word holds it. */
const PHONE = '№';

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu;
const APOSTROPHES = /['’ʼ]/g;
/** Scripts that put no spaces between words, so that a search may start at any letter. */
const SPACELESS = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u;
const TYPED_NUMBER = /(?<![\p{L}\p{M}\p{N}])\d[\d\s().+/\p{Pd}]*(?![\p{L}\p{M}\p{N}])/gu;

/** The words by which a user is found: their own, and those of the roles in their default collections. */
export function searchWords(catalog: Catalog, user: Item): string[] {
  const words = new Set<string>();
  const seen = new Set<string>();
  const addText = (text: string): void => {
    if (seen.has(text)) return;
    seen.add(text);
    addWords(words, fold(truncate(text, LONGEST_TEXT)));
  };
  addText(user.name);
  for (const role of [user, ...Object.values(user.held ?? {}).flat()]) {
    for (const [name, field] of catalog.fieldsOf(role)) {
      if (!('search' in field && field.search)) continue;
      for (const text of textsOf(role, name)) {
        if (field.search === 'words') addText(text);
        else addNumber(words, fold(truncate(text, LONGEST_TEXT)));
      }
    }
  }
  // Such names are typed as one run, family name first, however they were stored.
  const joined = [...textsOf(user, 'surname'), ...textsOf(user, 'firstName')].join('');
  if (SPACELESS.test(joined)) addText(joined);
  return [...words];
}

function addWords(words: Set<string>, text: string): void {
  const spaceless = SPACELESS.test(text);
  const joined = text.replace(APOSTROPHES, '');
  // O'Brien is found as "brien" and as "obrien".
  for (const word of wordsOf(joined === text ? text : `${text.replace(APOSTROPHES, ' ')} ${joined}`)) {
    words.add(truncate(word, LONGEST_WORD));
    if (!spaceless || !SPACELESS.test(word)) continue;
    const letters = [...word];
    for (let start = 1; start < letters.length; start++) words.add(letters.slice(start, start + LONGEST_WORD).join(''));
  }
}

function addNumber(words: Set<string>, number: string): void {
  addDigits(words, number.replace(/\D/g, ''));
  // The (0) of +31 (0)20 is dialled only from within the country.
  if (number.includes('(0)')) addDigits(words, number.replace(/\(0\)|\D/g, ''));
}

function addDigits(words: Set<string>, digits: string): void {
  for (let start = 0; start + FEWEST_DIGITS <= digits.length; start++) words.add(phoneWord(digits.slice(start)));
}

function phoneWord(digits: string): string {
  return PHONE + digits.slice(0, LONGEST_WORD);
}

function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** Parses the text of a search box. Blank text gives undefined, which stands for everyone. */
export function parseSearch(typed: string): Search | undefined {
  if (typed.trim() === '') return undefined;
  const text = typed.length <= limits.searchLength ? fold(typed).replace(APOSTROPHES, '') : undefined;
  if (text === undefined || wordsOf(text).length > limits.searchWords) {
    const rule = `at most ${limits.searchWords} words and ${limits.searchLength} characters`;
    throw new RolebookError('LIMIT_EXCEEDED', `A search may hold ${rule}.`);
  }
  const of = [...prefixesOf(text.replace(TYPED_NUMBER, ' ')), ...(text.match(TYPED_NUMBER) ?? []).map(numberSearch)];
  // Punctuation alone begins no word.
  return { is: of.length === 0 ? 'any' : 'all', of };
}

function prefixesOf(text: string): string[] {
  // A store looks them up in this order, and the longest is likely to be the rarest.
  return wordsOf(text)
    .map((word) => truncate(word, LONGEST_WORD))
    .sort((left, right) => right.length - left.length);
}

function numberSearch(typed: string): Search {
  const digits = typed.replace(/\D/g, '');
  const of: Search[] = [{ is: 'all', of: prefixesOf(typed) }];
  if (digits.length >= FEWEST_DIGITS) of.push(phoneWord(digits));
  if (typed.includes('(0)')) of.push(phoneWord(typed.replace(/\(0\)|\D/g, '')));
  // 020 555 0100 and 0031 20 555 0100 both find +31 20 555 0100.
  const bare = digits.replace(/^0+/, '');
  if (bare !== digits && bare.length >= SHORTEST_NATIONAL_NUMBER) of.push(phoneWord(bare));
  return { is: 'any', of };
}
