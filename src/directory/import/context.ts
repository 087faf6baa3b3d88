import type { Transaction } from '../write/transaction.js';
import type { ChangedPeople } from './changed-people.js';
import type { CollectionResolver } from './collection-resolver.js';
import type { Matcher } from './match/matcher.js';
import type { ImportReporter } from './reporter.js';
import type { SourceRun } from './sources/source-run.js';

/** What the parts of one import share. */
export interface ImportContext {
  readonly transaction: Transaction;
  readonly reporter: ImportReporter;
  readonly matcher: Matcher;
  readonly collections: CollectionResolver;
  readonly changed: ChangedPeople;
  /** Undefined without a named source. */
  readonly run: SourceRun | undefined;
  /** A digest of the file's name, if it has one. */
  readonly file: string | undefined;
  /** The group that gets everyone in the file. */
  readonly group: string | undefined;
}
