import { sql } from 'kysely';
import type { Key } from '../../model/item.js';
import type { Indexes } from '../candidates.js';
import type { FieldIndex } from '../repository.js';
import { matchQuery } from './conditions.js';
import { type Connection, textOfSql } from './connection.js';
import { foldedAttributeSql, foldedFieldSql, indexKeySql, type Sql } from './expressions.js';

function nameOf({ type, field }: FieldIndex): string {
  return `field_${type}_${field}`;
}

function fieldKey(row: string | undefined, field: string): Sql {
  return indexKeySql(foldedFieldSql(row, field));
}

/** The indexes that follow from the rows, by name. A store builds those that it lacks, so they need no migration. */
export function derivedIndexes(fields: readonly FieldIndex[]): Map<string, string> {
  const indexes = new Map<string, Sql>([
    // Contentless: `items.words` holds the text. The tokenizer only splits at spaces, since words are folded already.
    [
      'words',
      sql`create virtual table words using fts5(text, content='', contentless_delete=1, detail=none, tokenize=ascii, prefix='1 2 3')`,
    ],
    [
      'attributes_by_value',
      sql`create index attributes_by_value on attributes (key, ${indexKeySql(foldedAttributeSql(undefined))}, role)`,
    ],
  ]);
  for (const index of fields) {
    const key = fieldKey(undefined, index.field);
    const definition = sql`create index ${sql.id(nameOf(index))} on items (${key}) where type = ${sql.lit(index.type)} and ${key} is not null`;
    indexes.set(nameOf(index), definition);
  }
  return new Map([...indexes].map(([name, definition]) => [name, textOfSql(definition)]));
}

const EACH = sql`json_each(?)`;
const LIMIT = sql`limit cast(? as integer)`;

function within(key: Sql): Sql {
  return sql`${key} between json_extract(span.value, '$[0]') and json_extract(span.value, '$[1]')`;
}

function fieldProbe(index: FieldIndex): string {
  const key = fieldKey('i', index.field);
  return textOfSql(sql`select i.key from ${EACH} as span cross join items as i indexed by ${sql.id(nameOf(index))}
    where i.type = ${sql.lit(index.type)} and ${key} is not null and ${within(key)} ${LIMIT}`);
}

const BY_ATTRIBUTE = textOfSql(sql`
  select a.role from ${EACH} as span cross join attributes as a indexed by attributes_by_value
  where a.key = ? and ${within(indexKeySql(foldedAttributeSql('a')))} ${LIMIT}`);
const BY_SEARCH = textOfSql(sql`select rowid from words where words match ? ${LIMIT}`);
const LINKED_BY = textOfSql(sql`select role from links where collection in (select value from ${EACH}) ${LIMIT}`);
const HOLDERS = textOfSql(sql`
  with wanted (key) as (select value from ${EACH})
  select user from items where key in wanted and user is not null
  union all
  select user from links cross join items on items.key = links.collection where links.role in wanted and user is not null
  ${LIMIT}`);
const SUBTREES = textOfSql(sql`
  with recursive subtree (key) as (
    select value from ${EACH}
    union all
    select items.key from subtree cross join items on items.parent = subtree.key
    ${LIMIT})
  select key from subtree`);

const fieldProbes = new WeakMap<FieldIndex, string>();

export function sqliteIndexes(connection: Connection, fields: readonly FieldIndex[]): Indexes {
  const keys = (text: string, list: readonly unknown[], ...rest: unknown[]): Key[] =>
    list.length === 0 ? [] : connection.values<Key>(text, [JSON.stringify(list), ...rest]);
  return {
    byField(type, field, ranges, limit) {
      const index = fields.find((known) => known.type === type && known.field === field);
      if (!index) return undefined;
      const probe = fieldProbes.get(index) ?? fieldProbe(index);
      fieldProbes.set(index, probe);
      return keys(probe, ranges, limit);
    },
    byAttribute: (key, ranges, limit) => keys(BY_ATTRIBUTE, ranges, key, limit),
    bySearch: (search, limit) => connection.values<Key>(BY_SEARCH, [matchQuery(search), limit]),
    linkedBy: (collections, limit) => keys(LINKED_BY, collections, limit),
    holders: (roles, limit) => keys(HOLDERS, roles, limit),
    subtrees: (items, limit) => keys(SUBTREES, items, limit),
  };
}
