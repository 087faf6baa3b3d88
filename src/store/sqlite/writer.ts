import { sql } from 'kysely';
import type { Attribute, Item, Key, Link } from '../../model/item.js';
import type { Listing } from '../../model/listing.js';
import type { Anchor, Entry, Provenance, Query, Selection, Writer } from '../repository.js';
import { attributeRows, type ItemRow, itemOf, itemRow } from '../sql/tables.js';
import { builder, textOfSql } from './connection.js';
import { SqliteReader, type StoredItem } from './reader.js';

/** Stands for the parameter of each column's own name. */
function named<const Column extends string>(...columns: Column[]): Record<Column, never> {
  return Object.fromEntries(columns.map((column) => [column, sql.raw(`@${column}`)])) as Record<Column, never>;
}

const CHANGING = named(
  'parent',
  'type',
  'name',
  'position',
  'user',
  'external_id',
  'sort_key',
  'words',
  'folded',
  'record',
  'held',
);
const ONE = sql.raw<never>('?');
const MANY = sql<never>`(select value from json_each(?))`;

const STATEMENTS = {
  lastKey: builder.selectFrom('counters').select('value').where('name', '=', sql.lit('key')),
  saveLastKey: builder.replaceInto('counters').values({ name: sql.lit('key'), value: ONE }),
  owned: builder.selectFrom('items').select(['record', 'held']).where('parent', 'in', MANY),
  withExternalId: builder
    .selectFrom('items')
    .select(['record', 'held'])
    .where('type', '=', ONE)
    .where('external_id', '=', ONE),
  insert: builder.insertInto('items').values({ ...named('key', 'kind'), ...CHANGING }),
  update: builder.updateTable('items').set(CHANGING).where('key', '=', named('key').key),
  renameLinks: sql`update links set name = @name where role = @key and name <> @name`,
  remove: builder.deleteFrom('items').where('key', 'in', MANY),
  clearAttributes: builder.deleteFrom('attributes').where('role', '=', ONE),
  addAttribute: builder.insertInto('attributes').values(named('role', 'position', 'key', 'folded', 'value')),
  link: sql`insert into links select @collection, key, @position, name from items where key = @role`,
  hasLink: builder.selectFrom('links').select('role').where('collection', '=', ONE).where('role', '=', ONE),
  unlink: builder.deleteFrom('links').where('collection', '=', ONE).where('role', '=', ONE),
  unlinkAll: builder.deleteFrom('links').where('collection', '=', ONE),
  setProvenance: builder.replaceInto('provenance').values({ item: ONE, record: ONE }),
  clearMarks: builder.deleteFrom('marks').where('item', '=', ONE),
  addMark: builder.insertInto('marks').values({ item: ONE, mark: ONE }),
  marked: builder.selectFrom('marks').select('item').where('mark', '=', ONE).orderBy('item', 'desc'),
  clearWords: sql`delete from words where rowid in ${MANY}`,
  addWords: sql`insert into words (rowid, text) select key, words from items where key in ${MANY} and words is not null`,
};

type StatementName = keyof typeof STATEMENTS;
const TEXTS = Object.fromEntries(
  Object.entries(STATEMENTS).map(([name, statement]) => [name, textOfSql(statement)]),
) as Record<StatementName, string>;

const MOST_STALE_WORDS = 20_000;

/** The statements of one transaction. Its owner begins it, calls `flush`, and commits. */
export class SqliteWriter extends SqliteReader implements Writer {
  #lastKey: Key | undefined;
  /** FTS5 writes a segment whenever another statement runs, so its changes are saved up. */
  readonly #staleWords = new Set<Key>();

  flush(): void {
    if (this.#lastKey !== undefined) this.#run('saveLastKey', this.#lastKey);
    this.#flushWords();
  }

  override list(query: Query, anchors: readonly Anchor[]): Entry[][] {
    if (query.search !== undefined) this.#flushWords();
    return super.list(query, anchors);
  }

  override count(selection: Selection, anchors: readonly Anchor[]): number[] {
    if (selection.search !== undefined) this.#flushWords();
    return super.count(selection, anchors);
  }

  nextKey(): Key {
    this.#lastKey = (this.#lastKey ?? this.#value<Key>('lastKey') ?? 0) + 1;
    return this.#lastKey;
  }

  skipKeys(last: Key): void {
    this.#lastKey = Math.max(this.nextKey() - 1, last);
  }

  owned(parents: readonly Key[]): Item[] {
    return this.connection.prepared<StoredItem>(TEXTS.owned).all(JSON.stringify(parents)).map(itemOf);
  }

  withExternalId(type: string, externalId: string): Item | undefined {
    const row = this.connection.prepared<StoredItem>(TEXTS.withExternalId).get(type, externalId);
    return row && itemOf(row);
  }

  insert(item: Item, listing?: Listing): void {
    this.#save('insert', itemRow(item, listing));
  }

  update(item: Item, listing?: Listing): void {
    this.#save('update', itemRow(item, listing));
    this.#run('renameLinks', { key: item.key, name: item.name });
  }

  remove(keys: readonly Key[]): void {
    this.#run('remove', JSON.stringify(keys));
    for (const key of keys) this.#staleWords.add(key);
  }

  setAttributes(role: Key, attributes: readonly Attribute[]): void {
    this.#run('clearAttributes', role);
    for (const row of attributeRows(role, attributes)) this.#run('addAttribute', row);
  }

  hasLink(collection: Key, role: Key): boolean {
    return this.#value('hasLink', collection, role) !== undefined;
  }

  link(link: Link): void {
    this.#run('link', link);
  }

  unlink(collection: Key, role?: Key): void {
    if (role === undefined) this.#run('unlinkAll', collection);
    else this.#run('unlink', collection, role);
  }

  setProvenance(item: Key, provenance: Provenance): void {
    this.#run('setProvenance', item, JSON.stringify(provenance));
    this.#run('clearMarks', item);
    for (const mark of provenance.marks) this.#run('addMark', item, mark);
  }

  marked(mark: string): Key | undefined {
    return this.#value<Key>('marked', mark);
  }

  #save(statement: 'insert' | 'update', row: ItemRow): void {
    this.#run(statement, row);
    if (row.words !== null && this.#staleWords.add(row.key).size >= MOST_STALE_WORDS) this.#flushWords();
  }

  #flushWords(): void {
    if (this.#staleWords.size === 0) return;
    const keys = JSON.stringify([...this.#staleWords]);
    this.#run('clearWords', keys);
    this.#run('addWords', keys);
    this.#staleWords.clear();
  }

  #run(statement: StatementName, ...parameters: unknown[]): void {
    this.connection.prepared(TEXTS[statement]).run(...parameters);
  }

  #value<Value>(statement: StatementName, ...parameters: unknown[]): Value | undefined {
    return this.connection
      .prepared<Value>(TEXTS[statement])
      .pluck()
      .get(...parameters);
  }
}
