import { expect, test } from 'vitest';
import { SECRET_KEY } from '../fixtures/badge.js';
import { at, clientOf } from '../support/client.js';
import { run, serve } from '../support/command.js';
import { newStore } from '../support/stores.js';
import { CONFIG, frozenJson, frozenPath } from './frozen.js';
import * as probes from './probes.js';

const env = { ROLEBOOK_SECRET_KEY: SECRET_KEY, ROLEBOOK_CONFIG: CONFIG };

/** Runs a command on a store, and gives the lines of JSON that it prints. */
async function jsonLines(db, ...args) {
  const { code, stdout, stderr } = await run([...args, '--json', '--db', db], { env });
  expect(code, stderr).toBe(0);
  const lines = stdout.trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** A new store of this kind, filled from release 1's backup. */
export async function restoreBackup(kind) {
  const db = newStore(kind);
  await jsonLines(db, 'import', frozenPath('stores/backup.jsonl'));
  return db;
}

/** The tests of a directory that release 1 stored. `copy` gives a new copy of it, and `recording` names its answers. */
export function testStoredDirectory(copy, recording, { isRestored = false } = {}) {
  const expected = frozenJson(`stores/${recording}.json`);

  async function serveCopy() {
    const db = await copy();
    const { url } = await serve(['--db', db, ...probes.HIGHER_COST_LIMIT], { env });
    const as = (name) => clientOf(fetch, url, expected.tokens[name]);
    return { db, as, admin: as('admin') };
  }

  test('opens whole, keeps its cursors and tokens, and doubles nobody when its files are imported again', async () => {
    const { db, as, admin } = await serveCopy();
    expect(await admin.ask(probes.CONTENTS)).toEqual(expected.contents);

    expect(await admin.ask(probes.USERS_AFTER, { after: expected.userCursor })).toEqual(expected.usersAfter);
    const changes = admin.ask(probes.CHANGES_AFTER, { after: expected.changeCursor });
    if (isRestored) await expect(changes).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
    else expect(await changes).toEqual(expected.changesAfter);

    expect(await jsonLines(db, 'token', 'list')).toMatchObject(expected.tokenList);
    for (const name of ['revoked', 'expired', 'nobody'])
      await expect(as(name).userNames(), name).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
    const edit = (token, user) => as(token).updateRole({ role: at(`users/${user}`), set: { user: { titles: 'BA' } } });
    await edit('lena', 'lena');
    for (const token of ['lena', 'reader'])
      await expect(edit(token, 'karl'), token).rejects.toMatchObject({ code: 'FORBIDDEN' });

    const names = await as('reader').userNames();
    const reports = await jsonLines(db, 'import', ...probes.IMPORTS.map((file) => frozenPath(`imports/${file}`)));
    // Tomás was removed after the import, so his card alone makes a user.
    expect(reports).toMatchObject([1, 0, 0].map((created) => ({ created, skipped: 0 })));
    expect(await admin.userNames()).toEqual([...names, 'Tomás Okafor']);
  });

  test('undoes its old edits, removal and imports as release 1 did', async () => {
    const { admin } = await serveCopy();
    for (const { transactions, people } of expected.undone) {
      for (const transaction of transactions) await admin.ask(probes.UNDO, { transaction });
      expect(await admin.ask(probes.PEOPLE)).toEqual(people);
    }
  });
}
