import { isAscii } from '../../../model/text.js';
import { spellingOf } from '../../text/words.js';
import { TERMS, type Term } from '../vocabulary/vocabulary.js';

// Cuts a header into the phrases of the vocabulary.

const LONGEST_HEADER = 200;
const LONGEST_TERM = Math.max(...[...TERMS.keys()].map(({ length }) => length));
/** Shorter Latin terms occur inside other words by chance. */
const SHORTEST_IN_COMPOUND = 3;
const SHORTEST_IN_UNKNOWN_WORD = 6;

/** A header's letters, and the offsets at which its words begin and end. */
interface Letters {
  readonly text: string;
  readonly breaks: ReadonlySet<number>;
}

function lettersOf(header: string): Letters {
  const words = header
    .slice(0, LONGEST_HEADER)
    .replace(/['’]s\b|\((?:s|e)\)|\d+(?:[ºª°]|(?:st|nd|rd|th)\b)?/gi, ' ')
    .replace(/#|\bn°/gi, ' number ')
    .split(/[^\p{L}\p{M}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map(spellingOf);
  let offset = 0;
  return { text: words.join(''), breaks: new Set([0, ...words.map(({ length }) => (offset += length))]) };
}

/** The meanings of each phrase of a header that is made of known phrases alone. Longer phrases are tried first. */
export function splitIntoTerms(header: string): (readonly Term[])[] | undefined {
  const { text, breaks } = lettersOf(header);
  const deadEnds = new Set<number>();
  function from(start: number): (readonly Term[])[] | undefined {
    if (start === text.length) return [];
    if (deadEnds.has(start)) return undefined;
    for (let end = Math.min(text.length, start + LONGEST_TERM); end > start; end--) {
      const spelling = text.slice(start, end);
      const terms = TERMS.get(spelling);
      if (!terms) continue;
      const isWords = breaks.has(start) && breaks.has(end);
      const fitsCompound =
        spelling.length >= SHORTEST_IN_COMPOUND || !isAscii(spelling) || /^(?:n[or]|id)$/.test(spelling);
      const rest = isWords || fitsCompound ? from(end) : undefined;
      if (rest) return [terms, ...rest];
    }
    deadEnds.add(start);
    return undefined;
  }
  return from(0);
}

/** The known phrases anywhere in a header, whatever stands between them. */
export function findTerms(header: string): Term[] {
  const { text, breaks } = lettersOf(header);
  const found: Term[] = [];
  for (let start = 0; start < text.length; start++) {
    for (let end = Math.min(text.length, start + LONGEST_TERM); end > start; end--) {
      const spelling = text.slice(start, end);
      const terms = TERMS.get(spelling);
      if (!terms) continue;
      const isWords = breaks.has(start) && breaks.has(end);
      if (!isWords && spelling.length < (isAscii(spelling) ? SHORTEST_IN_UNKNOWN_WORD : 2)) continue;
      found.push(...terms);
      start = end - 1;
      break;
    }
  }
  return found;
}
