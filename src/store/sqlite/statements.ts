import { type Compilable, DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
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
