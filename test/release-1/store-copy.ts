import { copyFileSync } from 'node:fs';
import { inject } from 'vitest';
import { query } from '../support/postgres-cluster.js';
import { newStore } from '../support/stores.js';
import { frozenPath, frozenText } from './frozen.js';

/** What `--db` takes for a new copy of release 1's store of this kind. */
export async function copyStore(kind) {
  const db = newStore(kind);
  if (kind === 'sqlite') copyFileSync(frozenPath('stores/store.sqlite'), db);
  else {
    const schema = new URL(db).searchParams.get('schema');
    await query(inject('postgres').url, frozenText('stores/postgres.sql').replaceAll('release_1', schema));
  }
  return db;
}

/** Release 1 did not search job titles, so this finds somebody only after an upgrade. */
export async function auditorsIn({ directory }) {
  const page = await directory.lists.all(directory.catalog.named('user'), { search: 'auditor' });
  return (await page.nodes()).map(({ name }) => name);
}
