import { openExistingStore, withDirectory } from './store.js';

export function undoTransaction(transaction: string, { db }: { readonly db: string }): Promise<void> {
  return withDirectory(openExistingStore(db), async (directory) => {
    console.log(`Undone, as the new transaction ${await directory.undo(transaction.trim())}`);
  });
}

export function pruneHistory({ db, before }: { readonly db: string; readonly before: number }): Promise<void> {
  return withDirectory(openExistingStore(db), async (directory) => {
    const count = await directory.pruneHistory(before);
    console.log(`Pruned ${count} ${count === 1 ? 'change' : 'changes'} from before ${new Date(before).toISOString()}.`);
  });
}
