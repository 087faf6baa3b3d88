import { type Key, textOf } from '../../model/item/item.js';
import { testOf } from '../../model/query/evaluate.js';
import { holds } from '../../model/query/search/search.js';
import { candidatesFor, indexKey } from '../candidates.js';
import type { KeySet } from '../key-sets.js';
import { comparePlaces, isBetween } from '../places.js';
import type { Anchor, Entry, Place, Query, Row, Selection } from '../repository.js';
import { withoutUnusedPrefixes } from '../unused-prefixes.js';
import { memoryIndexes } from './indexes.js';
import type { MemoryTables } from './tables.js';

/** Work that yields after each row it looks at, so that its caller can let other requests through. */
export type PausableWork<Result> = Generator<void, Result>;

/** A row in scope, with its number in the order `ADDED`. */
type ScopeMember = readonly [key: Key, added: number];

/** One selection, run on one state of the store. */
export class MemoryScan {
  readonly #candidates: KeySet | undefined;
  readonly #matches: (row: Row) => boolean;

  constructor(
    private readonly tables: MemoryTables,
    private readonly selection: Selection,
    private readonly anchors: readonly Anchor[],
  ) {
    const indexes = memoryIndexes(tables);
    // These indexes answer at once.
    const narrowed = withoutUnusedPrefixes(selection, indexes) as Selection;
    const { where, search } = narrowed;
    const passes =
      where &&
      testOf(where, {
        item: (key) => tables.item(key),
        attributes: (role) => tables.attributes.get([role]) ?? [],
        linkers: (role) => tables.index.linkers.values([role]),
      });
    this.#matches = ({ item, listing }) =>
      (search === undefined || holds(search, (prefix) => listing?.words.includes(` ${prefix}`) ?? false)) &&
      (!passes || passes(item) === true);
    this.#candidates = candidatesFor(narrowed, anchors, indexes);
  }

  *count(): PausableWork<number[]> {
    const counts: number[] = [];
    const matchesAll = !this.selection.where && this.selection.search === undefined;
    for (const anchor of this.anchors) {
      let count = 0;
      for (const [key] of this.#members(anchor)) {
        if (matchesAll || this.#match(key)) count++;
        yield;
      }
      counts.push(count);
    }
    return counts;
  }

  *list(query: Query): PausableWork<Entry[][]> {
    const lists: Entry[][] = [];
    for (const anchor of this.anchors) {
      const inIndexOrder =
        !this.#candidates && query.scope !== 'keys' && anchor.length <= 1 && query.order !== 'RANDOM';
      const entries = yield* inIndexOrder ? this.#walk(query, anchor) : this.#sort(query, anchor);
      lists.push(entries.slice(query.offset ?? 0, endOf(query)));
    }
    return lists;
  }

  /** Reads an index that has the order of the query, until the page is full. */
  *#walk(query: Query, anchor: Anchor): PausableWork<Entry[]> {
    const entries: Entry[] = [];
    for (const [key, place] of this.#inOrder(query, anchor[0])) {
      if (entries.length >= endOf(query)) break;
      const row = isBetween(query, place) && this.#match(key);
      if (row) entries.push({ item: row.item, place });
      yield;
    }
    return entries;
  }

  /** For a query whose order no index has: finds all matches, and sorts them. */
  *#sort(query: Query, anchor: Anchor): PausableWork<Entry[]> {
    const direction = query.backward ? -1 : 1;
    const end = endOf(query);
    const sorted = (entries: Entry[]): Entry[] => entries.sort((a, b) => direction * comparePlaces(a.place, b.place));
    let entries: Entry[] = [];
    for (const [key, added] of this.#members(anchor)) {
      const row = this.#match(key);
      const place = row && placeOf(row, query, added);
      if (row && place && isBetween(query, place)) entries.push({ item: row.item, place });
      // Dropping what cannot reach the page keeps each sort short.
      if (entries.length > 2 * end + 1000) entries = sorted(entries).slice(0, end);
      yield;
    }
    return sorted(entries);
  }

  #match(key: Key): Row | undefined {
    const row = this.tables.rows.get([key]);
    return row && this.#matches(row) ? row : undefined;
  }

  /** Each row in scope once, in no particular order. */
  *#members(anchor: Anchor): Generator<ScopeMember> {
    const { scope, type } = this.selection;
    if (scope === 'keys') {
      for (const key of new Set(anchor)) if (this.tables.item(key)) yield [key, key];
    } else if (scope === 'type' && this.#candidates) {
      for (const key of this.#candidates) if (this.tables.item(key)?.type === type) yield [key, key];
    } else if (this.#candidates) {
      for (const key of this.#candidates) yield* this.#asMember(key, anchor);
    } else if (anchor.length <= 1) {
      for (const [key, place] of this.#inOrder({ ...this.selection, order: 'ADDED' }, anchor[0]))
        yield [key, place.number];
    } else {
      const collections = new Set(anchor);
      for (const collection of collections) {
        for (const [key, place] of this.#inOrder({ scope, order: 'ADDED' }, collection)) {
          if (this.#lowestPosition(key, collections) === place.number) yield [key, place.number];
        }
      }
    }
  }

  *#asMember(key: Key, anchor: Anchor): Generator<ScopeMember> {
    const position = this.#lowestPosition(key, new Set(anchor));
    if (position !== Infinity) yield [key, position];
  }

  #lowestPosition(key: Key, collections: ReadonlySet<Key | undefined>): number {
    const { tables } = this;
    const item = tables.item(key);
    let lowest = item?.kind === 'role' && collections.has(item.parent) ? item.position : Infinity;
    for (const linker of tables.index.linkers.values([key])) {
      if (collections.has(linker)) lowest = Math.min(lowest, tables.links.get([linker, key])?.position ?? Infinity);
    }
    return lowest;
  }

  /** The rows in scope from `after` to `before`, both included, in the query's order and direction. */
  *#inOrder(query: Query, parent: Key | undefined): Generator<readonly [Key, Place]> {
    const { fields, typeOrders, memberOrders, collectionOrders } = this.tables.index;
    const ofType = query.orderField ? fields : typeOrders;
    const index = query.scope === 'type' ? ofType : query.scope === 'members' ? memberOrders : collectionOrders;
    const owner = query.scope === 'type' ? query.type : parent;
    if (owner === undefined) return;
    const { after, before, orderField: order = query.order } = query;
    const low = [owner, order, ...(after ? [after.text, after.number] : [])];
    // A space sorts after the end of the order's name, and before the next name.
    const high = before ? [owner, order, before.text, before.number] : [owner, `${order} `];
    for (const [tuple, key] of query.backward ? index.downward(high, low) : index.upward(low, high)) {
      yield [key, { text: tuple[2] as string, number: tuple[3] as number }];
    }
  }
}

function endOf({ offset = 0, limit = Infinity }: Query): number {
  return offset + limit;
}

function placeOf({ item, listing }: Row, { order, orderField }: Query, added: number): Place {
  if (order === 'ADDED') return { text: '', number: added };
  if (order === 'RANDOM') return { text: '', number: Math.random() };
  if (orderField) return { text: indexKey(textOf(item, orderField) ?? ''), number: item.key };
  return { text: order === 'NAME' ? item.name : (listing?.sortKey ?? ''), number: item.key };
}
