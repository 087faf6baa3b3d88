import { type Attachment, type Change, type ChangeKind, isUnder, isVisibleChange } from '../../model/item/change.js';
import type { Key } from '../../model/item/item.js';
import type { Access } from '../access/caller-access.js';
import { ChangeFilter } from '../access/restricted/show-change.js';
import { type PageArguments, pageSizesOf } from '../read/page.js';
import { type Cursor, checkCursor, cursorAt, endOf, readCursor, startOf, textOfCursor } from './cursors.js';
import { batchesOf, compareOffsets, type LoggedBatch, readLogState } from './log.js';

/** A change with its place in the log. `History` decides which of its values a caller may see. */
export interface LoggedChange {
  readonly change: Change & { readonly kind: ChangeKind };
  readonly batch: LoggedBatch;
  readonly cursor: Cursor;
  /** The batch's, unless it is hidden. */
  readonly actor: string | undefined;
  attachment(): Promise<Attachment | undefined>;
}

export interface ChangePage {
  readonly changes: readonly LoggedChange[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  /** Where a subscription can go on from. No matching change lies between the page and this cursor. */
  readonly resumeCursor: string;
}

export async function readChangePage(
  { reader, visibility }: Access,
  under: Key | undefined,
  args: PageArguments,
): Promise<ChangePage> {
  const { first, last } = pageSizesOf(args);
  const [after, before] = [readCursor(args.after), readCursor(args.before)];
  const state = await readLogState(reader);
  // The end is read before the page, so that the scan below is sure to cover every change up to it.
  const end = await endOf(reader, state);
  const backward = first === undefined;
  const size = first ?? last ?? 0;

  const query = { key: under, after: after && after.position - 1, before: before && before.position + 1, backward };
  const found: LoggedChange[] = [];
  const filter = visibility && new ChangeFilter(visibility);
  for await (const batch of batchesOf(reader, query)) {
    const entries = [...batch.changes.entries()];
    for (const [index, change] of backward ? entries.reverse() : entries) {
      if (!isVisibleChange(change) || (under !== undefined && !isUnder(change, under))) continue;
      const cursor = cursorAt(state, batch, index);
      if ((after && compareOffsets(cursor, after) <= 0) || (before && compareOffsets(cursor, before) >= 0)) continue;
      const shown = await showChange(filter, change, batch, cursor);
      if (shown && found.push(shown) > size) break;
    }
    if (found.length > size) break;
  }
  for (const cursor of [after ?? startOf(state), before]) if (cursor) await checkCursor(reader, cursor);

  const hasMore = found.length > size;
  const slice = backward ? found.slice(0, size).reverse() : found.slice(0, size);
  const changes = slice.slice(Math.max(0, slice.length - (last ?? size)));
  const reached = slice.at(-1)?.cursor ?? after ?? startOf(state);
  const isAtEnd = !before && (backward || !hasMore) && compareOffsets(end, reached) > 0;
  return {
    changes,
    hasNextPage: !backward && hasMore,
    hasPreviousPage: backward ? hasMore : changes.length < slice.length,
    resumeCursor: textOfCursor(isAtEnd ? end : reached),
  };
}

/** Undefined if the filter hides it. */
export async function showChange(
  filter: ChangeFilter | undefined,
  change: LoggedChange['change'],
  batch: LoggedBatch,
  cursor: Cursor,
): Promise<LoggedChange | undefined> {
  const attachment = async () => (change.mark === 'attached' ? (await batch.attachments())[cursor.index] : undefined);
  const logged = { change, batch, cursor, actor: batch.actor, attachment };
  if (!filter) return logged;
  const shown = await filter.show(logged.change, logged.attachment);
  const actor = filter.mayReadActor(logged.batch.actorKey) ? logged.actor : undefined;
  return (
    shown && {
      ...logged,
      change: { ...shown.change, kind: logged.change.kind },
      actor,
      attachment: async () => shown.attachment,
    }
  );
}
