import type { MaybePromise } from '../model/maybe-promise.js';
import type { FieldIndex, Repository, Writer } from './repository.js';

/** The directory's part in bringing a store of an earlier format up to date. */
export interface ContentUpgrade {
  /** Called before the wait for other processes, one of which may do the work. */
  announce(): void;
  run(writer: Writer): Promise<void>;
}

/**
 * The SQL stores run `upgrade` in the transaction that changes their tables, so that a failure leaves a store which
 * the earlier release still opens. Any other `Repository` fits this type, and ignores the argument.
 */
export interface UpgradableRepository extends Repository {
  start(indexes: readonly FieldIndex[], upgrade?: ContentUpgrade): MaybePromise<void>;
}
