import type { Repository } from '../store/repository.js';
import { directoryChecks } from './directory-checks.js';
import { itemChecks } from './item-checks.js';
import { logChecks } from './log-checks.js';
import { StoreFixture } from './store-fixture.js';
import { transactionChecks } from './transaction-checks.js';

/**
 * How the checks open your store, and what they may expect of it.
 *
 * @example
 * const options: RepositoryCheckOptions = { open: () => new MapStore(), durable: false };
 */
export interface RepositoryCheckOptions {
  /**
   * Opens the store of this name, and creates it empty if there is none. Do not call `start`. Each check makes up a
   * name of lower-case letters, digits and `_`, and closes what it opened. Deleting the stores is left to you.
   */
  open(name: string): Repository | Promise<Repository>;
  /** False if the store is gone once it is closed. Default: true. */
  readonly durable?: boolean;
  /** False if the store cannot be open twice at a time. Default: as `durable`. */
  readonly shared?: boolean;
}

/**
 * One test of a store.
 *
 * @example
 * test(check.name, () => check.run());
 */
export interface RepositoryCheck {
  /** A sentence about a store that passes. */
  readonly name: string;
  /** Rejects if the store fails. */
  run(): Promise<void>;
}

/**
 * The checks that a store has to pass, for any test runner. Each works on a new store of its own.
 *
 * @example
 * for (const { name, run } of repositoryChecks({ open: (store) => new MyStore(store) })) test(name, run);
 */
export function repositoryChecks(options: RepositoryCheckOptions): RepositoryCheck[] {
  const { open, durable = true, shared = durable } = options;
  if (typeof open !== 'function') throw new TypeError('repositoryChecks needs { open(name) }, which opens a store.');
  const checks = { ...itemChecks, ...logChecks, ...transactionChecks, ...directoryChecks };
  return Object.entries(checks).map(([name, check]) => ({
    name,
    async run() {
      const store = new StoreFixture((storeName) => options.open(storeName), durable, shared);
      try {
        await check(store);
      } finally {
        await store.closeAll();
      }
    },
  }));
}
