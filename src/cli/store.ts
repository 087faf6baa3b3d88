import { Directory, type DirectoryView, OWNER } from '../directory/index.js';
import { badInput } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { checkPhoneRegion } from '../model/person/phones.js';
import { KEY_VARIABLE } from '../model/roles/keyring.js';
import { isEmptyFile, isMissing, nameOfStore, openRepository } from '../store/open-repository.js';
import { loadCatalog } from './config.js';
import { Progress } from './progress.js';

const QUICK_UPGRADE_MILLISECONDS = 1000;

/** What the command line says about the store. */
export interface StoreArguments {
  readonly db: string;
  readonly config?: string;
  readonly phoneRegion?: string;
  readonly limit?: Partial<Limits>;
  readonly publicUrl?: string;
}

export async function openStore({
  db,
  config,
  limit: limits,
  phoneRegion: region,
  publicUrl,
}: StoreArguments): Promise<Directory> {
  // A faulty config should leave no new store behind.
  const catalog = await loadCatalog(config);
  const phoneRegion = checkPhoneRegion(region);
  const progress = new Progress('upgraded', 1, () => 'of the store');
  const options = {
    catalog,
    limits,
    phoneRegion,
    secretKey: process.env[KEY_VARIABLE],
    publicUrl: publicUrl || undefined,
    onUpgrade: upgradeReporter(progress),
  };
  return Directory.open(await openRepository(db, limits), options).finally(() => progress.clear());
}

/** Shows a bar on a terminal, and otherwise a line for each tenth. A quick upgrade prints only its start and end. */
function upgradeReporter(progress: Progress): (share: number) => void {
  const start = performance.now();
  let tenths = 0;
  return (share) => {
    if (share === 0) progress.log('Upgrading the store from an earlier release. It is safe to interrupt this.');
    else if (share === 1) progress.log('The store is upgraded.');
    else if (process.stderr.isTTY) progress.show(share);
    else if (Math.floor(10 * share) > tenths && performance.now() - start > QUICK_UPGRADE_MILLISECONDS) {
      tenths = Math.floor(10 * share);
      progress.log(`Upgrading the store: ${10 * tenths}%`);
    }
  };
}

/** Refuses a missing store. With a mistyped `--db`, the command would otherwise seem to succeed on a new, empty one. */
export async function openExistingStore(store: StoreArguments): Promise<Directory> {
  const { db } = store;
  if (isEmptyFile(db))
    throw badInput(`There is no store at ${db}: the file is empty. If it held one, restore a backup into it.`);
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
