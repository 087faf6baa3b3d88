import { setTimeout } from 'node:timers/promises';
import { RolebookError } from '../../model/errors.js';
import type { Key } from '../../model/item/item.js';
import type { CallerReads } from '../shared-state.js';
import { type ChangePage, type LoggedChange, readChanges } from './change-page.js';
import { textOfCursor } from './cursors.js';
import type { LogWatch } from './watch.js';

const PAGE_SIZE = 100;
/** What has waited longer for a slow caller is read again, since it may have been erased meanwhile. */
const FRESH_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 500;

/** The changes after a cursor, without end. It reads the log only as its caller asks, so a slow one costs no memory. */
export function follow(
  reads: CallerReads,
  watch: LogWatch,
  under: Key | undefined,
  cursor: string,
): AsyncIterableIterator<LoggedChange> {
  const stop = new AbortController();

  async function* changes(): AsyncGenerator<LoggedChange> {
    for (let after = cursor; !stop.signal.aborted && !watch.isClosed; ) {
      const { round } = watch;
      const page = await readChanges(reads, under, { after, first: PAGE_SIZE }).catch(ignoreOutage);
      if (!page) {
        await setTimeout(RETRY_MILLISECONDS, undefined, { signal: stop.signal }).catch(() => undefined);
        continue;
      }
      const staleAt = performance.now() + FRESH_MILLISECONDS;
      let sent = 0;
      for (const change of page.changes) {
        yield change;
        after = textOfCursor(change.cursor);
        if (++sent < page.changes.length && performance.now() > staleAt) break;
      }
      if (sent < page.changes.length) continue;
      after = page.resumeCursor;
      if (!page.hasNextPage) await watch.after(round, stop.signal);
    }
  }

  // A generator that is waiting takes no notice of `return` until it yields.
  const generator = changes();
  return {
    next: () => generator.next(),
    return(value) {
      stop.abort();
      return generator.return(value);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** A subscription outlasts a database that is away for a while. */
function ignoreOutage(error: unknown): ChangePage | undefined {
  if (error instanceof RolebookError && error.code === 'STORE_UNAVAILABLE') return undefined;
  throw error;
}
