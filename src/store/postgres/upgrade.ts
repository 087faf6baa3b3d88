import type { FieldIndex } from '../repository.js';
import type { Dialect, Statements } from '../sql/dialect.js';
import { cannotOpenStore, checkFormat } from '../sql/failures.js';
import { indexedFields, indexFields, missingFrom } from '../sql/layout/indexed-fields.js';
import { FORMAT_VERSION, migrations } from '../sql/layout/migrations.js';
import type { PostgresAddress } from './address.js';
import { type ConnectionPool, wholeMilliseconds } from './connection-pool.js';
import { postgresLayout, TRANSACTION_PLANNER_SETTINGS } from './dialect.js';
import type { PostgresSession } from './session.js';
import { CombinedStatement } from './write/combined-statement.js';
import { LOCK_SPACE } from './write/log.js';
import { PostgresTermUpdates } from './write/term-updates.js';
import { LONG_TIMEOUT_MILLISECONDS } from './write/transactions.js';

const OLDEST_POSTGRESQL = 15;

const INSPECT_STORE = `select current_setting('server_encoding'), cast(current_setting('server_version_num') as integer),
    count(n.oid) > 0, count(c.oid) > 0, count(c.oid) filter (where c.relname = 'rolebook_format') > 0
  from pg_catalog.pg_namespace as n left join pg_catalog.pg_class as c on c.relnamespace = n.oid where n.nspname = $1`;

interface StoreState {
  readonly hasSchema: boolean;
  /** 0 if there is no store yet. */
  readonly format: number;
}

/** Reads what the schema holds, and writes nothing. Throws if this Rolebook cannot open it. */
export async function inspectStore(statements: Statements, { schema, name }: PostgresAddress): Promise<StoreState> {
  type Row = [encoding: string, version: number, hasSchema: boolean, hasTables: boolean, isOurs: boolean];
  const [encoding, version, hasSchema, hasTables, isOurs] = (
    await statements.rows<Row>(INSPECT_STORE, [schema])
  )[0] as Row;
  if (encoding !== 'UTF8')
    throw cannotOpenStore(name, `the database's encoding is ${encoding}. Create one with the encoding UTF8`);
  if (version < OLDEST_POSTGRESQL * 10_000)
    throw cannotOpenStore(name, `it needs PostgreSQL ${OLDEST_POSTGRESQL} or later`);
  if (hasTables && !isOurs)
    throw cannotOpenStore(name, `the schema "${schema}" holds other tables. Name an empty or new one with ?schema=`);
  const [format = 0] = isOurs
    ? await statements.values<number>(`select version from "${schema}".rolebook_format`, [])
    : [];
  checkFormat(name, format);
  return { hasSchema, format };
}

/** Brings the store to the current format, with an index on each of `fields`. */
export async function upgrade(
  connections: ConnectionPool,
  address: PostgresAddress,
  dialect: Dialect,
  fields: readonly FieldIndex[],
): Promise<void> {
  // Asking first lets a server start while an import holds the write lock.
  const isCurrent = (await inspectStore(connections, address)).format === FORMAT_VERSION;
  if (isCurrent && missingFrom(await indexedFields(dialect, connections), fields).length === 0) return;
  const { timing } = connections.options;
  // There may be no table to lock yet. Whoever holds this lock is doing our work, which is worth any wait.
  const script = `begin isolation level read committed; ${TRANSACTION_PLANNER_SETTINGS}
    set local statement_timeout = 0; set local lock_timeout = 0;
    select pg_advisory_xact_lock(${LOCK_SPACE}, 0);
    set local lock_timeout = ${wholeMilliseconds(timing.writeWaitMilliseconds)}`;
  const [session] = await connections.open((opened) => opened.begin(script), {
    timing,
    timeoutMilliseconds: LONG_TIMEOUT_MILLISECONDS,
  });
  try {
    await migrate(session, address, dialect);
    await indexFields(dialect, session, fields, (field, roles) => {
      const [terms, statement] = [new PostgresTermUpdates([field]), new CombinedStatement(dialect)];
      for (const item of roles) terms.change(undefined, { item });
      terms.addTo(statement, dialect);
      return statement.send(session);
    });
    await session.commit();
  } finally {
    await session.end();
  }
}

async function migrate(session: PostgresSession, address: PostgresAddress, { builder }: Dialect): Promise<void> {
  const { hasSchema, format } = await inspectStore(session, address);
  const schema = `"${address.schema}"`;
  const statements = migrations.slice(format).flatMap((migration) => migration(builder, postgresLayout));
  const script = [
    // Even "if not exists" would need the right to create schemas.
    ...(hasSchema ? [] : [`create schema ${schema}`]),
    ...(format === 0 ? [] : [`lock table ${schema}.rolebook_format in exclusive mode`]),
    `set local search_path = ${schema}`,
    ...statements.map((statement) => statement.compile(builder).sql),
    `update rolebook_format set version = ${FORMAT_VERSION}`,
  ];
  await session.run(script.join(';\n'));
}
