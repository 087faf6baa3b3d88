import type { ColumnChoice, ColumnMapping } from '../../../formats/record.js';
import { quote } from '../../../model/errors.js';
import type { Item, Key } from '../../../model/item/item.js';
import { isActive } from '../../../model/roles/status.js';
import { fold } from '../../../model/text.js';
import type { Draft } from '../../write/drafts.js';
import type { Transaction } from '../../write/transaction.js';
import type { ImportContext } from '../context.js';
import { namedSource, type RecordSource } from '../provenance.js';
import type { ImportReporter } from '../reporter.js';
import { driftSince, type MayHaveDrifted } from './drift.js';
import { ErasedPeople } from './erased.js';
import { MergedStatus } from './merged-status.js';
import { handleMissing, type PresentUser } from './missing.js';
import type { SourceSettings } from './options.js';
import { type SavedSource, savedSources, saveSource } from './saved-sources.js';
import { valuesOfColumns, vanishedColumns } from './vanished-columns.js';

/** What one import of a named source does besides reading and merging its records. */
export class SourceRun {
  readonly name: string;
  /** What each record's provenance says of the source. It is final once the columns are known. */
  recordSource: RecordSource;
  /** The records that were left out because their people were erased. */
  erasedCount = 0;
  readonly mergedStatus = new MergedStatus();
  readonly #present = new Map<Key, PresentUser>();
  #columns: Pick<SavedSource, 'columns' | 'vanishedColumns'>;

  private constructor(
    private readonly reporter: ImportReporter,
    private readonly settings: SourceSettings,
    private readonly saved: SavedSource | undefined,
    private readonly erased: ErasedPeople,
    readonly mayHaveDrifted: MayHaveDrifted,
  ) {
    this.name = settings.source;
    this.recordSource = { ...namedSource(this.name), isAuthoritative: settings.authoritative || undefined };
    this.#columns = { columns: saved?.columns ?? [], vanishedColumns: saved?.vanishedColumns ?? [] };
  }

  static async start({ writer }: Transaction, reporter: ImportReporter, settings: SourceSettings): Promise<SourceRun> {
    // `HR` and `hr` as two sources would only ever be a slip.
    const saved = (await savedSources(writer)).find(({ name }) => name.toLowerCase() === settings.source.toLowerCase());
    const source = saved?.name ?? settings.source;
    if (saved?.authoritative && !settings.authoritative)
      reporter.warn(undefined, `Without --authoritative, the source ${quote(source)} no longer owns what it supplies.`);
    const drift = saved && settings.authoritative ? await driftSince(writer, saved.lastRun.transaction) : () => false;
    return new SourceRun(reporter, { ...settings, source }, saved, await ErasedPeople.load(writer, source), drift);
  }

  /** This run's choices, after the saved ones that it does not make anew. */
  withSavedColumns(chosen: readonly ColumnMapping[] = []): ColumnChoice[] {
    const headerOf = ({ column }: ColumnMapping): string => fold(column).replace(/[^\p{L}\p{N}]/gu, '') || column;
    const headers = new Set(chosen.map(headerOf));
    const saved = this.saved?.savedColumns.filter((choice) => !headers.has(headerOf(choice))) ?? [];
    return [...saved.map((choice) => ({ ...choice, isSaved: true as const })), ...chosen];
  }

  setColumns(columns: readonly ColumnMapping[]): void {
    const before = this.#columns;
    const vanished = vanishedColumns([...before.columns, ...before.vanishedColumns], columns);
    const justVanished = vanished.flatMap((each) => (before.columns.includes(each) ? each.column : []));
    for (const column of new Set(justVanished))
      this.reporter.warn(
        undefined,
        `The column ${quote(column)} is no longer in the file. Its values stay as they are.`,
      );
    this.#columns = { columns, vanishedColumns: vanished };
    if (vanished.length > 0) this.recordSource = { ...this.recordSource, frozen: valuesOfColumns(vanished, columns) };
  }

  /** `user` is as they were before the run. */
  notePresent(user: Item): void {
    if (!this.#present.has(user.key)) this.#present.set(user.key, { name: user.name, wasActive: isActive(user) });
  }

  /** Whether a new person may be made of the record. If not, it is counted as skipped. */
  admits(line: number, draft: Draft): boolean {
    if (!this.erased.has(draft)) return true;
    if (this.settings.restoreErased) {
      this.erased.forget(draft);
      this.reporter.warn(line, 'This person was erased, and is made again.');
      return true;
    }
    this.erasedCount++;
    this.reporter.report.skipped++;
    const advice = 'Take them out of the source, or give --restore-erased.';
    this.reporter.warn(line, `Skipped. This person was erased, and is not made again. ${advice}`);
    return false;
  }

  /** Call it after every other write of the import. */
  async finish(context: ImportContext, chosen: readonly ColumnMapping[] = []): Promise<void> {
    const { transaction } = context;
    await this.mergedStatus.settle(context, this.recordSource);
    await handleMissing(context, this.settings, this.#present);
    await this.erased.save(transaction);
    const { created, updated, unchanged, skipped, missing } = this.reporter.report;
    const id = await transaction.journal.reserveId();
    await saveSource(transaction, {
      name: this.name,
      authoritative: this.settings.authoritative,
      savedColumns: this.withSavedColumns(chosen).map(({ column, field }) => ({ column, field })),
      ...this.#columns,
      lastRun: { at: transaction.now, transaction: id, created, updated, unchanged, skipped, missing },
      lastChange: transaction.journal.id ?? this.saved?.lastChange,
    });
  }
}
