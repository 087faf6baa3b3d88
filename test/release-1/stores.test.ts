import { describe } from 'vitest';
import { copyStore } from './store-copy.js';
import { restoreBackup, testStoredDirectory } from './stored-directory.js';

describe("release 1's SQLite store", () => testStoredDirectory(() => copyStore('sqlite'), 'sqlite'));

describe("release 1's backup, restored in SQLite", () =>
  testStoredDirectory(() => restoreBackup('sqlite'), 'sqlite', { isRestored: true }));
