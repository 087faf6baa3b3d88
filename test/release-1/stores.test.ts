import { copyFileSync } from 'node:fs';
import { describe } from 'vitest';
import { newStore } from '../support/stores.js';
import { frozenPath } from './frozen.js';
import { restoreBackup, testStoredDirectory } from './stored-directory.js';

function copyStore() {
  const db = newStore('sqlite');
  copyFileSync(frozenPath('stores/store.sqlite'), db);
  return db;
}

describe("release 1's SQLite store", () => testStoredDirectory(copyStore, 'sqlite'));

describe("release 1's backup, restored in SQLite", () =>
  testStoredDirectory(() => restoreBackup('sqlite'), 'sqlite', { isRestored: true }));
