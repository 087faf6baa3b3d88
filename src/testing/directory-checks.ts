import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { DirectoryView, ImportReport } from '../directory/index.js';
import { Directory, OWNER } from '../directory/index.js';
import { MemoryRepository } from '../store/memory/memory-repository.js';
import type { Repository } from '../store/repository.js';
import { mirror } from './mirror.js';
import { askEveryCondition, askEveryOrder, askEveryTest } from './questions.js';
import { addressBook, CAST, EVENTS } from './story.js';
import type { Checks, Trial } from './trial.js';

// A real directory runs on the store, and each answer that it gets is compared with that of our memory store.

async function openMirrored(trial: Trial): Promise<[DirectoryView, Repository]> {
  const repository = mirror((indexes) => trial.open(indexes));
  return [(await Directory.open(repository)).as(OWNER), repository];
}

function importText(directory: DirectoryView, file: string): Promise<ImportReport> {
  return directory.importFile(Readable.from([Buffer.from(file)]), {});
}

function backupOf(directory: DirectoryView): Promise<string> {
  return text(directory.exportFile({ format: 'backup' }));
}

/** Writes of every kind. Returns their transactions. */
async function liveThrough(directory: DirectoryView): Promise<string[]> {
  const transactions: string[] = [];
  for (const steps of EVENTS) transactions.push((await directory.apply(steps)).transaction ?? '');
  return transactions;
}

export const directoryChecks: Checks = {
  async 'filters, searches, orders and pages select what they should'(trial) {
    const [directory, repository] = await openMirrored(trial);
    await directory.apply(CAST);
    await askEveryTest(repository);
    await askEveryCondition(repository);
    await askEveryOrder(repository);
  },

  async 'lists follow renames, moves, removals and their undoing, inside a transaction too'(trial) {
    const [directory, repository] = await openMirrored(trial);
    await directory.apply(CAST);
    const transactions = await liveThrough(directory);
    await repository.write(askEveryCondition);
    await repository.write(askEveryOrder);
    for (const transaction of transactions.toReversed()) await directory.undo(transaction);
    await askEveryCondition(repository);
  },

  async 'a file is imported, imported again and undone, a user is erased, and the log is pruned'(trial) {
    const [directory] = await openMirrored(trial);
    assert.equal((await importText(directory, addressBook('Delft'))).created, 3);
    assert.equal((await importText(directory, addressBook('Delft'))).unchanged, 3);
    const { updated, transaction = '' } = await importText(directory, addressBook('Gouda'));
    assert.equal(updated, 3);
    await directory.undo(transaction);
    assert.equal((await importText(directory, addressBook('Delft'))).unchanged, 3);
    assert.match(await backupOf(directory), /gus@example/);
    await directory.eraseUser({ path: ['users', 'gus Ink'] });
    assert.doesNotMatch(await backupOf(directory), /gus@example/);
    assert.ok((await directory.pruneHistory(Number.MAX_SAFE_INTEGER)) > 0);
    assert.deepEqual((await directory.history.changes({})).changes, []);
  },

  async 'a backup of another store is restored, and backed up again, to the same text'(trial) {
    const opened = await Directory.open(new MemoryRepository());
    const source = opened.as(OWNER);
    await source.apply(CAST);
    const transactions = await liveThrough(source);
    await importText(source, addressBook('Delft'));
    await source.tokens.create({ name: 'app', scope: 'read' });
    const backup = await backupOf(source);
    await opened.close();

    const [directory] = await openMirrored(trial);
    await importText(directory, backup);
    assert.deepEqual((await backupOf(directory)).split('\n'), backup.split('\n'));
    await directory.undo(transactions.at(-1) ?? '');
  },
};
