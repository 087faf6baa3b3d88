import { classOfPrefix } from './words.js';

/**
 * A text that must begin one of a user's words, or several such searches combined.
 *
 * @example
 * const search: Search = { is: 'all', of: ['jose', 'mul'] };
 */
export type Search = string | { readonly is: 'all' | 'any'; readonly of: readonly Search[] };

/** Whether a search holds, given which of its prefixes do. It asks for no more of them than it needs. */
export function holds(search: Search, isFound: (prefix: string) => boolean): boolean {
  if (typeof search === 'string') return isFound(search);
  const decisive = search.is === 'any';
  for (const part of search.of) if (holds(part, isFound) === decisive) return decisive;
  return !decisive;
}

export function prefixesIn(search: Search): string[] {
  return typeof search === 'string' ? [search] : search.of.flatMap(prefixesIn);
}

/** Whether the search looks only at a person's names, which every caller may read. */
export function searchesNamesOnly(search: Search): boolean {
  return typeof search === 'string' ? classOfPrefix(search) === 'name' : search.of.every(searchesNamesOnly);
}
