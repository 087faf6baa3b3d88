import type { DirectoryView } from '../directory/index.js';
import { Directory, OWNER } from '../directory/index.js';
import { RolebookError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { KEY_VARIABLE } from '../model/roles/keyring.js';
import { isMissing, nameOfStore, openRepository } from '../store/open-repository.js';
import { loadCatalog } from './config.js';

/** What the command line says about the store. */
export interface StoreArguments {
  readonly db: string;
  readonly config?: string;
  readonly limit?: Partial<Limits>;
}

export async function openStore({ db, config, limit: limits }: StoreArguments): Promise<Directory> {
  // A faulty config should leave no new store behind.
  const catalog = await loadCatalog(config);
  return Directory.open(await openRepository(db, limits), { catalog, limits, secretKey: process.env[KEY_VARIABLE] });
}

/** For a command whose work on a new store would pass for work on the one that was meant. */
export async function openExistingStore(store: StoreArguments): Promise<Directory> {
  const { db } = store;
  if (await isMissing(db))
    throw new RolebookError('BAD_USER_INPUT', `There is no store at ${await nameOfStore(db)}. Name one with --db.`);
  return openStore(store);
}

/** Whoever can run a command on a store may do everything in it. */
export async function withDirectory(
  opening: Promise<Directory>,
  work: (view: DirectoryView, directory: Directory) => Promise<void>,
): Promise<void> {
  const directory = await opening;
  try {
    await work(directory.as(OWNER), directory);
  } finally {
    await directory.close();
  }
}
