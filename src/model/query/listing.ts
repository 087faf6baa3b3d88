import { type Item, textOf } from '../item/item.js';
import type { Catalog } from '../roles/catalog.js';
import { fold, isFilled, truncate } from '../text.js';
import { searchWords } from './search.js';

/** How a user is found and ordered. Stores keep it beside the item, and never return it. */
export interface Listing {
  /** Sorts as a phone book does. It may hold control characters, but no NUL. */
  readonly sortKey: string;
  /** The search words, each after a space. */
  readonly words: string;
}

/** The sort key is stored in indexes and cursors, so it has to stay short. */
const LONGEST_SORT_PART = 100;

export function listingOf(catalog: Catalog, user: Item): Listing {
  const short = (text: string): string => truncate(text, LONGEST_SORT_PART);
  // One character can fold to many.
  const part = (field: string): string => short(fold(short((textOf(user, field) ?? '').trim())));
  const surname = part('surname');
  return {
    sortKey: `${isFilled(surname) ? 0 : 1}${surname}\u0001${part('firstName')}`,
    words: ` ${searchWords(catalog, user).join(' ')}`,
  };
}

export function wordsIn(words: Listing['words']): string[] {
  return words.length > 1 ? words.slice(1).split(' ') : [];
}
