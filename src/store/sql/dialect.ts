import type { Kysely, RawBuilder } from 'kysely';
import type { MaybePromise } from '../../model/maybe-promise.js';
import type { SqlTables } from './layout/tables.js';

export type Sql = RawBuilder<unknown>;

/** The parts of a select that say which rows it reads. */
export interface RowSource {
  readonly from: Sql;
  readonly where: readonly Sql[];
}

/** How a part of some JSON is read. */
export type JsonType = 'number' | 'text' | 'json';

/** All that SQLite and PostgreSQL spell differently in a read. Every list is passed as JSON. */
export interface Dialect {
  /** It only builds SQL. Running that through Kysely's driver would cost a promise and a prepare each time. */
  readonly builder: Kysely<SqlTables>;
  table(name: keyof SqlTables): Sql;
  /** Follows a table that is to be read in the order of this index. */
  indexHint(index: string): Sql;
  /**
   * The rows that pass `test`, which may name tables to the left. They are found by that test alone, in this index or
   * else by the primary key.
   */
  lookUp(table: keyof SqlTables, alias: string, test: Sql, index?: string): RowSource;
  /** A table of a list's elements, with the columns `key`, counted from 0, and `value`. It may lie `under` a name. */
  jsonElements(list: Sql, alias: string, jsonType: JsonType, under?: string): Sql;
  /** The element of `list` that stands where the one from `jsonElements` under `alias` stands in its own. */
  parallelElement(list: Sql, alias: string): Sql;
  /** A test that an index on `key` can serve. */
  isAmong(key: Sql, list: Sql): Sql;
  /** Paths hold only numbers, and names that `defineRoleType` has checked. */
  extract(json: Sql, path: readonly (string | number)[], jsonType: 'number' | 'text'): Sql;
  /** Makes a JSON list of its arguments. */
  readonly jsonArray: Sql;
  /** Gathers rows into a JSON list, or into null if there are none. */
  readonly jsonAggregate: Sql;
  /** Joins these parts of all rows into one text, which may come as its bytes in UTF-8. Null if there are no rows. */
  joinTexts(parts: readonly Sql[], separator: string): Sql;
  /** Finds its second argument in its first, counting from 1. */
  readonly textPosition: Sql;
  integer(value: unknown): Sql;
  readonly random: Sql;
  readonly noLimit: Sql;
  /** Keeps a value from having a say in the choice of an index. */
  readonly unindexed: Sql;
  /** True, unless the read's time is up. The planner cannot see through it. */
  readonly isWithinDeadline: Sql;
  /** A select that is to be merged with others, of which `page` is wanted. */
  mergeable(select: Sql, page: Sql): Sql;
}

/** Runs statements in the order given. */
export interface Statements {
  run(text: string, parameters: readonly unknown[]): MaybePromise<void>;
  /** Each row as a list of its columns. JSON comes as text. */
  rows<Row extends unknown[]>(text: string, parameters: readonly unknown[]): MaybePromise<Row[]>;
  /** The first column of each row. */
  values<Value>(text: string, parameters: readonly unknown[]): MaybePromise<Value[]>;
}
