import pg from 'pg';
import { RolebookError } from '../../model/errors.js';
import { storeFull } from '../sql/failures.js';
import { readTookTooLong, storeBusy, type Timing } from '../timing.js';

/** A write cannot go on beside other writes. Its transaction is rolled back and retried. */
export class WriteConflict extends Error {
  constructor(readonly needsToBeAlone = false) {
    super('A write crossed another.');
  }
}

const OUTCOMES = {
  // The read may be of the result of a mutation that was committed.
  read: 'This could not be read. Try again shortly.',
  write: 'Nothing was written. Try again shortly.',
  commit: 'It went away during the commit, so the write may have been kept. Look before you repeat it.',
};

/** The database cannot be reached, or the connection to it has broken. */
export class DatabaseUnavailable extends RolebookError {
  constructor(
    override readonly cause: unknown,
    readonly during: keyof typeof OUTCOMES = 'read',
  ) {
    super('STORE_UNAVAILABLE', `The database is not available. ${OUTCOMES[during]}`);
  }
}

/** Rewords a lost connection for the case that it has ended a write. */
export function explainWrite(error: unknown): unknown {
  return error instanceof DatabaseUnavailable && error.during === 'read'
    ? new DatabaseUnavailable(error.cause, 'write')
    : error;
}

/** Serialization failure, deadlock, and the violations of unique and foreign keys that a concurrent write can cause. */
const CONFLICT_CODES = ['40001', '40P01', '23505', '23503'];
/**
 * Connections, logins, a missing database, a lack of resources, a shutdown, failed I/O, and a standby. That refuses a
 * serializable transaction with 0A000, and any other write with 25006.
 */
const UNAVAILABLE_CODES = /^(08|28|3D|53|57P|58|0A000|25006|25P0[34])/;

export function isFromDatabase(error: unknown): error is pg.DatabaseError {
  return error instanceof pg.DatabaseError;
}

/** What a driver's error means to the caller. `isRetryable` says whether the statement ran beside other writes. */
export function explainDriverError(error: unknown, timing: Timing, isRetryable: boolean): unknown {
  // Whatever else the driver throws is about its connection.
  if (!isFromDatabase(error)) return new DatabaseUnavailable(error);
  const { code = '' } = error;
  if (CONFLICT_CODES.includes(code)) return isRetryable ? new WriteConflict() : error;
  // Too many serializable transactions can use up the memory for their locks.
  if (code === '53200' && isRetryable) return new WriteConflict(true);
  if (code === '55P03') return storeBusy(timing);
  if (code === '57014') return readTookTooLong(timing);
  if (code === '53100') return storeFull();
  if (code === '22021' || code === '22P05')
    return new RolebookError('BAD_USER_INPUT', 'Text cannot hold a NUL character or broken Unicode.');
  if (code === '54000') return new RolebookError('LIMIT_EXCEEDED', 'A value is too long for PostgreSQL to index.');
  return UNAVAILABLE_CODES.test(code) ? new DatabaseUnavailable(error) : error;
}

/**
 * Only an ordinary error is sure to have undone a commit. After a lost connection or a panic, the outcome is unknown.
 */
export function explainCommit(error: unknown, explained: unknown): unknown {
  const isUnsure = explained instanceof DatabaseUnavailable || (isFromDatabase(error) && error.severity === 'PANIC');
  return isUnsure ? new DatabaseUnavailable(error, 'commit') : explained;
}
