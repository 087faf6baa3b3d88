import Database from 'better-sqlite3';
import { type Compilable, DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { LRUCache } from 'lru-cache';
import type { Tables } from '../sql/tables.js';
import type { Sql } from './expressions.js';

/** Kysely only builds the SQL here. Running it through its driver would cost a promise and a prepare each time. */
export const builder: Kysely<Tables> = new Kysely<Tables>({
  dialect: {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  },
});

export function textOfSql(statement: Compilable | Sql): string {
  return statement.compile(builder).sql;
}

export class OutOfTime extends Error {}

const MAPPED_BYTES = 2 ** 31 - 2 ** 16;
const LARGEST_IDLE_LOG_BYTES = 64 * 2 ** 20;
/** Only for the moments in which another process opens, recovers or closes the file. Writes wait in `begin`. */
export const LOCK_WAIT_MILLISECONDS = 5000;

/** One connection to the file, with its prepared statements. */
export class Connection {
  readonly database: Database.Database;
  readonly #statements = new LRUCache<string, Database.Statement>({
    max: 500,
    maxSize: 4_000_000,
    sizeCalculation: (_, text) => text.length,
  });
  #deadline = Infinity;

  constructor(path: string, access: 'read' | 'write') {
    this.database = new Database(path, { fileMustExist: true, timeout: LOCK_WAIT_MILLISECONDS });
    this.database.function('in_time', () => this.#checkTime());
    const settings =
      access === 'read'
        ? ['query_only = true', `mmap_size = ${MAPPED_BYTES}`]
        : [
            'synchronous = full',
            'foreign_keys = true',
            'cache_size = -65536',
            `journal_size_limit = ${LARGEST_IDLE_LOG_BYTES}`,
          ];
    for (const setting of settings) this.database.pragma(setting);
  }

  prepared<Row = unknown>(text: string): Database.Statement<unknown[], Row> {
    let statement = this.#statements.get(text);
    if (!statement) {
      statement = this.database.prepare(text);
      this.#statements.set(text, statement);
    }
    return statement as Database.Statement<unknown[], Row>;
  }

  /** The first column of each row. */
  values<Value>(text: string, parameters: readonly unknown[]): Value[] {
    this.#checkTime();
    return this.prepared<Value>(text).pluck().all(parameters);
  }

  valuesOf<Value>(statement: Sql): Value[] {
    const { sql, parameters } = statement.compile(builder);
    return this.values(sql, parameters);
  }

  /** Runs several statements on one state of the store. Throws `OutOfTime` after `milliseconds`. */
  snapshot<Result>(milliseconds: number, read: () => Result): Result {
    if (this.database.inTransaction) return read();
    this.#deadline = performance.now() + milliseconds;
    this.prepared('begin').run();
    try {
      return read();
    } finally {
      this.#deadline = Infinity;
      this.rollBack();
    }
  }

  /** After some errors, such as a full disk, SQLite has rolled back by itself. */
  rollBack(): void {
    if (this.database.inTransaction) this.prepared('rollback').run();
  }

  #checkTime(): number {
    if (performance.now() >= this.#deadline) throw new OutOfTime();
    return 1;
  }
}
