import { Directory, type DirectoryView, OWNER } from '../directory/index.js';
import { badInput } from '../model/errors.js';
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

/** Refuses a missing store. With a mistyped `--db`, the command would otherwise seem to succeed on a new, empty one. */
export async function openExistingStore(store: StoreArguments): Promise<Directory> {
  const { db } = store;
  if (await isMissing(db)) throw badInput(`There is no store at ${await nameOfStore(db)}. Name one with --db.`);
  return openStore(store);
}

/** Runs `work` with all rights, since whoever can open the store has them anyway, and then closes the directory. */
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
