import { sql } from 'kysely';
import type { Key } from '../../model/item.js';
import type { Indexes, Range } from '../candidates.js';
import type { FieldIndex } from '../repository.js';
import { matchQuery } from './conditions.js';
import { type Connection, textOfSql } from './connection.js';
import { eachOf, foldedAttributeSql, foldedFieldSql, indexKeySql, integer, type Sql } from './expressions.js';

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
      sql`create virtual table words using fts5(words, content='', contentless_delete=1, detail=none, tokenize=ascii, prefix='1 2 3')`,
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

export function sqliteIndexes(connection: Connection, fields: readonly FieldIndex[]): Indexes {
  const keys = (select: Sql, limit: number): Key[] => connection.values<Key>(sql`${select} limit ${integer(limit)}`);
  const within = (key: Sql): Sql =>
    sql`${key} between json_extract(span.value, '$[0]') and json_extract(span.value, '$[1]')`;
  const spans = (ranges: readonly Range[]): Sql => sql`${eachOf(ranges)} as span`;
  return {
    byField(type, field, ranges, limit) {
      const index = fields.find((known) => known.type === type && known.field === field);
      if (!index) return undefined;
      const key = fieldKey('i', field);
      return keys(
        sql`select i.key from ${spans(ranges)} cross join items as i indexed by ${sql.id(nameOf(index))}
          where i.type = ${sql.lit(type)} and ${key} is not null and ${within(key)}`,
        limit,
      );
    },
    byAttribute: (key, ranges, limit) =>
      keys(
        sql`select a.role from ${spans(ranges)} cross join attributes as a indexed by attributes_by_value
          where a.key = ${key} and ${within(indexKeySql(foldedAttributeSql('a')))}`,
        limit,
      ),
    bySearch: (search, limit) => keys(sql`select rowid from words where words match ${matchQuery(search)}`, limit),
    linkedBy: (collections, limit) =>
      keys(sql`select role from links where collection in (select value from ${eachOf(collections)})`, limit),
    holders: (roles, limit) =>
      keys(
        sql`with role (key) as (select value from ${eachOf(roles)})
          select user from items where key in role and user is not null
          union all
          select user from links cross join items on items.key = links.collection where links.role in role and user is not null`,
        limit,
      ),
    subtrees: (items, limit) =>
      keys(
        sql`with recursive subtree (key) as (
            select value from ${eachOf(items)}
            union all
            select items.key from subtree cross join items on items.parent = subtree.key
            limit ${integer(limit)})
          select key from subtree`,
        limit,
      ),
  };
}
