import type { Item } from '../../model/item/item.js';
import { compareText } from '../../model/text.js';
import type { Entry, Place, Reader } from '../../store/repository.js';
import { Page, type PageArguments, type PageBounds, type PageInfo } from '../read/page.js';
import type { KeySet } from './linkage/sets.js';

export interface DuplicateSet {
  /** The oldest first. */
  readonly users: readonly Item[];
  readonly score: number;
  readonly reasons: readonly string[];
}

/** One page of a search's sets. Users who were removed since the search are left out. */
export class DuplicateSetPage {
  /** It pages over the first user of each set. */
  readonly #page: Page;
  readonly #setOf = new WeakMap<Item, DuplicateSet>();
  #sets: Promise<readonly KeySet[]> | undefined;

  /** `find` runs only once the arguments have passed their checks. */
  constructor(
    private readonly reader: Reader,
    private readonly find: () => Promise<readonly KeySet[]>,
    args: PageArguments,
  ) {
    const count = async (): Promise<number> => (await this.#all()).length;
    this.#page = new Page({ order: 'DUPLICATES', list: (bounds, limit) => this.#list(bounds, limit), count }, args);
  }

  get pageInfo(): PageInfo {
    return this.#page;
  }

  async nodes(): Promise<DuplicateSet[]> {
    return (await this.edges()).map(({ node }) => node);
  }

  async edges(): Promise<{ node: DuplicateSet; cursor: string }[]> {
    return (await this.#page.edges()).map(({ node, cursor }) => ({ node: this.#set(node), cursor }));
  }

  async totalCount(): Promise<number> {
    return this.#page.totalCount();
  }

  /** Every set, whatever the page's bounds. */
  async *wholeList(): AsyncGenerator<DuplicateSet> {
    for await (const firsts of this.#page.wholeList()) yield* firsts.map((first) => this.#set(first));
  }

  #set(first: Item): DuplicateSet {
    return this.#setOf.get(first) as DuplicateSet;
  }

  #all(): Promise<readonly KeySet[]> {
    this.#sets ??= this.find();
    return this.#sets;
  }

  async #list({ after, before, backward }: PageBounds, limit: number): Promise<Entry[]> {
    const sets = await this.#all();
    const [start, end] = [after ? countBefore(sets, after, true) : 0, before ? countBefore(sets, before) : undefined];
    const range = backward ? sets.slice(start, end).reverse() : sets.slice(start, end);
    const entries: Entry[] = [];
    while (entries.length < limit && range.length > 0) {
      const batch = range.splice(0, limit - entries.length);
      const found = await this.reader.items(batch.flatMap(({ keys }) => keys));
      for (const set of batch) {
        const users = found.splice(0, set.keys.length).filter((user) => user !== undefined);
        const [first, second] = users;
        if (!first || !second) continue;
        this.#setOf.set(first, { users, score: set.score, reasons: set.reasons });
        entries.push({ item: first, place: placeOf(set) });
      }
    }
    return entries;
  }
}

/** It names no search, so a cursor also serves in another process. */
function placeOf({ score, keys }: KeySet): Place {
  return { text: (1 - score).toFixed(3), number: keys[0] ?? 0 };
}

function countBefore(sets: readonly KeySet[], place: Place, orAt = false): number {
  let [low, high] = [0, sets.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const own = placeOf(sets[middle] as KeySet);
    const order = compareText(own.text, place.text) || own.number - place.number;
    if (order < 0 || (orAt && order === 0)) low = middle + 1;
    else high = middle;
  }
  return low;
}
