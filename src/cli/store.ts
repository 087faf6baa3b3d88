import { Directory } from '../directory/directory.js';
import { RolebookError } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { KEY_VARIABLE } from '../model/sealing.js';
import { isMissing, nameOfStore, openRepository } from '../store/open-repository.js';

export async function openStore(db: string, limits?: Partial<Limits>): Promise<Directory> {
  return Directory.open(await openRepository(db, limits), { limits, secretKey: process.env[KEY_VARIABLE] });
}

/** For a command whose work on a new store would pass for work on the one that was meant. */
export async function openExistingStore(db: string, limits?: Partial<Limits>): Promise<Directory> {
  if (await isMissing(db))
    throw new RolebookError('BAD_USER_INPUT', `There is no store at ${await nameOfStore(db)}. Name one with --db.`);
  return openStore(db, limits);
}

export async function withDirectory(
  opening: Promise<Directory>,
  work: (directory: Directory) => Promise<void>,
): Promise<void> {
  const directory = await opening;
  try {
    await work(directory);
  } finally {
    await directory.close();
  }
}
