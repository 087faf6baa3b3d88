import { sql } from 'kysely';
import type { Dialect, Sql } from './dialect.js';

/** A placeholder for a value that is bound when the statement runs. */
export const PARAMETER: Sql = sql`${null}`;

/** Compiles statements that never change, once for each dialect. */
export function fixedStatements<Name extends string>(
  statementsOf: (dialect: Dialect) => Record<Name, Sql>,
): (dialect: Dialect) => Record<Name, string> {
  const compiled = new WeakMap<Dialect, Record<Name, string>>();
  return (dialect) => {
    let texts = compiled.get(dialect);
    if (!texts) {
      const statements = Object.entries<Sql>(statementsOf(dialect));
      const entries = statements.map(([name, statement]) => [name, statement.compile(dialect.builder).sql]);
      texts = Object.fromEntries(entries) as Record<Name, string>;
      compiled.set(dialect, texts);
    }
    return texts;
  };
}
