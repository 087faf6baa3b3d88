import type { FieldIndex } from '../repository.js';
import { indexedFields, indexFields, missingFrom } from '../sql/layout/indexed-fields.js';
import { FORMAT_VERSION, migrations } from '../sql/layout/migrations.js';
import type { SqliteConnection } from './connection.js';
import { sqlite, sqliteLayout } from './dialect.js';
import { APPLICATION_ID, formatOf } from './store-file.js';
import { SqliteTermUpdates } from './write/term-updates.js';

export async function needsUpgrade(connection: SqliteConnection, fields: readonly FieldIndex[]): Promise<boolean> {
  if (formatOf(connection.database) < FORMAT_VERSION) return true;
  return missingFrom(await indexedFields(sqlite, connection), fields).length > 0;
}

/** Brings the store to the current format, with an index on each of `fields`. The caller holds a transaction. */
export async function upgrade(connection: SqliteConnection, fields: readonly FieldIndex[]): Promise<void> {
  const { database } = connection;
  for (const migration of migrations.slice(formatOf(database))) {
    for (const statement of migration(sqlite.builder, sqliteLayout))
      database.exec(statement.compile(sqlite.builder).sql);
  }
  database.exec(`pragma application_id = ${APPLICATION_ID}; pragma user_version = ${FORMAT_VERSION}`);
  await indexFields(sqlite, connection, fields, (field, roles) => {
    const terms = new SqliteTermUpdates(connection, [field]);
    for (const item of roles) terms.change(undefined, { item });
    terms.flush();
  });
}
