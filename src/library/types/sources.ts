/** A person whom an import changed or missed. */
export interface ImportedPerson {
  readonly name: string;
  /** Where their record starts, if they have one. */
  readonly line?: number;
  readonly outcome: 'CREATED' | 'UPDATED' | 'REACTIVATED' | 'MISSING' | 'DEACTIVATED' | 'REMOVED';
  readonly fields: readonly {
    readonly field: string;
    readonly before?: readonly string[];
    readonly after?: readonly string[];
  }[];
}

/** A named source, as `rolebook sources --json` prints it. */
export interface SourceInfo {
  readonly name: string;
  readonly authoritative: boolean;
  /** How many users it has supplied, with the `inactive` ones. */
  readonly people: number;
  readonly inactive: number;
  /** `at` is in ISO 8601. There is no `transaction` if the run changed nothing. */
  readonly lastRun: Readonly<Record<'created' | 'updated' | 'unchanged' | 'skipped' | 'missing', number>> & {
    readonly at: string;
    readonly transaction?: string;
  };
  /** Its saved choices. */
  readonly columns: readonly { readonly column: string; readonly field: string }[];
  readonly vanishedColumns: readonly string[];
}
