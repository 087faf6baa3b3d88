import { quote, RolebookError } from '../../model/errors.js';
import type { Reader } from '../../store/repository.js';
import { compareOffsets, firstBatch, type LoggedBatch, type LogOffset, type LogState, readLogState } from './log.js';

export interface Cursor extends LogOffset {
  readonly epoch: string;
  /**
   * The id of the batch's transaction. It exposes a store that was rolled back to a file copy, and reuses positions.
   */
  readonly transaction: string;
}

export function cursorAt({ epoch }: LogState, { position, transaction }: LoggedBatch, index: number): Cursor {
  return { epoch, position, index, transaction };
}

export function startOf({ epoch, start }: LogState): Cursor {
  return { epoch, ...start, transaction: '' };
}

export async function endOf(reader: Reader, state: LogState): Promise<Cursor> {
  const last = await firstBatch(reader, { backward: true });
  return last ? cursorAt(state, last, last.changes.length - 1) : startOf(state);
}

export function textOfCursor({ epoch, position, index, transaction }: Cursor): string {
  return Buffer.from(`${epoch}:${position}:${index}:${transaction}`).toString('base64url');
}

export function readCursor(text: string | null | undefined): Cursor | undefined {
  if (text === null || text === undefined) return undefined;
  const [, epoch, position, index, transaction = ''] =
    /^(\w+):(\d{1,15}):(\d{1,9}):(\w*)$/.exec(Buffer.from(text, 'base64url').toString()) ?? [];
  const cursor = epoch && { epoch, position: Number(position), index: Number(index), transaction };
  if (cursor && textOfCursor(cursor) === text) return cursor;
  throw new RolebookError(
    'BAD_USER_INPUT',
    `${quote(text)} is not a cursor of the change log. Use one from an earlier change, or leave it out.`,
  );
}

/** Throws unless the log holds all that follows the cursor. Call it after reading, since a prune may run meanwhile. */
export async function checkCursor(reader: Reader, cursor: Cursor): Promise<void> {
  const { position, transaction } = cursor;
  const batch = await firstBatch(reader, { after: position - 1, before: position + 1 });
  const { epoch, start, cut } = await readLogState(reader);
  if (epoch !== cursor.epoch) throw expired('it is from before a restore, or from another store');
  if (compareOffsets(cursor, start) < 0) throw expired('changes after it have been pruned');
  if (transaction !== '' && position > cut && batch?.transaction !== transaction)
    throw expired('the store does not hold that change, as after it was put back from a copy');
}

function expired(cause: string): RolebookError {
  return new RolebookError(
    'CURSOR_EXPIRED',
    `Cannot go on from this cursor: ${cause}. Take a new cursor, and read the directory again.`,
  );
}
