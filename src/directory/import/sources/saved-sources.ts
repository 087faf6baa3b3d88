// What the directory remembers of each named source. It is the provenance of the root, so backups and the log hold it
// as they hold any other. It says nothing about a person: who belongs to a source is stored with that person.

import type { ColumnMapping } from '../../../formats/record.js';
import { ROOT_KEY } from '../../../model/item/item.js';
import type { Provenance, Reader } from '../../../store/repository.js';
import type { Transaction } from '../../write/transaction.js';
import type { ImportCounts } from '../reporter.js';

export interface SavedSource {
  readonly name: string;
  /** As in its last run. */
  readonly authoritative: boolean;
  /** Its `--column` choices. */
  readonly savedColumns: readonly ColumnMapping[];
  /** Where the columns of its last table went. */
  readonly columns: readonly ColumnMapping[];
  /** The columns of earlier tables that the last one lacks. */
  readonly vanishedColumns: readonly ColumnMapping[];
  /** `transaction` is in the log even if the run changed nobody. */
  readonly lastRun: ImportCounts & { readonly at: number; readonly transaction: string };
  /** The transaction of the last run that changed something. */
  readonly lastChange?: string;
}

interface RootProvenance extends Provenance {
  readonly sources?: readonly SavedSource[];
}

/** Oldest first. */
export async function savedSources(reader: Reader): Promise<readonly SavedSource[]> {
  const [provenance] = await reader.provenance([ROOT_KEY]);
  return (provenance as RootProvenance | undefined)?.sources ?? [];
}

export async function saveSource(transaction: Transaction, source: SavedSource): Promise<void> {
  const sources = new Map((await savedSources(transaction.writer)).map((saved) => [saved.name, saved]));
  const provenance: RootProvenance = { marks: [], sources: [...sources.set(source.name, source).values()] };
  await transaction.setProvenance(await transaction.tree.get(ROOT_KEY), provenance);
}

/** Takes back what one run saved, after others have run. If its own source has changed anything since, that stays. */
export function sourcesWithout(transaction: string, current: RootProvenance, before: RootProvenance): RootProvenance {
  const sources = current.sources?.flatMap((source) =>
    source.lastChange === transaction ? (before.sources?.filter(({ name }) => name === source.name) ?? []) : source,
  );
  return { ...current, sources };
}
