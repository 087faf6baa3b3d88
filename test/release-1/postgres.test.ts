import { describe, inject } from 'vitest';
import { query } from '../support/postgres-cluster.js';
import { newStore } from '../support/stores.js';
import { frozenText } from './frozen.js';
import { restoreBackup, testStoredDirectory } from './stored-directory.js';

async function loadDump() {
  const db = newStore('postgres');
  const schema = new URL(db).searchParams.get('schema');
  await query(inject('postgres').url, frozenText('stores/postgres.sql').replaceAll('release_1', schema));
  return db;
}

describe("release 1's PostgreSQL store", () => testStoredDirectory(loadDump, 'postgres'));

describe("release 1's backup, restored in PostgreSQL", () =>
  testStoredDirectory(() => restoreBackup('postgres'), 'sqlite', { isRestored: true }));
