import { openExistingStore, type StoreArguments, withDirectory } from './store.js';

export function undoTransaction(transaction: string, store: StoreArguments): Promise<void> {
  return withDirectory(openExistingStore(store), async (directory) => {
    console.log(`Undone, as the new transaction ${await directory.undo(transaction.trim())}`);
  });
}

export function pruneHistory({ before, ...store }: StoreArguments & { readonly before: number }): Promise<void> {
  return withDirectory(openExistingStore(store), async (directory) => {
    const count = await directory.pruneHistory(before);
    console.log(`Pruned ${count} ${count === 1 ? 'change' : 'changes'} from before ${new Date(before).toISOString()}.`);
  });
}
