import { sql } from 'kysely';
import type { Key } from '../../../model/item/item.js';
import type { Writer } from '../../repository.js';
import type { ContentUpgrade } from '../../upgrade.js';
import type { Dialect, Statements } from '../dialect.js';
import { fixedStatements } from '../fixed-statements.js';
import { LARGE_VALUE_LENGTH, splitAttachment } from '../layout/large-values.js';

const texts = fixedStatements(({ table }) => {
  const isLong = (column: string) => sql`octet_length(${sql.ref(column)}) >= ${sql.lit(LARGE_VALUE_LENGTH)}`;
  return {
    roles: sql`select distinct role from ${table('attributes')} where ${isLong('value')}`,
    entries: sql`select position from ${table('log')} where ${isLong('attachment')}`,
  };
});

/** Rewrites the rows of a store whose tables have just been migrated from format 1. */
export async function upgradeRows(
  dialect: Dialect,
  statements: Statements,
  writer: Writer,
  content: ContentUpgrade | undefined,
): Promise<void> {
  await content?.run(writer);
  await moveLargeValues(dialect, statements, writer);
}

/** Format 1 kept large values in place. Writing their attributes and log entries again stores them apart. */
async function moveLargeValues(dialect: Dialect, statements: Statements, writer: Writer): Promise<void> {
  // One at a time, since each may take megabytes.
  for (const role of await statements.values<Key>(texts(dialect).roles, [])) {
    const [attributes = []] = await writer.attributes([role]);
    await writer.setAttributes(role, attributes);
  }
  for (const position of await statements.values<number>(texts(dialect).entries, [])) {
    const [attachment] = await writer.logAttachments([position]);
    if (splitAttachment(attachment)[1].length === 0) continue;
    for (const { text } of await writer.log({ after: position - 1, limit: 1 }))
      await writer.rewriteLog(position, { text, attachment });
  }
}
