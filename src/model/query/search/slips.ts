// A slip is one letter that is wrong, missing or extra, or two neighbours that changed places.
import type { TypedSearch, TypedWord } from './parse.js';

/** Each letter adds some 50 spellings, so this bounds the work. */
const MOST_LETTERS = 48;
/** With a slip, a shorter word would match nearly anyone. One of just this length must be a whole word of a name. */
const FEWEST_LETTERS = 3;

/** As folded. A word in another script can slip only to its own letters. */
const ALPHABETS: readonly (readonly string[])[] = [
  'abcdefghijklmnopqrstuvwxyz',
  'абвгдежзиклмнопрстуфхцчшщъыьэюяієђјљњћџ',
  'αβγδεζηθικλμνξοπρστυφχψω',
  'אבגדהוזחטיךכלםמןנסעףפץצקרשת',
  'ءابةتثجحخدذرزسشصضطظعغفقكلمنهوىي',
].map((letters) => [...letters]);

/** The search with at most one slip in each word. Undefined if no word can have one, or if there are too many letters. */
export function withSlips({ text, words, numbers }: TypedSearch): TypedSearch | undefined {
  const letters = words.map(lettersThatMaySlip);
  const count = letters.flat().length;
  if (count === 0 || count > MOST_LETTERS) return undefined;
  return { text, numbers, words: words.map((word, index) => slipped(word, letters[index] ?? [])) };
}

function lettersThatMaySlip({ beginnings: [typed = ''] }: TypedWord): string[] {
  const letters = [...typed];
  return letters.length < FEWEST_LETTERS || /\p{N}/u.test(typed) ? [] : letters;
}

function slipped({ beginnings }: TypedWord, letters: readonly string[]): TypedWord {
  const slips = slipsOf(letters);
  return letters.length > FEWEST_LETTERS
    ? { beginnings: [...new Set([...beginnings, ...slips])] }
    : { beginnings, wholeNames: [...new Set(slips)] };
}

function slipsOf(letters: readonly string[]): string[] {
  const alphabet = ALPHABETS.find((known) => known.includes(letters[0] ?? '')) ?? letters;
  return letters.flatMap((letter, index) => {
    const head = letters.slice(0, index).join('');
    const tail = letters.slice(index + 1).join('');
    const next = letters[index + 1];
    return [
      head + tail,
      ...alphabet.map((other) => head + other + tail),
      ...alphabet.map((other) => head + other + letter + tail),
      ...(next === undefined
        ? alphabet.map((other) => head + letter + other)
        : [head + next + letter + tail.slice(next.length)]),
    ];
  });
}
