import type { Repository, StoreOptions } from './repository.js';

/** Opens `memory`, or the SQLite file at a path. Only the chosen store's code is loaded. */
export async function openRepository(db: string, options?: StoreOptions): Promise<Repository> {
  if (db === 'memory') {
    const { MemoryRepository } = await import('./memory/memory-repository.js');
    return new MemoryRepository(options);
  }
  const { SqliteRepository } = await import('./sqlite/sqlite-repository.js');
  return new SqliteRepository(db, options);
}
