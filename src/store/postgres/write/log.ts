import { sql } from 'kysely';
import type { LogEntry } from '../../repository.js';
import type { Dialect, Statements } from '../../sql/dialect.js';
import { unnestSql } from './combined-statement.js';

/** "Rolb": the first key of each of our advisory locks. */
export const LOCK_SPACE = 0x526f6c62;

/**
 * Gives the entries the next positions, under a lock that lasts until the transaction ends. PostgreSQL shows a commit
 * to others before it lets go of its locks, so positions appear in their order.
 */
export async function appendToLog(
  { builder, table }: Dialect,
  statements: Statements,
  schema: string,
  entries: readonly LogEntry[],
): Promise<void> {
  if (entries.length === 0) return;
  const sequence = sql`cast(${sql.lit(`"${schema}".log_positions`)} as regclass)`;
  const texts = unnestSql(
    { place: 'bigint', text: 'text', attachment: 'text' },
    entries.map(({ text, attachment }, place) => [place, text, attachment ?? null]),
  );
  const keys = unnestSql(
    { key: 'bigint', place: 'bigint' },
    entries.flatMap((entry, place) => entry.keys.map((key) => [key, place])),
  );
  const more = sql.lit(entries.length - 1);
  const { sql: text, parameters } = sql`with
    turn as materialized (select pg_advisory_xact_lock(${sql.lit(LOCK_SPACE)}, cast(${sequence} as integer))),
    first as materialized (select setval(${sequence}, nextval(${sequence}) + ${more}) - ${more} as position from turn),
    entries as (insert into ${table('log')} select (select position from first) + place, text, attachment from ${texts})
    insert into ${table('log_keys')} select key, (select position from first) + place from ${keys}`.compile(builder);
  await statements.run(text, parameters);
}
