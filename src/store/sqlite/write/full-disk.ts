import { storeFull } from '../../sql/failures.js';

/** SQLite reports a quota or a limit on a file's size as a failed write, and cannot tell it from a broken disk. */
const CODES = new Set<unknown>(['SQLITE_FULL', 'SQLITE_IOERR_WRITE', 'SQLITE_IOERR_SHMSIZE']);

/** The refusal for an error that means that there is no room. Any other error is returned as it is. */
export function explainFullDisk(error: unknown): unknown {
  return error instanceof Error && 'code' in error && CODES.has(error.code) ? storeFull() : error;
}
