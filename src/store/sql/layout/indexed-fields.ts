import { sql } from 'kysely';
import type { Item, Key } from '../../../model/item/item.js';
import type { MaybePromise } from '../../../model/maybe-promise.js';
import { andThen } from '../../../model/maybe-promise.js';
import type { FieldIndex } from '../../repository.js';
import type { Dialect, Statements } from '../dialect.js';
import { fixedStatements, PARAMETER } from '../fixed-statements.js';
import type { IndexedField } from '../write/term-updates.js';
import { unpackItem } from './packed-item.js';

const texts = fixedStatements(({ table, indexHint }) => ({
  all: sql`select id, type, name from ${table('indexed_fields')}`,
  add: sql`insert into ${table('indexed_fields')} (id, type, name) values (${PARAMETER}, ${PARAMETER}, ${PARAMETER})`,
  rolesAfter: sql`select record from ${table('items')} ${indexHint('roles_by_type')}
    where type = ${PARAMETER} and kind = 'role' and key > ${PARAMETER} order by key limit 1000`,
}));

/** The fields whose values the table `terms` indexes. */
export function indexedFields(dialect: Dialect, statements: Statements): MaybePromise<IndexedField[]> {
  const rows = statements.rows<[number, string, string]>(texts(dialect).all, []);
  return andThen(rows, (found) => found.map(([id, type, field]) => ({ id, type, field })));
}

export function missingFrom(present: readonly IndexedField[], wanted: readonly FieldIndex[]): FieldIndex[] {
  return wanted.filter(({ type, field }) => !present.some((index) => index.type === type && index.field === field));
}

/** Indexes each of `wanted` that has no index yet. The caller holds a transaction beside which no write runs. */
export async function indexFields(
  dialect: Dialect,
  statements: Statements,
  wanted: readonly FieldIndex[],
  addTerms: (fields: readonly IndexedField[], roles: readonly Item[]) => MaybePromise<void>,
): Promise<void> {
  const { add, rolesAfter } = texts(dialect);
  const present = await indexedFields(dialect, statements);
  const firstId = Math.max(0, ...present.map((known) => known.id)) + 1;
  const added = missingFrom(present, wanted).map(({ type, field }, index) => ({ id: firstId + index, type, field }));
  for (const { id, type, field } of added) await statements.run(add, [id, type, field]);
  for (const type of new Set(added.map((index) => index.type))) {
    for (let after: Key | undefined = 0; after !== undefined; ) {
      const records: string[] = await statements.values<string>(rolesAfter, [type, after]);
      const roles = records.map((record) => unpackItem(record, null));
      await addTerms(added, roles);
      after = roles.at(-1)?.key;
    }
  }
}
