import type { Anchor, Entry, Query, Selection } from '../../repository.js';
import { SqlReader } from '../../sql/read/reader.js';
import type { IndexedField } from '../../sql/write/term-updates.js';
import { OutOfTime, SqliteConnection } from '../connection.js';
import { sqlite } from '../dialect.js';

/** A read whose cost depends on the data. It is plain data, so that another thread can take it over. */
export type ScanRequest =
  | { readonly method: 'list'; readonly of: Query; readonly anchors: readonly Anchor[] }
  | { readonly method: 'count'; readonly of: Selection; readonly anchors: readonly Anchor[] };

export type ScanResult = Entry[][] | number[];

/** Runs the read, or returns undefined if it takes longer than `milliseconds`. */
export function runScan(
  connection: SqliteConnection,
  reader: SqlReader,
  scan: ScanRequest,
  milliseconds: number,
): ScanResult | undefined {
  try {
    // A reader on a `SqliteConnection` is synchronous.
    return connection.within(milliseconds, () =>
      scan.method === 'list' ? reader.list(scan.of, scan.anchors) : reader.count(scan.of, scan.anchors),
    ) as ScanResult;
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/** What a worker thread needs to run a scan. */
export interface ScanTask {
  readonly path: string;
  readonly fields: readonly IndexedField[];
  readonly scan: ScanRequest;
  /** In milliseconds since 1970, since threads do not share the clock of `performance.now`. */
  readonly deadline: number;
}

let threadConnection: SqliteConnection | undefined;

/** What a worker thread runs. Each thread serves one store. */
export default function scanInThread({ path, fields, scan, deadline }: ScanTask): ScanResult | undefined {
  threadConnection ??= new SqliteConnection(path, 'read');
  return runScan(threadConnection, new SqlReader(sqlite, threadConnection, fields), scan, deadline - Date.now());
}
