import type { FieldIndex } from '../repository.js';
import { FORMAT_VERSION, migrations } from '../sql/migrations.js';
import { builder, type Connection, textOfSql } from './connection.js';
import { derivedIndexes } from './indexes.js';
import { APPLICATION_ID, formatOf } from './store-file.js';

/** The statements that bring the store to the current format, with all its indexes. None if it is there already. */
export function upgradeStatements({ database }: Connection, fields: readonly FieldIndex[]): string[] {
  const version = formatOf(database, database.name);
  const present = new Set(database.prepare('select name from sqlite_schema').pluck().all());
  const migrating = migrations.slice(version).flatMap((migration) => migration(builder).map(textOfSql));
  const stamping = [`pragma application_id = ${APPLICATION_ID}`, `pragma user_version = ${FORMAT_VERSION}`];
  const indexing = [...derivedIndexes(fields)].filter(([name]) => !present.has(name)).map(([, statement]) => statement);
  return [...migrating, ...(version < FORMAT_VERSION ? stamping : []), ...indexing];
}
