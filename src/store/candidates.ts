import type { Condition, TextTest } from '../model/condition.js';
import type { Key } from '../model/item.js';
import { limits } from '../model/limits.js';
import type { Search } from '../model/search.js';
import { compareText, fold, truncate } from '../model/text.js';
import type { Anchor, Selection } from './repository.js';

/** Indexes hold this many code points of a folded value. */
export const INDEX_KEY_LENGTH = 64;
/** No index key, name or external id sorts after this. */
const HIGHEST = '\u{10ffff}'.repeat(limits.externalIdLength);

/** Past this many, matches are dense enough that reading in order fills a page sooner than sorting them would. */
const MOST_CANDIDATES = 1500;

/** Index keys from the first to the second, both included. */
export type Range = readonly [from: string, to: string];

export function indexKey(text: string, folded = false): string {
  return truncate(folded ? text : fold(text), INDEX_KEY_LENGTH);
}

/** A store's indexes. Each method may stop after `limit` keys. Undefined means that it has no such index. */
export interface Indexes {
  byField(type: string, field: string, ranges: readonly Range[], limit: number): Key[] | undefined;
  /** These ranges are of the values themselves, not of their index keys. */
  byIdentity(type: string, field: 'name' | 'externalId', ranges: readonly Range[], limit: number): Key[];
  byAttribute(key: string, ranges: readonly Range[], limit: number): Key[];
  bySearch(search: Search, limit: number): Key[] | undefined;
  linkedBy(collections: readonly Key[], limit: number): Key[];
  /** The users of these roles, and of the collections that link them. */
  holders(roles: readonly Key[], limit: number): Key[];
  /** These items, and all that they own. */
  subtrees(items: readonly Key[], limit: number): Key[];
}

/**
 * A few keys among which every match must be, or undefined if the indexes cannot narrow it that far. The store still
 * checks each candidate against the whole selection, so an index can make a read faster but never change its answer.
 */
export function candidatesFor(selection: Selection, anchors: readonly Anchor[], indexes: Indexes): Key[] | undefined {
  if (selection.scope === 'keys' || selection.scope === 'collections') return undefined;
  const planner = new Planner(indexes, Math.ceil(MOST_CANDIDATES / anchors.length));
  const { where, search, type } = selection;
  const found =
    (where && planner.narrow(where, type)) ?? (search && planner.few(indexes.bySearch(search, planner.limit)));
  return found ? [...new Set(found)] : undefined;
}

/** The candidates for parts that must `all` hold, or of which `any` must. */
export function combine<Part>(
  { is, of }: { readonly is: 'all' | 'any'; readonly of: readonly Part[] },
  limit: number,
  narrow: (part: Part) => Key[] | undefined,
): Key[] | undefined {
  const union: Key[] = [];
  for (const part of of) {
    const keys = narrow(part);
    if (is === 'all') {
      if (keys && keys.length < limit) return keys;
    } else if (!keys || union.push(...keys) >= limit) return undefined;
  }
  return is === 'all' ? undefined : union;
}

class Planner {
  readonly limit: number;

  constructor(
    private readonly indexes: Indexes,
    most: number,
  ) {
    this.limit = most + 1;
  }

  few(keys: Key[] | undefined): Key[] | undefined {
    return keys && keys.length < this.limit ? keys : undefined;
  }

  narrow(condition: Condition, type: string | undefined): Key[] | undefined {
    const { indexes, limit } = this;
    switch (condition.is) {
      case 'all':
      case 'any':
        return combine(condition, limit, (part) => this.narrow(part, type));
      case 'text':
        return type ? this.few(this.#byText(type, condition.field, condition.tests)) : undefined;
      case 'attribute':
        return this.few(indexes.byAttribute(condition.key, rangesOf(condition.tests), limit));
      case 'linked':
        return this.few(indexes.linkedBy(condition.collections, limit));
      case 'typed':
        return this.narrow(condition.where, condition.type);
      case 'holds':
        return this.#holders(this.narrow(condition.where, condition.type));
      case 'related': {
        const related = this.narrow(condition.where, condition.type);
        const users = condition.field === undefined ? related : this.#holders(related);
        return users && this.few(indexes.subtrees(users, limit));
      }
      case 'not':
      case 'element':
        return undefined;
    }
  }

  #byText(type: string, field: string, tests: readonly TextTest[]): Key[] | undefined {
    if (field === 'name' || field === 'externalId') {
      const ranges = pointRanges(
        tests.filter(({ folded }) => !folded),
        (operand) => operand,
      );
      if (ranges) return this.indexes.byIdentity(type, field, ranges, this.limit);
    }
    return this.indexes.byField(type, field, rangesOf(tests), this.limit);
  }

  #holders(roles: Key[] | undefined): Key[] | undefined {
    return roles && this.few(this.indexes.holders(roles, this.limit));
  }
}

/** Ranges that hold the index key of every value that passes. */
function rangesOf(tests: readonly TextTest[]): Range[] {
  let [from, to] = ['', HIGHEST];
  for (const { op, operand, folded } of tests) {
    // Folding does not keep the order, so only a folded comparison is a range of the index.
    const key = folded && typeof operand === 'string' ? indexKey(operand, folded) : undefined;
    if (key !== undefined && (op === 'gt' || op === 'gte') && compareText(key, from) > 0) from = key;
    if (key !== undefined && (op === 'lt' || op === 'lte') && compareText(key, to) < 0) to = key;
  }
  return pointRanges(tests, indexKey) ?? [[from, to]];
}

/** The ranges for the first test that names whole values, or their start. */
function pointRanges(
  tests: readonly TextTest[],
  keyOf: (operand: string, folded: boolean) => string,
): Range[] | undefined {
  for (const { op, operand, folded } of tests) {
    if (op === 'startsWith') return [prefixRange(keyOf(operand, folded))];
    if (op === 'eq' || op === 'in')
      return [operand]
        .flat()
        .map((each) => keyOf(each, folded))
        .map((key) => [key, key]);
  }
  return undefined;
}

export function prefixRange(prefix: string): Range {
  return [prefix, prefix + HIGHEST];
}
