import { type RawBuilder, sql } from 'kysely';
import { PATHS } from '../sql/packed.js';

export type Sql = RawBuilder<unknown>;

export function column(row: string, name: string): Sql {
  return sql.ref(`${row}.${name}`);
}

/** A value from a JSON column. Paths hold only names that `defineRoleType` has checked. */
export function extract(row: string, name: string, path: string): Sql {
  return sql`json_extract(${column(row, name)}, ${sql.lit(path)})`;
}

/** What the field returns. A list comes as JSON text. */
export function fieldSql(row: string, field: string): Sql {
  if (field === 'name') return column(row, 'name');
  if (field === 'externalId') return column(row, 'external_id');
  const [given, derived] = [PATHS.given, PATHS.derived].map((part) => extract(row, 'record', `${part}.${field}`));
  return sql`coalesce(${given}, ${derived})`;
}

export function foldedFieldSql(row: string, field: string): Sql {
  return sql`coalesce(${extract(row, 'folded', `$.${field}`)}, lower(${fieldSql(row, field)}))`;
}

export function foldedAttributeSql(row: string): Sql {
  return sql`coalesce(${column(row, 'folded')}, lower(${column(row, 'value')}))`;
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
