import { sql } from 'kysely';
import type { Key } from '../../model/item.js';
import { INDEX_KEY_LENGTH, type Indexes } from '../candidates.js';
import { matchQuery } from './conditions.js';
import type { Statements } from './connection.js';
import { foldedAttributeSql, type Sql } from './expressions.js';
import { textOfSql } from './statements.js';
import type { IndexedField } from './terms.js';

const EACH = sql`json_each(?)`;
const LIMIT = sql`limit cast(? as integer)`;

function within(key: Sql): Sql {
  return sql`${key} between json_extract(span.value, '$[0]') and json_extract(span.value, '$[1]')`;
}

const BY_FIELD = textOfSql(sql`
  select item from ${EACH} as span cross join terms where field = ? and ${within(sql`term`)} ${LIMIT}`);
const BY_NAME = textOfSql(sql`
  select i.key from ${EACH} as span cross join items as i indexed by roles_by_name
  where i.type = +? and i.kind = 'role' and ${within(sql`i.name`)} ${LIMIT}`);
const BY_EXTERNAL_ID = textOfSql(sql`
  select i.key from ${EACH} as span cross join items as i indexed by roles_by_external_id
  where i.type = +? and ${within(sql`i.external_id`)} ${LIMIT}`);
const BY_ATTRIBUTE = textOfSql(sql`
  select a.role from ${EACH} as span cross join attributes as a indexed by attributes_by_value
  where a.key = ? and ${within(sql`substr(${foldedAttributeSql('a')}, 1, ${sql.lit(INDEX_KEY_LENGTH)})`)} ${LIMIT}`);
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

export function sqliteIndexes(statements: Statements, fields: readonly IndexedField[]): Indexes {
  const keys = (text: string, list: readonly unknown[], ...rest: unknown[]): Key[] =>
    list.length === 0 ? [] : statements.values<Key>(text, [JSON.stringify(list), ...rest]);
  return {
    byField(type, field, ranges, limit) {
      const index = fields.find((known) => known.type === type && known.field === field);
      return index && keys(BY_FIELD, ranges, index.id, limit);
    },
    byIdentity: (type, field, ranges, limit) => keys(field === 'name' ? BY_NAME : BY_EXTERNAL_ID, ranges, type, limit),
    byAttribute: (key, ranges, limit) => keys(BY_ATTRIBUTE, ranges, key, limit),
    bySearch: (search, limit) => statements.values<Key>(BY_SEARCH, [matchQuery(search), limit]),
    linkedBy: (collections, limit) => keys(LINKED_BY, collections, limit),
    holders: (roles, limit) => keys(HOLDERS, roles, limit),
    subtrees: (items, limit) => keys(SUBTREES, items, limit),
  };
}
