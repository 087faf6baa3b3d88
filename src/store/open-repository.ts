import { existsSync, statSync } from 'node:fs';
import { RolebookError } from '../model/errors.js';
import type { Repository, StoreOptions } from './repository.js';

/** The kind of store that `db` names. Any other URL is refused without being quoted, since it may hold a password. */
export function kindOfStore(db: string): 'memory' | 'sqlite' | 'postgres' {
  if (db === 'memory') return 'memory';
  if (/^postgres(ql)?:\/\//i.test(db)) return 'postgres';
  if (!/^:memory:$|:\/\/|^\s*postgres(ql)?:|\bpassword=/i.test(db)) return 'sqlite';
  throw new RolebookError(
    'BAD_USER_INPUT',
    'A store is the path of an SQLite file, "memory", or a URL that starts with postgres://.',
  );
}

/** Opens `memory`, a PostgreSQL URL, or the SQLite file at a path. Only the chosen store's code is loaded. */
export async function openRepository(db: string, options?: StoreOptions): Promise<Repository> {
  switch (kindOfStore(db)) {
    case 'memory':
      return new (await import('./memory/memory-repository.js')).MemoryRepository(options);
    case 'sqlite':
      return new (await import('./sqlite/sqlite-repository.js')).SqliteRepository(db, options);
    case 'postgres':
      return new (await import('./postgres/postgres-repository.js')).PostgresRepository(db, options);
  }
}

/** Whether the store does not exist yet, so that opening it would create it. */
export async function isMissing(db: string): Promise<boolean> {
  if (kindOfStore(db) === 'memory') return false;
  if (kindOfStore(db) === 'sqlite') return !existsSync(db) || isEmptyFile(db);
  const repository = new (await import('./postgres/postgres-repository.js')).PostgresRepository(db);
  return !(await repository.exists().finally(() => repository.close()));
}

/** A full disk, a failed copy or a stray `>` leaves such a file where a store was. */
export function isEmptyFile(db: string): boolean {
  const stats = kindOfStore(db) === 'sqlite' && existsSync(db) ? statSync(db) : undefined;
  return stats?.isFile() === true && stats.size === 0;
}

/** The store's name for messages, without a password. */
export async function nameOfStore(db: string): Promise<string> {
  return kindOfStore(db) === 'postgres' ? (await import('./postgres/address.js')).addressOf(db).name : db;
}
