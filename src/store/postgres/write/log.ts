import { sql } from 'kysely';
import type { LogEntry } from '../../repository.js';
import type { Dialect, Statements } from '../../sql/dialect.js';
import { splitAttachment } from '../../sql/layout/large-values.js';
import { CombinedStatement, unnestSql } from './combined-statement.js';
import { addLargeValues } from './write-batch.js';

/** "Rolb": the first key of each of our advisory locks. */
export const LOCK_SPACE = 0x526f6c62;

/**
 * Gives the entries the next positions, under a lock that lasts until the transaction ends. PostgreSQL shows a commit
 * to others before it lets go of its locks, so positions appear in their order.
 */
export async function appendToLog(
  dialect: Dialect,
  statements: Statements,
  schema: string,
  entries: readonly LogEntry[],
): Promise<void> {
  if (entries.length === 0) return;
  const { builder, table } = dialect;
  const attachments = entries.map(({ attachment }) => splitAttachment(attachment));
  const cut = attachments.flatMap(([, values], entry) => values.map((value) => ({ entry, ...value })));
  // These go first, so that no other commit waits for them.
  const largeValues = new CombinedStatement(dialect);
  addLargeValues(
    largeValues,
    dialect,
    cut.map(({ large }) => large),
  );
  await largeValues.send(statements);

  const sequence = sql`cast(${sql.lit(`"${schema}".log_positions`)} as regclass)`;
  const texts = unnestSql(
    { place: 'bigint', text: 'text', attachment: 'text' },
    entries.map(({ text }, place) => [place, text, attachments[place]?.[0] ?? null]),
  );
  const keys = unnestSql(
    { key: 'bigint', place: 'bigint' },
    entries.flatMap((entry, place) => entry.keys.map((key) => [key, place])),
  );
  const uses = unnestSql(
    { entry: 'bigint', place: 'bigint', digest: 'text' },
    cut.map(({ entry, place, large: [digest] }) => [entry, place, digest]),
  );
  const addUses = sql`, uses as (
    insert into ${table('log_values')} select (select position from first) + entry, place, digest from ${uses})`;
  const more = sql.lit(entries.length - 1);
  const { sql: text, parameters } = sql`with
    turn as materialized (select pg_advisory_xact_lock(${sql.lit(LOCK_SPACE)}, cast(${sequence} as integer))),
    first as materialized (select setval(${sequence}, nextval(${sequence}) + ${more}) - ${more} as position from turn),
    entries as (insert into ${table('log')} select (select position from first) + place, text, attachment from ${texts})
    ${cut.length > 0 ? addUses : sql``}
    insert into ${table('log_keys')} select key, (select position from first) + place from ${keys}`.compile(builder);
  await statements.run(text, parameters);
}
