import { existsSync } from 'node:fs';
import { Directory } from '../directory/directory.js';
import { openRepository } from '../store/open-repository.js';

export async function openStore(db: string): Promise<Directory> {
  return Directory.open(await openRepository(db));
}

/** Whether opening it would create it. */
export function isMissing(db: string): boolean {
  return db !== 'memory' && !existsSync(db);
}
