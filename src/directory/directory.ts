import { Catalog } from '../model/catalog.js';
import { ROOT_KEY } from '../model/item.js';
import { user } from '../model/roles/user.js';
import type { FieldIndex, Repository, WriteOptions } from '../store/repository.js';
import { defaultCollection } from './drafts.js';
import { isEmpty } from './emptiness.js';
import { type ExportOptions, exportFile } from './export/export-file.js';
import { type ImportOptions, importFile } from './import/import-file.js';
import type { ImportReport } from './import/tally.js';
import { Items } from './items.js';
import { Lists } from './lists.js';
import { type InputOf, type OperationName, type Result, runStep, runSteps, type Step } from './operations/steps.js';
import type { Found } from './remains.js';
import { batchedSource } from './source.js';
import { Transaction } from './transaction.js';

/** The one way in to a store. Each write is one transaction. */
export class Directory {
  readonly items: Items;
  readonly lists: Lists;

  private constructor(
    readonly catalog: Catalog,
    private readonly repository: Repository,
  ) {
    const source = batchedSource(repository);
    this.items = new Items(catalog, source);
    this.lists = new Lists(catalog, source);
  }

  /** Takes over the repository: closing the directory closes it, and so does a failure to open. */
  static async open(repository: Repository, catalog: Catalog = new Catalog()): Promise<Directory> {
    const directory = new Directory(catalog, repository);
    try {
      await repository.start(fieldIndexes(catalog));
      const [root] = await repository.items([ROOT_KEY]);
      if (!root) await directory.#transact(createRoot);
    } catch (error) {
      await repository.close();
      throw error;
    }
    return directory;
  }

  run<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<Result> {
    return this.#transact((transaction) => runStep(transaction, { [name]: input }));
  }

  async apply(steps: readonly Step[]): Promise<(Found | undefined)[]> {
    const results = await this.#transact((transaction) => runSteps(transaction, steps));
    return results.map(({ item }) => item);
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
    const snapshot = await this.repository.snapshot();
    try {
      yield* exportFile(this.catalog, snapshot.reader, options);
    } finally {
      await snapshot.release();
    }
  }

  close(): Promise<void> {
    return this.repository.close();
  }

  #transact<T>(work: (transaction: Transaction) => Promise<T>, options?: WriteOptions): Promise<T> {
    return this.repository.write((writer) => work(new Transaction(this.catalog, writer)), options);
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
  if (await transaction.source.item(ROOT_KEY)) return;
  const root = await transaction.newItem(undefined, {
    kind: 'directory',
    type: 'directory',
    name: 'directory',
    given: {},
  });
  await transaction.insert(root);
  await transaction.insert(await transaction.newItem(root, defaultCollection(user)));
}
