import pg from 'pg';
import { RolebookError } from '../../model/errors.js';
import { storeFull } from '../sql/failures.js';
import { readTookTooLong, storeBusy, type Timing } from '../timing.js';

/** The attempt cannot go on beside other writes. It is dropped, and made again. */
export class Crossed extends Error {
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

/** The connection is of no more use. */
export class Unavailable extends RolebookError {
  constructor(
    override readonly cause: unknown,
    readonly during: keyof typeof OUTCOMES = 'read',
  ) {
    super('STORE_UNAVAILABLE', `The database is not available. ${OUTCOMES[during]}`);
  }
}

/** What an error means when it has ended a write. */
export function explainWrite(error: unknown): unknown {
  return error instanceof Unavailable && error.during === 'read' ? new Unavailable(error.cause, 'write') : error;
}

const RACES = ['40001', '40P01', '23505', '23503'];
/** Connections, logins, a missing database, a lack of resources, a shutdown, failed I/O, and a standby. */
const AWAY = /^(08|28|3D|53|57P|58|25006|25P0[34])/;

export function isFromDatabase(error: unknown): error is pg.DatabaseError {
  return error instanceof pg.DatabaseError;
}

/** What a driver's error means to the caller. `repeatable` says whether the statement ran beside other writes. */
export function explain(error: unknown, timing: Timing, repeatable: boolean): unknown {
  // Whatever else the driver throws is about its connection.
  if (!isFromDatabase(error)) return new Unavailable(error);
  const { code = '' } = error;
  if (RACES.includes(code)) return repeatable ? new Crossed() : error;
  // Too many serializable transactions can use up the memory for their locks.
  if (code === '53200' && repeatable) return new Crossed(true);
  if (code === '55P03') return storeBusy(timing);
  if (code === '57014') return readTookTooLong(timing);
  if (code === '53100') return storeFull();
  if (code === '22021' || code === '22P05')
    return new RolebookError('BAD_USER_INPUT', 'Text cannot hold a NUL character or broken Unicode.');
  if (code === '54000') return new RolebookError('LIMIT_EXCEEDED', 'A value is too long for PostgreSQL to index.');
  return AWAY.test(code) ? new Unavailable(error) : error;
}

/** Only an ordinary error is sure to have undone a commit. After any other the connection ends, and nobody says. */
export function explainCommit(error: unknown, explained: unknown): unknown {
  const isUnsure = explained instanceof Unavailable || (isFromDatabase(error) && error.severity === 'PANIC');
  return isUnsure ? new Unavailable(error, 'commit') : explained;
}
