import { type Change, type ChangeKind, isUnder, isVisibleChange } from '../../model/item/change.js';
import type { Key } from '../../model/item/item.js';
import { type PageArguments, sizesOf } from '../read/page.js';
import type { CallerReads } from '../shared-state.js';
import { type Cursor, checkCursor, cursorAt, endOf, readCursor, startOf, textOfCursor } from './cursors.js';
import { batchesOf, compareSpots, type LoggedBatch, stateOf } from './log.js';

/** A change as a reader gets it. What it may show of its values depends on who that is. */
export interface LoggedChange {
  readonly change: Change & { readonly kind: ChangeKind };
  readonly batch: LoggedBatch;
  readonly cursor: Cursor;
}

export interface ChangePage {
  readonly changes: readonly LoggedChange[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  /** Nothing between the page and this cursor matches. */
  readonly resumeCursor: string;
}

export async function readChanges(
  { reader, visibility }: CallerReads,
  under: Key | undefined,
  args: PageArguments,
): Promise<ChangePage> {
  const { first, last } = sizesOf(args);
  const [after, before] = [readCursor(args.after), readCursor(args.before)];
  const state = await stateOf(reader);
  // Read before the page: all up to here is then sure to have been looked at.
  const end = await endOf(reader, state);
  const backward = first === undefined;
  const size = first ?? last ?? 0;

  const query = { key: under, after: after && after.position - 1, before: before && before.position + 1, backward };
  const found: LoggedChange[] = [];
  for await (const batch of batchesOf(reader, query)) {
    const entries = [...batch.changes.entries()];
    for (const [index, logged] of backward ? entries.reverse() : entries) {
      const change = visibility.showChange(logged);
      if (!change || !isVisibleChange(change) || (under !== undefined && !isUnder(change, under))) continue;
      const cursor = cursorAt(state, batch, index);
      if ((after && compareSpots(cursor, after) <= 0) || (before && compareSpots(cursor, before) >= 0)) continue;
      if (found.push({ change, batch, cursor }) > size) break;
    }
    if (found.length > size) break;
  }
  for (const cursor of [after ?? startOf(state), before]) if (cursor) await checkCursor(reader, cursor);

  const hasMore = found.length > size;
  const slice = backward ? found.slice(0, size).reverse() : found.slice(0, size);
  const changes = slice.slice(Math.max(0, slice.length - (last ?? size)));
  const reached = slice.at(-1)?.cursor ?? after ?? startOf(state);
  const isAtEnd = !before && (backward || !hasMore) && compareSpots(end, reached) > 0;
  return {
    changes,
    hasNextPage: !backward && hasMore,
    hasPreviousPage: backward ? hasMore : changes.length < slice.length,
    resumeCursor: textOfCursor(isAtEnd ? end : reached),
  };
}
