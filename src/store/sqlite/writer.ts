import { sql } from 'kysely';
import type { Attribute, Item, Key, Link } from '../../model/item.js';
import type { Anchor, Entry, Provenance, Query, Row, Selection, Writer } from '../repository.js';
import { unpackItem } from '../sql/packed.js';
import { attributeRows, itemRow } from '../sql/tables.js';
import { builder, type Connection, textOfSql } from './connection.js';
import { SqliteReader } from './reader.js';
import { indexedFields, Terms } from './terms.js';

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
  // The driver binds by position much faster than by name.
  insert: sql`insert into items values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  indexed: builder.selectFrom('items').select(['record', 'words']).where('key', 'in', MANY),
  update: builder.updateTable('items').set(CHANGING).where('key', '=', named('key').key),
  renameLinks: sql`update links set name = @name where role = @key`,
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
};

type StatementName = keyof typeof STATEMENTS;
const TEXTS = Object.fromEntries(
  Object.entries(STATEMENTS).map(([name, statement]) => [name, textOfSql(statement)]),
) as Record<StatementName, string>;

/** The statements of one transaction. Its owner begins it, calls `flush`, and commits. */
export class SqliteWriter extends SqliteReader implements Writer {
  #lastKey: Key | undefined;
  readonly #terms: Terms;

  constructor(connection: Connection) {
    // Another process may have added an index since this one started.
    const fields = indexedFields(connection);
    super(connection, fields);
    this.#terms = new Terms(connection, fields);
  }

  flush(): void {
    if (this.#lastKey !== undefined) this.#run('saveLastKey', this.#lastKey);
    this.#terms.flush();
  }

  override list(query: Query, anchors: readonly Anchor[]): Entry[][] {
    this.#flushFor(query);
    return super.list(query, anchors);
  }

  override count(selection: Selection, anchors: readonly Anchor[]): number[] {
    this.#flushFor(selection);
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
    return this.itemsBy(TEXTS.owned, [JSON.stringify(parents)]).filter((item) => item !== undefined);
  }

  withExternalId(type: string, externalId: string): Item | undefined {
    return this.itemsBy(TEXTS.withExternalId, [type, externalId])[0];
  }

  insert(rows: readonly Row[]): void {
    const stored = rows.map(itemRow);
    const insert = this.connection.prepared(TEXTS.insert);
    for (const row of stored) {
      insert.run(
        row.key,
        row.parent,
        row.kind,
        row.type,
        row.name,
        row.position,
        row.user,
        row.external_id,
        row.sort_key,
        row.words,
        row.folded,
        row.record,
        row.held,
      );
    }
    for (const { key, words } of stored) this.#terms.changeWords(key, null, words);
    for (const { item } of rows) this.#terms.changeFields(undefined, item);
  }

  update({ item, listing }: Row): void {
    const row = itemRow({ item, listing });
    for (const [before, words] of this.#indexed([item.key])) {
      this.#terms.changeWords(item.key, words, row.words);
      this.#terms.changeFields(before, item);
      if (before.name !== item.name) this.#run('renameLinks', row);
    }
    this.#run('update', row);
  }

  remove(keys: readonly Key[]): void {
    for (const [before, words] of this.#indexed(keys)) {
      this.#terms.changeWords(before.key, words, null);
      this.#terms.changeFields(before, undefined);
    }
    this.#run('remove', JSON.stringify(keys));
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
    for (const mark of new Set(provenance.marks)) this.#run('addMark', item, mark);
  }

  marked(mark: string): Key | undefined {
    return this.#value<Key>('marked', mark);
  }

  /** What the indexes now hold of these items. */
  #indexed(keys: readonly Key[]): [Item, words: string | null][] {
    const rows = this.connection.prepared<[string, string | null]>(TEXTS.indexed).raw().all(JSON.stringify(keys));
    return rows.map(([record, words]) => [unpackItem(record, null), words]);
  }

  #flushFor({ search, where }: Selection): void {
    if (search !== undefined) this.#terms.flush();
    else if (where) this.#terms.flushFields();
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
