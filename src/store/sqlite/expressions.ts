import { type RawBuilder, sql } from 'kysely';
import { INDEX_KEY_LENGTH } from '../candidates.js';

export type Sql = RawBuilder<unknown>;

/** The alias of a row of `items` or `attributes`. In an index's definition there is none. */
export type Alias = string | undefined;

export function column(row: Alias, name: string): Sql {
  return sql.ref(row === undefined ? name : `${row}.${name}`);
}

/** A value from a JSON column. Paths hold only names that `defineRoleType` has checked. */
export function extract(row: Alias, name: string, path: string): Sql {
  return sql`json_extract(${column(row, name)}, ${sql.lit(`$.${path}`)})`;
}

/** What the field returns. A list comes as JSON text. */
export function fieldSql(row: Alias, field: string): Sql {
  if (field === 'name') return column(row, 'name');
  if (field === 'externalId') return column(row, 'external_id');
  return sql`coalesce(${extract(row, 'record', `given.${field}`)}, ${extract(row, 'record', `derived.${field}`)})`;
}

export function foldedFieldSql(row: Alias, field: string): Sql {
  return sql`coalesce(${extract(row, 'folded', field)}, lower(${fieldSql(row, field)}))`;
}

export function foldedAttributeSql(row: Alias): Sql {
  return sql`coalesce(${column(row, 'folded')}, lower(${column(row, 'value')}))`;
}

export function indexKeySql(folded: Sql): Sql {
  return sql`substr(${folded}, 1, ${sql.lit(INDEX_KEY_LENGTH)})`;
}

/** A list as one parameter, so that its length does not change the statement. */
export function eachOf(values: readonly unknown[]): Sql {
  return sql`json_each(${JSON.stringify(values)})`;
}

/** The driver binds every number as a float. The cast also stops SQLite from planning anew for each `limit`. */
export function integer(value: number): Sql {
  return sql`cast(${value} as integer)`;
}

/** Joins in halves, since SQLite limits the depth of an expression. */
export function joined(is: 'all' | 'any', parts: readonly Sql[]): Sql {
  if (parts.length <= 1) return parts[0] ?? sql.lit(is === 'all');
  const [left, right] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return sql`(${joined(is, left)} ${sql.raw(is === 'all' ? 'and' : 'or')} ${joined(is, right)})`;
}

/** Stops a statement whose time is up. It calls into JavaScript, so it asks for one row in 61. */
export function inTime(key: Sql): Sql {
  return sql`(${key} % 61 <> 0 or in_time())`;
}
