import { setTimeout } from 'node:timers/promises';
import { RolebookError } from '../../model/errors.js';
import type { PageArguments } from '../read/page.js';
import type { ChangePage, LoggedChange } from './change-page.js';
import { textOfCursor } from './cursors.js';
import type { LogWatcher } from './log-watcher.js';

const PAGE_SIZE = 100;
/** Changes that waited longer for a slow subscriber are read again, since they may have been erased meanwhile. */
const FRESH_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 500;

/** An endless stream of the changes after a cursor. It reads on demand, so a slow subscriber costs no memory. */
export function follow(
  readPage: (args: PageArguments) => Promise<ChangePage>,
  watcher: LogWatcher,
  cursor: string,
): AsyncIterableIterator<LoggedChange> {
  const stop = new AbortController();

  async function* changes(): AsyncGenerator<LoggedChange> {
    for (let after = cursor; !stop.signal.aborted && !watcher.isClosed; ) {
      const { generation } = watcher;
      const page = await readPage({ after, first: PAGE_SIZE }).catch(ignoreOutage);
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
      if (!page.hasNextPage) await watcher.waitForChange(generation, stop.signal);
    }
  }

  // A waiting generator ignores `return` until it next yields, so this wrapper aborts the wait first.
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

/** A subscription survives a temporary outage of the database. */
function ignoreOutage(error: unknown): ChangePage | undefined {
  if (error instanceof RolebookError && error.code === 'STORE_UNAVAILABLE') return undefined;
  throw error;
}
