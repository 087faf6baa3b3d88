import type { ColumnMapping } from '../../../formats/record.js';
import { allOf } from '../../../model/query/condition.js';
import { INACTIVE_MARK } from '../../../model/roles/status.js';
import { user } from '../../../model/roles/user.js';
import type { Reader } from '../../../store/repository.js';
import { belongsTo } from '../match/keys.js';
import type { ImportCounts } from '../reporter.js';
import { savedSources } from './saved-sources.js';

export interface SourceInfo {
  readonly name: string;
  readonly authoritative: boolean;
  /** How many users it has supplied, with those who have left. */
  readonly people: number;
  readonly inactive: number;
  /** `at` is in ISO 8601. There is no `transaction` if the run changed nothing. */
  readonly lastRun: ImportCounts & { readonly at: string; readonly transaction?: string };
  readonly columns: readonly ColumnMapping[];
  readonly vanishedColumns: readonly string[];
}

export async function listSources(reader: Reader): Promise<SourceInfo[]> {
  const sources: SourceInfo[] = [];
  for (const { name, authoritative, lastRun, lastChange, savedColumns, vanishedColumns } of await savedSources(
    reader,
  )) {
    const selection = { scope: 'type', type: user.type, where: belongsTo(name) } as const;
    const where = allOf([selection.where, { is: 'text', field: INACTIVE_MARK, tests: [] }]);
    const [people = 0] = await reader.count(selection, [[]]);
    const [inactive = 0] = await reader.count({ ...selection, where }, [[]]);
    const { at, transaction, ...counts } = lastRun;
    sources.push({
      name,
      authoritative,
      people,
      inactive,
      lastRun: { at: new Date(at).toISOString(), ...counts, ...(transaction === lastChange && { transaction }) },
      columns: savedColumns,
      vanishedColumns: vanishedColumns.map(({ column }) => column),
    });
  }
  return sources;
}
