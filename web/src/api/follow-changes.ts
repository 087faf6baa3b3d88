import { createClient } from 'graphql-ws';
import { authorization, untilAdmitted } from '../session/credentials';
import { read, refresh } from './client';
import { graphql, textOf } from './documents';
import { API_URL } from './settings';

const EndOfLog = graphql(`query EndOfLog { changes(last: 0) { resumeCursor } }`);
const NextChange = graphql(`subscription NextChange($after: String) { changes(after: $after) { cursor } }`);

const PAUSE_MILLISECONDS = 500;
const RETRY_MILLISECONDS = 3000;

/**
 * Keeps the screen in step with everyone's changes. It takes one change and then starts again at the end of the log, so
 * an import of thousands costs one refresh. Where a proxy lets no WebSocket through, the retries amount to polling.
 */
export async function followChanges(): Promise<never> {
  const socket = createClient({
    url: API_URL.replace('http', 'ws'),
    connectionParams: authorization,
    retryAttempts: 0,
  });
  let seen: string | undefined;
  for (;;) {
    await untilAdmitted();
    // A tab in the background costs the server nothing, and catches up when it is shown.
    if (document.hidden)
      await new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));
    const end = await read(EndOfLog, {}).then(
      ({ changes }) => changes.resumeCursor,
      () => 'unknown',
    );
    // Without an answer too: the queries then find out why, and say so.
    if (seen !== undefined && end !== seen) await refresh();
    seen = end;
    let pause = RETRY_MILLISECONDS;
    if (end !== 'unknown') {
      const stream = socket.iterate({ query: textOf(NextChange), variables: { after: end } });
      const next = await stream.next().catch(() => undefined);
      await stream.return?.();
      if (next?.value?.data) pause = PAUSE_MILLISECONDS;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
