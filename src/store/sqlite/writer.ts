import { sql } from 'kysely';
import type { Attribute, Item, Key, Link } from '../../model/item.js';
import type { Anchor, Entry, LogEntry, Provenance, Query, Row, Selection, Writer } from '../repository.js';
import { unpackItem } from '../sql/packed.js';
import { attributeRows, ITEM_COLUMNS, itemRows } from '../sql/tables.js';
import type { Statements } from './connection.js';
import { SqliteReader } from './reader.js';
import { builder, textOfSql } from './statements.js';
import { indexedFields, Terms } from './terms.js';

const ONE = sql.raw<never>('?');
const MANY = sql<never>`(select value from json_each(?))`;

/** A parameter for each column but the key, in order. */
const ITEM_VALUES = Object.fromEntries(ITEM_COLUMNS.map((name) => [name, ONE])) as Record<
  (typeof ITEM_COLUMNS)[number],
  never
>;

const STATEMENTS = {
  counter: builder.selectFrom('counters').select('value').where('name', '=', ONE),
  saveCounter: builder.replaceInto('counters').values({ name: ONE, value: ONE }),
  owned: builder.selectFrom('items').select(['record', 'held']).where('parent', 'in', MANY),
  withExternalId: builder
    .selectFrom('items')
    .select(['record', 'held'])
    .where('type', '=', ONE)
    .where('external_id', '=', ONE),
  insert: builder.insertInto('items').values({ ...ITEM_VALUES, key: ONE }),
  indexed: builder.selectFrom('items').select(['record', 'words']).where('key', 'in', MANY),
  update: builder.updateTable('items').set(ITEM_VALUES).where('key', '=', ONE),
  renameLinks: builder.updateTable('links').set({ name: ONE }).where('role', '=', ONE),
  remove: builder.deleteFrom('items').where('key', 'in', MANY),
  clearAttributes: builder.deleteFrom('attributes').where('role', '=', ONE),
  addAttribute: builder
    .insertInto('attributes')
    .values({ role: ONE, position: ONE, key: ONE, folded: ONE, value: ONE }),
  link: sql`insert into links select ?, key, ?, name from items where key = ?`,
  hasLink: builder.selectFrom('links').select('role').where('collection', '=', ONE).where('role', '=', ONE),
  linksOf: sql`select collection, role, position from links where collection in ${MANY}
    union select collection, role, position from links where role in ${MANY} order by position`,
  unlink: builder.deleteFrom('links').where('collection', '=', ONE).where('role', '=', ONE),
  unlinkAll: builder.deleteFrom('links').where('collection', '=', ONE),
  setProvenance: builder.replaceInto('provenance').values({ item: ONE, record: ONE }),
  clearMarks: builder.deleteFrom('marks').where('item', '=', ONE),
  addMark: builder.insertInto('marks').values({ item: ONE, mark: ONE }),
  marked: builder.selectFrom('marks').select('item').where('mark', '=', ONE).orderBy('item', 'desc').limit(sql.lit(1)),
  setSetting: builder.replaceInto('settings').values({ name: ONE, value: ONE }),
  clearSetting: builder.deleteFrom('settings').where('name', '=', ONE),
  appendLog: builder.insertInto('log').values({ position: ONE, text: ONE, attachment: ONE }),
  addLogKeys: sql`insert or fail into log_keys select value, ? from json_each(?)`,
  rewriteLog: builder.updateTable('log').set({ text: ONE, attachment: ONE }).where('position', '=', ONE),
  cutLog: builder.deleteFrom('log').where('position', '<=', ONE),
  cutLogKeys: builder.deleteFrom('log_keys').where('position', '<=', ONE),
};

type StatementName = keyof typeof STATEMENTS;
const TEXTS = Object.fromEntries(
  Object.entries(STATEMENTS).map(([name, statement]) => [name, textOfSql(statement)]),
) as Record<StatementName, string>;

/** The statements of one transaction. Its owner begins it, calls `flush`, and commits. */
export class SqliteWriter extends SqliteReader implements Writer {
  #lastKey: Key | undefined;
  #lastLogged: number | undefined;
  readonly #terms: Terms;

  constructor(statements: Statements) {
    // Another process may have added an index since this one started.
    const fields = indexedFields(statements);
    super(statements, fields);
    this.#terms = new Terms(statements, fields);
  }

  flush(): void {
    if (this.#lastKey !== undefined) this.#run('saveCounter', 'key', this.#lastKey);
    if (this.#lastLogged !== undefined) this.#run('saveCounter', 'log', this.#lastLogged);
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
    this.#lastKey = (this.#lastKey ?? this.#value<Key>('counter', 'key') ?? 0) + 1;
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
    for (const row of itemRows(rows)) this.statements.run(TEXTS.insert, row);
    for (const { item, listing } of rows) {
      this.#terms.changeWords(item.key, '', listing?.words ?? '');
      this.#terms.changeFields(undefined, item);
    }
  }

  update({ item, listing }: Row): void {
    for (const [before, words] of this.#indexed([item.key])) {
      this.#terms.changeWords(item.key, words, listing?.words ?? '');
      this.#terms.changeFields(before, item);
      if (before.name !== item.name) this.#run('renameLinks', item.name, item.key);
    }
    for (const row of itemRows([{ item, listing }])) this.statements.run(TEXTS.update, row);
  }

  remove(keys: readonly Key[]): void {
    for (const [before, words] of this.#indexed(keys)) {
      this.#terms.changeWords(before.key, words, '');
      this.#terms.changeFields(before, undefined);
    }
    this.#run('remove', JSON.stringify(keys));
  }

  setAttributes(role: Key, attributes: readonly Attribute[]): void {
    this.#run('clearAttributes', role);
    for (const row of attributeRows(role, attributes))
      this.#run('addAttribute', role, row.position, row.key, row.folded, row.value);
  }

  hasLink(collection: Key, role: Key): boolean {
    return this.#value('hasLink', collection, role) !== undefined;
  }

  linksOf(keys: readonly Key[]): Link[] {
    const wanted = JSON.stringify(keys);
    const rows = this.statements.rows<[Key, Key, number]>(TEXTS.linksOf, [wanted, wanted]);
    return rows.map(([collection, role, position]) => ({ collection, role, position }));
  }

  link(link: Link): void {
    this.#run('link', link.collection, link.position, link.role);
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

  setSetting(name: string, value: string | undefined): void {
    if (value === undefined) this.#run('clearSetting', name);
    else this.#run('setSetting', name, value);
  }

  appendLog({ keys, text, attachment }: LogEntry): void {
    this.#lastLogged = (this.#lastLogged ?? this.#value<number>('counter', 'log') ?? 0) + 1;
    this.#run('appendLog', this.#lastLogged, text, attachment ?? null);
    this.#run('addLogKeys', this.#lastLogged, JSON.stringify(keys));
  }

  rewriteLog(position: number, { text, attachment }: Omit<LogEntry, 'keys'>): void {
    this.#run('rewriteLog', text, attachment ?? null, position);
  }

  cutLog(through: number): void {
    this.#run('cutLog', through);
    this.#run('cutLogKeys', through);
  }

  /** What the indexes now hold of these items. */
  #indexed(keys: readonly Key[]): [Item, words: string][] {
    const rows = this.statements.rows<[string, string | null]>(TEXTS.indexed, [JSON.stringify(keys)]);
    return rows.map(([record, words]) => [unpackItem(record, null), words ?? '']);
  }

  #flushFor({ search, where }: Selection): void {
    if (search || where) this.#terms.flush();
  }

  #run(statement: StatementName, ...parameters: unknown[]): void {
    this.statements.run(TEXTS[statement], parameters);
  }

  #value<Value>(statement: StatementName, ...parameters: unknown[]): Value | undefined {
    return this.statements.values<Value>(TEXTS[statement], parameters)[0];
  }
}
