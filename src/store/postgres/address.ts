import pg from 'pg';
import { quote, RolebookError } from '../../model/errors.js';

/** The database and the schema that hold a store. */
export interface PostgresAddress {
  /** May hold a password, so only the driver gets it. */
  readonly url: string;
  readonly schema: string;
  /** For messages: the URL without its password. */
  readonly name: string;
}

const DEFAULT_SCHEMA = 'rolebook';

export function addressOf(url: string): PostgresAddress {
  const { user = '', host, port, database = '' } = parse(url);
  const schema = new URLSearchParams(url.split(/\?(.*)/s)[1]).get('schema') ?? DEFAULT_SCHEMA;
  if (!/^(?!pg_)[a-z_][a-z0-9_]{0,62}$/.test(schema)) {
    throw new RolebookError(
      'BAD_USER_INPUT',
      `Cannot use the schema ${quote(schema)}. Give up to 63 lower-case letters, digits and underscores, with no digit or "pg_" in front.`,
    );
  }
  const suffix = schema === DEFAULT_SCHEMA ? '' : `?schema=${schema}`;
  return { url, schema, name: `postgres://${user}@${host}:${port}/${database}${suffix}` };
}

function parse(url: string): pg.Client {
  // A password with a bare / ? or # in it would be taken in part for the host or the database, and be shown as such.
  const isAmbiguous = /#|\/\/[^/?]*[/?].*@/s.test(url);
  try {
    if (!isAmbiguous) return new pg.Client({ connectionString: url });
  } catch (error) {
    // A certificate's file is missing. Other errors may quote the URL.
    if (error instanceof Error && 'syscall' in error) throw error;
  }
  throw new RolebookError(
    'BAD_USER_INPUT',
    'The PostgreSQL URL cannot be read. Write postgres://user:password@host:5432/database, and percent-encode any @ / ? # or % within a part.',
  );
}
