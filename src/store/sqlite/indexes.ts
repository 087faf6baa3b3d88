import { sql } from 'kysely';
import type { Key } from '../../model/item.js';
import { INDEX_KEY_LENGTH, type Indexes } from '../candidates.js';
import type { Statements } from './connection.js';
import { foldedAttributeSql, type Sql } from './expressions.js';
import { textOfSql } from './statements.js';
import { type IndexedField, WORDS_FIELD } from './terms.js';

const EACH = sql`json_each(?)`;
const LIMIT = sql`limit cast(? as integer)`;

function within(key: Sql): Sql {
  return sql`${key} between json_extract(span.value, '$[0]') and json_extract(span.value, '$[1]')`;
}

/** The keys come as one JSON list, which is quicker to hand over than a row for each. */
function probe(select: Sql): string {
  return textOfSql(sql`with found (key) as (${select}) select json_group_array(key) from found`);
}

const BY_FIELD = probe(sql`
  select item from ${EACH} as span cross join terms where field = ? and ${within(sql`term`)} ${LIMIT}`);
const BY_NAME = probe(sql`
  select i.key from ${EACH} as span cross join items as i indexed by roles_by_name
  where i.type = +? and i.kind = 'role' and ${within(sql`i.name`)} ${LIMIT}`);
const BY_EXTERNAL_ID = probe(sql`
  select i.key from ${EACH} as span cross join items as i indexed by roles_by_external_id
  where i.type = +? and ${within(sql`i.external_id`)} ${LIMIT}`);
const BY_ATTRIBUTE = probe(sql`
  select a.role from ${EACH} as span cross join attributes as a indexed by attributes_by_value
  where a.key = ? and ${within(sql`substr(${foldedAttributeSql('a')}, 1, ${sql.lit(INDEX_KEY_LENGTH)})`)} ${LIMIT}`);
const LINKED_BY = probe(sql`select role from links where collection in (select value from ${EACH}) ${LIMIT}`);
const HOLDERS = probe(sql`
  with wanted (key) as (select value from ${EACH})
  select user from items where key in wanted and user is not null
  union all
  select user from links cross join items on items.key = links.collection where links.role in wanted and user is not null
  ${LIMIT}`);
const SUBTREES = probe(sql`
  with recursive subtree (key) as (
    select value from ${EACH}
    union all
    select items.key from subtree cross join items on items.parent = subtree.key
    ${LIMIT})
  select key from subtree`);

export function sqliteIndexes(statements: Statements, fields: readonly IndexedField[]): Indexes {
  const keys = (text: string, list: readonly unknown[], ...rest: unknown[]): Key[] =>
    list.length === 0 ? [] : JSON.parse(statements.values<string>(text, [JSON.stringify(list), ...rest])[0] ?? '[]');
  return {
    byField(type, field, ranges, limit) {
      const index = fields.find((known) => known.type === type && known.field === field);
      return index && keys(BY_FIELD, ranges, index.id, limit);
    },
    byIdentity: (type, field, ranges, limit) => keys(field === 'name' ? BY_NAME : BY_EXTERNAL_ID, ranges, type, limit),
    byAttribute: (key, ranges, limit) => keys(BY_ATTRIBUTE, ranges, key, limit),
    byWord: (range, limit) => keys(BY_FIELD, [range], WORDS_FIELD, limit),
    linkedBy: (collections, limit) => keys(LINKED_BY, collections, limit),
    holders: (roles, limit) => keys(HOLDERS, roles, limit),
    subtrees: (items, limit) => keys(SUBTREES, items, limit),
  };
}
