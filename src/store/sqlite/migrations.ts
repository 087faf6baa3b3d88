import { type Compilable, type CreateIndexBuilder, type Kysely, type RawBuilder, sql } from 'kysely';
import type { Tables } from '../sql/tables.js';

type Statement = Compilable | RawBuilder<unknown>;
type Migration = (db: Kysely<Tables>) => Statement[];

function createTables({ schema }: Kysely<Tables>): Statement[] {
  const index = (name: string, table: keyof Tables, columns: string[]): CreateIndexBuilder<string> =>
    schema.createIndex(name).on(table).columns(columns);
  return [
    schema
      .createTable('items')
      .addColumn('key', 'integer', (column) => column.primaryKey())
      .addColumn('parent', 'integer', (column) => column.references('items.key'))
      .addColumn('kind', 'text', (column) => column.notNull())
      .addColumn('type', 'text', (column) => column.notNull())
      .addColumn('name', 'text', (column) => column.notNull())
      .addColumn('position', 'integer', (column) => column.notNull())
      .addColumn('user', 'integer')
      .addColumn('external_id', 'text')
      .addColumn('sort_key', 'text')
      .addColumn('words', 'text')
      .addColumn('folded', 'text')
      .addColumn('record', 'text', (column) => column.notNull())
      .addColumn('held', 'text')
      .addCheckConstraint('only_the_root_has_no_parent', sql`(parent is null) = (kind = 'directory')`),
    index('items_by_parent_name', 'items', ['parent', 'name']).unique(),
    index('items_by_parent_position', 'items', ['parent', 'kind', 'position']),
    index('roles_by_type', 'items', ['type']).where('kind', '=', 'role'),
    index('roles_by_name', 'items', ['type', 'name']).where('kind', '=', 'role'),
    index('roles_by_sort_key', 'items', ['type', 'sort_key']).where('sort_key', 'is not', null),
    index('roles_by_external_id', 'items', ['type', 'external_id']).unique().where('external_id', 'is not', null),

    schema
      .createTable('links')
      .addColumn('collection', 'integer', (column) => column.notNull().references('items.key').onDelete('cascade'))
      .addColumn('role', 'integer', (column) => column.notNull().references('items.key').onDelete('cascade'))
      .addColumn('position', 'integer', (column) => column.notNull())
      .addColumn('name', 'text', (column) => column.notNull()),
    index('links_by_role', 'links', ['role', 'collection']).unique(),
    index('links_by_position', 'links', ['collection', 'position', 'role']),
    index('links_by_name', 'links', ['collection', 'name', 'role']),

    schema
      .createTable('attributes')
      .addColumn('role', 'integer', (column) => column.notNull().references('items.key').onDelete('cascade'))
      .addColumn('position', 'integer', (column) => column.notNull())
      .addColumn('key', 'text', (column) => column.notNull())
      .addColumn('folded', 'text')
      .addColumn('value', 'text', (column) => column.notNull()),
    index('attributes_by_role', 'attributes', ['role', 'position']).unique(),
    sql`create index attributes_by_value on attributes (key, substr(coalesce(folded, lower(value)), 1, 64), role)`,

    schema
      .createTable('indexed_fields')
      .addColumn('id', 'integer', (column) => column.primaryKey())
      .addColumn('type', 'text', (column) => column.notNull())
      .addColumn('field', 'text', (column) => column.notNull()),
    schema
      .createTable('terms')
      .addColumn('field', 'integer')
      .addColumn('term', 'text')
      .addColumn('item', 'integer')
      .addPrimaryKeyConstraint('terms_key', ['field', 'term', 'item'])
      .modifyEnd(sql`without rowid`),

    schema
      .createTable('provenance')
      .addColumn('item', 'integer', (column) => column.primaryKey().references('items.key').onDelete('cascade'))
      .addColumn('record', 'text', (column) => column.notNull()),
    schema
      .createTable('marks')
      .addColumn('item', 'integer', (column) => column.references('items.key').onDelete('cascade'))
      .addColumn('mark', 'text')
      .addPrimaryKeyConstraint('marks_key', ['item', 'mark'])
      .modifyEnd(sql`without rowid`),
    index('marks_by_mark', 'marks', ['mark']),

    schema
      .createTable('settings')
      .addColumn('name', 'text', (column) => column.primaryKey())
      .addColumn('value', 'text', (column) => column.notNull())
      .modifyEnd(sql`without rowid`),
    schema
      .createTable('log')
      .addColumn('position', 'integer', (column) => column.primaryKey())
      .addColumn('text', 'text', (column) => column.notNull())
      .addColumn('attachment', 'text'),
    schema
      .createTable('log_keys')
      .addColumn('key', 'integer')
      .addColumn('position', 'integer')
      .addPrimaryKeyConstraint('log_keys_key', ['key', 'position'])
      .modifyEnd(sql`without rowid`),

    schema
      .createTable('counters')
      .addColumn('name', 'text', (column) => column.primaryKey())
      .addColumn('value', 'integer', (column) => column.notNull()),
  ];
}

/** Migration N takes a store from format N to N + 1. A released one never changes: add another. */
export const migrations: readonly Migration[] = [createTables];

export const FORMAT_VERSION: number = migrations.length;
