import { sql } from 'kysely';
import type { Item, Key } from '../../model/item.js';
import type { FieldIndex } from '../repository.js';
import { unpackItem } from '../sql/packed.js';
import type { Connection } from './connection.js';
import { FORMAT_VERSION, migrations } from './migrations.js';
import { builder, textOfSql } from './statements.js';
import { APPLICATION_ID, formatOf } from './store-file.js';
import { indexedFields, Terms } from './terms.js';

const ADD_FIELD = textOfSql(sql`insert into indexed_fields (type, field) values (?, ?) returning id`);
const ROLES_AFTER = textOfSql(
  sql`select record from items where type = ? and kind = 'role' and key > ? order by key limit 1000`,
);

export function needsUpgrade(connection: Connection, fields: readonly FieldIndex[]): boolean {
  return formatOf(connection.database) < FORMAT_VERSION || missing(connection, fields).length > 0;
}

/** Brings the store to the current format, with an index on each of `fields`. The caller holds a transaction. */
export function upgrade(connection: Connection, fields: readonly FieldIndex[]): void {
  const { database } = connection;
  for (const migration of migrations.slice(formatOf(database))) {
    for (const statement of migration(builder)) database.exec(textOfSql(statement));
  }
  database.exec(`pragma application_id = ${APPLICATION_ID}; pragma user_version = ${FORMAT_VERSION}`);
  for (const index of missing(connection, fields)) buildIndex(connection, index);
}

function missing(connection: Connection, fields: readonly FieldIndex[]): FieldIndex[] {
  const present = indexedFields(connection);
  return fields.filter(({ type, field }) => !present.some((index) => index.type === type && index.field === field));
}

function buildIndex(connection: Connection, index: FieldIndex): void {
  const [id = 0] = connection.values<number>(ADD_FIELD, [index.type, index.field]);
  const terms = new Terms(connection, [{ ...index, id }]);
  for (let after: Key | undefined = 0; after !== undefined; ) {
    const roles: Item[] = connection
      .values<string>(ROLES_AFTER, [index.type, after])
      .map((record) => unpackItem(record, null));
    for (const role of roles) terms.changeFields(undefined, role);
    after = roles.at(-1)?.key;
  }
  terms.flush();
}
