import { DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql } from 'kysely';
import type { Dialect, Sql } from '../sql/dialect.js';
import type { Layout } from '../sql/layout/migrations.js';
import type { Tables } from '../sql/layout/tables.js';

const along = (index: string): Sql => sql`indexed by ${sql.id(index)}`;

export const sqlite: Dialect = {
  builder: new Kysely<Tables>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  }),
  table: (name) => sql.id(name),
  along,
  lookUp: (table, alias, test, index) => ({
    from: sql`${sql.id(table)} as ${sql.id(alias)} ${index ? along(index) : sql.raw(table === 'items' ? 'not indexed' : '')}`,
    where: [test],
  }),
  each: (list, alias, _, under) =>
    sql`json_each(${under ? sql`${list}, ${sql.lit(`$.${under}`)}` : list}) as ${sql.id(alias)}`,
  counterpart: (list, alias) => sql`json_extract(${list}, ${sql.id(alias)}.fullkey)`,
  isAmong: (key, list) => sql`${key} in (select value from json_each(${list}))`,
  extract(json, path) {
    const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    return sql`json_extract(${json}, ${sql.lit(`$${steps.join('')}`)})`;
  },
  listOf: sql`json_array`,
  gather: sql`json_group_array`,
  joinTexts: (parts, separator) =>
    sql`cast(group_concat(concat(${sql.join(parts, sql`, ${sql.lit(separator)}, `)}), ${sql.lit(separator)}) as blob)`,
  find: sql`instr`,
  // The driver binds every number as a float. The cast also stops SQLite from planning anew for each `limit`.
  integer: (value) => sql`cast(${value} as integer)`,
  random: sql`random() % 1000000000000`,
  noLimit: sql`-1`,
  unindexed: sql`+`,
  inTime: sql`in_time()`,
  mergeable: (select) => select,
};

export const sqliteLayout: Layout = {
  integer: sql`integer`,
  text: sql`text`,
  json: sql`text`,
  keyOnly: sql`without rowid`,
  indexesEndInKey: true,
  onlyByKind: (index) => index,
  ofItem: (column) => column.references('items.key').onDelete('cascade'),
  own: [
    sql`create table counters (name text primary key, value integer not null)`,
    sql`create table rewordings (position integer primary key, item integer not null)`,
  ],
};
