import type { ColumnMapping } from '../../formats/record.js';
import { RolebookError } from '../../model/errors.js';
import type { ImportOptions } from './import-file.js';

export type PersonOutcome = 'created' | 'updated' | 'unchanged';

export interface ImportWarning {
  readonly line?: number;
  readonly message: string;
}

/** `created`, `updated` and `unchanged` count people. */
export interface ImportSummary extends Record<PersonOutcome, number> {
  /** Records that could not be read. */
  skipped: number;
  /** The groups, lists and other collections that the file holds or names. */
  collections: number;
  columns: readonly ColumnMapping[];
  /** Its id in the change log. There is none if nothing changed, in a dry run, or for a restore. */
  transaction?: string;
}

/** Keeps the report of one import, and decides what a bad record means for it. */
export class ImportReporter {
  readonly report: ImportSummary = { created: 0, updated: 0, unchanged: 0, skipped: 0, collections: 0, columns: [] };

  constructor(private readonly options: Pick<ImportOptions, 'skipInvalid' | 'onWarning'>) {}

  warn(line: number | undefined, message: string): void {
    this.options.onWarning?.({ line, message });
  }

  rejectRecord(line: number, message: string): void {
    if (!this.options.skipInvalid) {
      throw new RolebookError(
        'BAD_USER_INPUT',
        `line ${line}: ${message} Nothing was imported. Use --skip-invalid to import the rest.`,
      );
    }
    this.report.skipped++;
    this.warn(line, `Skipped. ${message}`);
  }

  /** Runs checks that write nothing, so that a record which fails them can be skipped. */
  tryOrSkip<T>(line: number, check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof RolebookError)) throw error;
      this.rejectRecord(line, error.message);
      return undefined;
    }
  }
}

/** Puts the line before the message of a refusal. */
export function atLine(line: number, work: Promise<void>): Promise<void> {
  return work.catch((error) => {
    if (!(error instanceof RolebookError) || /^line \d+: /.test(error.message)) throw error;
    throw new RolebookError(error.code, `line ${line}: ${error.message}`, error.details);
  });
}
