import { type Item, textOf, textsOf } from '../item/item.js';
import { SORT_NAMES } from '../person/other-names.js';
import type { Catalog } from '../roles/catalog.js';
import { fold, isFilled, truncate } from '../text.js';
import { UserWords } from './search/user-words.js';

/** How a user is found and ordered. Stores keep it beside the item, and never return it. */
export interface Listing {
  /** Sorts as a phone book does. It may hold control characters, but no NUL. */
  readonly sortKey: string;
  /** The search words, each after a space. Besides letters and digits, a word may hold the marks `!`, `@`, `#`, `~` and `№`. */
  readonly words: string;
}

/** The sort key is stored in indexes and cursors, so it has to stay short. */
const LONGEST_SORT_PART = 100;

export function listingOf(catalog: Catalog, user: Item): Listing {
  const short = (text: string): string => truncate(text, LONGEST_SORT_PART);
  const [sortSurname, sortFirstName] = textsOf(user, SORT_NAMES);
  // One character can fold to many.
  const part = (field: string, sortName: string | undefined): string =>
    short(fold(short((isFilled(sortName) ? sortName : (textOf(user, field) ?? '')).trim())));
  const surname = part('surname', sortSurname);
  return {
    sortKey: `${isFilled(surname) ? 0 : 1}${surname}\u0001${part('firstName', sortFirstName)}`,
    words: new UserWords(catalog, user).all() || ' ',
  };
}

export function wordsIn(words: Listing['words']): string[] {
  return words.length > 1 ? words.slice(1).split(' ') : [];
}
