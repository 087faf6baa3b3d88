import type { Reader, Repository, WriteOptions, Writer } from '../store/repository.js';
import type { Caller } from './access/caller.js';
import { checkScope, Rights } from './access/rights.js';
import type { Visibility } from './access/visibility.js';
import { LogWatcher } from './history/log-watcher.js';
import { PhotoTokens } from './photos/photo-tokens.js';
import { ItemReads } from './read/items.js';
import { ListReads } from './read/lists.js';
import { batchingLoader } from './read/loader.js';
import { Tree } from './read/tree.js';
import { type DirectorySettings, Transaction, type TransactionWork } from './write/transaction.js';

/** The ways to read the store, all restricted by one `Visibility`. */
export interface CallerReads {
  readonly visibility: Visibility;
  readonly reader: Reader;
  readonly tree: Tree;
  readonly items: ItemReads;
  readonly lists: ListReads;
}

/** What all views of one directory share. Every view's reads and transactions start here. */
export class SharedState {
  readonly watcher: LogWatcher;
  readonly photoTokens: PhotoTokens;
  readonly #reads = new WeakMap<Visibility, CallerReads>();

  constructor(
    readonly repository: Repository,
    readonly settings: DirectorySettings,
    private readonly visibilityOf: (caller: Caller) => Visibility,
  ) {
    this.watcher = new LogWatcher(repository);
    this.photoTokens = new PhotoTokens(repository);
  }

  readsFor(caller: Caller): CallerReads {
    const { catalog, limits } = this.settings;
    const visibility = this.visibilityOf(caller);
    let reads = this.#reads.get(visibility);
    if (reads) return reads;
    const reader = visibility.restrict(this.repository);
    const tree = new Tree(catalog, batchingLoader(reader));
    reads = {
      visibility,
      reader,
      tree,
      items: new ItemReads(reader, tree),
      lists: new ListReads(limits, reader, tree, this.repository.capabilities),
    };
    this.#reads.set(visibility, reads);
    return reads;
  }

  /** Runs `work` as one transaction, which does not commit after `deadline` (on the clock of `performance.now`). */
  async transact<T>(caller: Caller, deadline: number, work: TransactionWork<T>, options?: WriteOptions): Promise<T> {
    // Checked before the write lock is taken, so that a read-only caller cannot hold up those who write.
    checkScope(caller, 'write', 'write');
    const result = await this.repository.write((writer) => this.transactIn(writer, caller, deadline, work), options);
    this.watcher.notify();
    return result;
  }

  /** Runs `work` in a transaction that the store has begun, and will commit. */
  async transactIn<T>(writer: Writer, caller: Caller, deadline: number, work: TransactionWork<T>): Promise<T> {
    const transaction = new Transaction(this.settings, deadline, writer, await Rights.of(writer, caller));
    const result = await work(transaction);
    await transaction.journal.flush();
    transaction.checkTime();
    return result;
  }
}
