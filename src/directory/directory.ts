import { type ItemRef, ROOT_KEY, USERS_KEY } from '../model/item/item.js';
import { defaultLimits, type Limits } from '../model/limits.js';
import { Catalog } from '../model/roles/catalog.js';
import { Keyring } from '../model/roles/keyring.js';
import { user } from '../model/roles/user.js';
import type { FieldIndex, Repository, WriteOptions } from '../store/repository.js';
import { type Caller, OWNER } from './access/caller.js';
import { checkScope, Rights } from './access/rights.js';
import { Tokens } from './access/tokens.js';
import { Viewer } from './access/viewer.js';
import { checkContentFormat } from './content-format.js';
import { type ExportOptions, exportFile } from './export/export-file.js';
import { eraseUser } from './history/erase.js';
import { History, type LogReading } from './history/history.js';
import { restartLog } from './history/log.js';
import { prune } from './history/prune.js';
import { undo } from './history/undo/undo.js';
import { LogWatch } from './history/watch.js';
import { type ImportOptions, importFile } from './import/import-file.js';
import type { ImportReport } from './import/tally.js';
import { reconcileTypes } from './own-types/reconcile.js';
import { checkInStep, readRecords, recordWritten } from './own-types/records.js';
import { isEmpty } from './read/emptiness.js';
import { Items } from './read/items.js';
import { Lists } from './read/lists.js';
import { batchingLoader } from './read/loader.js';
import type { AnsweredItem } from './read/removed-items.js';
import { defaultCollection } from './write/drafts.js';
import {
  type InputOf,
  type OperationName,
  type Result,
  runStep,
  runSteps,
  type Step,
} from './write/operations/steps.js';
import { Transaction, type TransactionSettings } from './write/transaction.js';

export interface DirectoryOptions {
  readonly catalog?: Catalog;
  readonly limits?: Partial<Limits>;
  /** The keys that seal passwords, separated by commas. Each is 32 bytes in base64 or hex. */
  readonly secretKey?: string;
}

export interface Applied extends Pick<Result, 'transaction'> {
  readonly items: readonly (AnsweredItem | undefined)[];
}

/** More than this would hold up the writes that share its commit, and would cross those that run beside it. */
const MANY_STEPS = 200;

/** What all callers of one store share. */
interface Shared extends Omit<TransactionSettings, 'deadline'>, LogReading {
  readonly repository: Repository;
  readonly items: Items;
  readonly lists: Lists;
}

/** The one way in to a store, as one caller sees it. Each write is one transaction. */
export class Directory {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly items: Items;
  readonly lists: Lists;
  readonly viewer: Viewer;
  private readonly repository: Repository;

  private constructor(
    private readonly shared: Shared,
    private readonly caller: Caller,
    private readonly deadline: number,
  ) {
    this.catalog = shared.catalog;
    this.limits = shared.limits;
    this.items = shared.items;
    this.lists = shared.lists;
    this.repository = shared.repository;
    this.viewer = new Viewer(shared.repository, caller, shared.keyring);
  }

  /**
   * Opens it as its owner, who may do everything. It takes over the repository: closing the directory closes it, and so
   * does a failure to open.
   */
  static async open(repository: Repository, options: DirectoryOptions = {}): Promise<Directory> {
    const { catalog = new Catalog() } = options;
    const limits = { ...defaultLimits, ...options.limits };
    const loader = batchingLoader(repository);
    const readers = {
      loader,
      watch: new LogWatch(repository),
      items: new Items(catalog, repository, loader),
      lists: new Lists(catalog, limits, repository, loader),
    };
    try {
      const keyring = new Keyring(options.secretKey);
      const directory = new Directory({ catalog, limits, keyring, repository, ...readers }, OWNER, Infinity);
      await repository.start(fieldIndexes(catalog));
      await checkContentFormat(repository);
      const [root] = await repository.items([ROOT_KEY]);
      if (!root) await directory.#transact(createRoot, { exclusive: true });
      await reconcileTypes(catalog, repository, (work) => directory.#write(work, { exclusive: true }));
      return directory;
    } catch (error) {
      await repository.close();
      throw error;
    }
  }

  /** The same directory for another caller. Past `deadline`, on the clock of `performance.now`, no write commits. */
  as(caller: Caller, deadline = Infinity): Directory {
    checkScope(this.caller, 'admin', 'act as another caller');
    return new Directory(this.shared, caller, deadline);
  }

  get tokens(): Tokens {
    return new Tokens(this.repository, this.caller);
  }

  get history(): History {
    return new History(this.shared, this.viewer);
  }

  run<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<Result> {
    return this.#transact((transaction) => runStep(transaction, { [name]: input }));
  }

  async apply(steps: readonly Step[]): Promise<Applied> {
    const results = await this.#transact((transaction) => runSteps(transaction, steps), {
      exclusive: steps.length > MANY_STEPS,
    });
    return { items: results.map(({ item }) => item), transaction: results[0]?.transaction };
  }

  /** Reverses a transaction as a new one, and returns the new one's id. */
  undo(id: string): Promise<string> {
    return this.#transact((transaction) => undo(transaction, id), { exclusive: true });
  }

  /** Returns the id of the user, who may have been removed before. */
  async eraseUser(user: ItemRef): Promise<string> {
    checkScope(this.caller, 'admin', 'erase a user');
    return this.#transact((transaction) => eraseUser(transaction, user), { exclusive: true, erasing: true });
  }

  /** Drops the log's changes from before a time, in milliseconds since 1970. Returns how many. */
  async pruneHistory(before: number): Promise<number> {
    checkScope(this.caller, 'admin', 'prune the change log');
    return prune(this.repository, before);
  }

  /** Applies the steps only if the directory holds nothing, and says whether it did. */
  async fillIfEmpty(steps: readonly Step[]): Promise<boolean> {
    // Looking first spares a store that holds data the write lock.
    if (!(await isEmpty(this.repository))) return false;
    return this.#transact(async (transaction) => {
      if (!(await isEmpty(transaction.writer))) return false;
      await runSteps(transaction, steps);
      return true;
    });
  }

  importFile(bytes: AsyncIterable<Uint8Array>, options: ImportOptions): Promise<ImportReport> {
    return importFile(this.repository, (work, hints) => this.#transact(work, hints), bytes, options);
  }

  /** The text of the file, in pieces. It shows the store as it was when the first piece was asked for. */
  async *exportFile(options: ExportOptions): AsyncGenerator<string> {
    if (options.format === 'backup') checkScope(this.caller, 'admin', 'take a backup');
    const snapshot = await this.repository.snapshot();
    try {
      yield* exportFile(this.catalog, snapshot.reader, options);
    } finally {
      await snapshot.release();
    }
  }

  /** Resolves if the store answers. */
  async ping(): Promise<void> {
    await this.repository.items([ROOT_KEY]);
  }

  async close(): Promise<void> {
    await this.shared.watch.close();
    await this.repository.close();
  }

  #transact<T>(work: (transaction: Transaction) => Promise<T>, options?: WriteOptions): Promise<T> {
    return this.#write(async (transaction) => {
      const { catalog, writer, journal } = transaction;
      const records = await readRecords(writer);
      checkInStep(catalog, records);
      const result = await work(transaction);
      await recordWritten(catalog, writer, records, journal.types);
      return result;
    }, options);
  }

  async #write<T>(work: (transaction: Transaction) => Promise<T>, options?: WriteOptions): Promise<T> {
    // Someone who only reads must not be able to hold up those who write.
    checkScope(this.caller, 'write', 'write');
    const terms = { ...this.shared, deadline: this.deadline };
    const written = await this.repository.write(async (writer) => {
      const transaction = new Transaction(terms, writer, await Rights.of(writer, this.caller));
      const result = await work(transaction);
      await transaction.journal.flush();
      transaction.checkTime();
      return result;
    }, options);
    this.shared.watch.announce();
    return written;
  }
}

function fieldIndexes(catalog: Catalog): FieldIndex[] {
  return catalog.all.flatMap(({ type, fields }) => {
    const indexed = Object.entries(fields).filter(([, field]) => field.kind === 'text' && field.indexed);
    // Stores find exact names unaided. Only a user's is also looked up in any letter case.
    return [...(type === user.type ? ['name'] : []), ...indexed.map(([name]) => name)].map((field) => ({
      type,
      field,
    }));
  });
}

async function createRoot(transaction: Transaction): Promise<void> {
  // Another process may have got there first.
  if (await transaction.loader.item(ROOT_KEY)) return;
  await transaction.writer.skipKeys(USERS_KEY);
  await restartLog(transaction.writer);
  transaction.journal.censor = () => undefined;
  const shape = { kind: 'directory', type: 'directory', name: 'directory', given: {} } as const;
  const root = await transaction.newItem(undefined, shape, ROOT_KEY);
  await transaction.insertDerived([root, await transaction.newItem(root, defaultCollection(user), USERS_KEY)]);
}
