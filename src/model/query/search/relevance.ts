import { type Item, textOf } from '../../item/item.js';
import type { Catalog } from '../../roles/catalog.js';
import { fold, oneLine } from '../../text.js';
import type { Condition } from '../condition.js';
import { everyWord, type TypedSearch, wordSearch } from './parse.js';
import type { Search } from './search.js';
import { UserWords } from './user-words.js';

/** The matches of one degree of relevance. It may also hold those of earlier tiers. */
export interface Tier {
  readonly search: Search;
  /** What the user's folded `fullName` must be, too. */
  readonly fullName?: string;
}

/** The tiers of a search, the most relevant first. The last holds every match. */
export function tiersOf(typed: TypedSearch): Tier[] {
  const wholeNames = everyWord(typed, 'wholeName');
  const names = everyWord(typed, 'name');
  const emails = everyWord(typed, 'email');
  const anything = everyWord(typed, 'other');
  if (typed.words.length < 2) return [wholeNames, names, emails, anything].map((search) => ({ search }));
  const oneWholeName: Search = { is: 'any', of: typed.words.map((word) => wordSearch(word, 'wholeName')) };
  return [
    { search: wholeNames, fullName: oneLine(fold(typed.text)) },
    { search: wholeNames },
    // "ann smi" is Ann Smith before Annabel Smith, and "ann sales" is Ann before Annabel in that department.
    { search: { is: 'all', of: [oneWholeName, names] } },
    { search: names },
    { search: emails },
    { search: { is: 'all', of: [oneWholeName, anything] } },
    { search: anything },
  ];
}

/** What a tier asks besides its search. */
export function conditionOf({ fullName }: Tier): Condition | undefined {
  if (fullName === undefined) return undefined;
  return { is: 'text', field: 'fullName', tests: [{ op: 'eq', operand: fullName, folded: true }] };
}

/** The index of the first tier that holds a user who is known to be in the last. */
export function tierOf(catalog: Catalog, user: Item, tiers: readonly Tier[]): number {
  const words = new UserWords(catalog, user);
  return tiers.findIndex(
    ({ search, fullName }, index) =>
      index === tiers.length - 1 ||
      (words.matches(search) && (fullName === undefined || fold(textOf(user, 'fullName') ?? '') === fullName)),
  );
}
