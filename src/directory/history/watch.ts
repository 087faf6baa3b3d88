import type { Reader } from '../../store/repository.js';
import { stateOf } from './log.js';

const POLL_MILLISECONDS = 100;

/**
 * Tells all of a process's subscribers when the log may have grown. It polls, once for them all, which sees other
 * servers and imports alike and needs no state in the database. With nobody waiting, it does nothing.
 */
export class LogWatch {
  /** Rises with each sign of something new. */
  round = 0;
  isClosed = false;
  readonly #waiting = new Set<() => void>();
  #seen = { epoch: '', position: 0 };
  #timer: NodeJS.Timeout | undefined;
  #polling: Promise<void> | undefined;

  constructor(private readonly reader: Reader) {}

  /** Resolves when `round` is past `since`, or `signal` is aborted. */
  after(since: number, signal: AbortSignal): Promise<void> {
    if (this.round > since || signal.aborted || this.isClosed) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#waiting.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      this.#waiting.add(wake);
      signal.addEventListener('abort', wake);
      this.#schedule();
    });
  }

  /** A write in this process need not wait for the poll. */
  announce(): void {
    this.round++;
    for (const wake of this.#waiting) wake();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.#timer);
    this.announce();
    await this.#polling;
  }

  #schedule(): void {
    if (this.#timer || this.#waiting.size === 0) return;
    this.#timer = setTimeout(() => {
      this.#polling = this.#poll().finally(() => {
        this.#timer = undefined;
        this.#schedule();
      });
    }, POLL_MILLISECONDS);
  }

  async #poll(): Promise<void> {
    try {
      const { epoch } = await stateOf(this.reader);
      const after = epoch === this.#seen.epoch ? this.#seen.position : 0;
      const [last] = await this.reader.log({ after, backward: true, limit: 1 });
      if (!last && epoch === this.#seen.epoch) return;
      this.#seen = { epoch, position: last?.position ?? 0 };
    } catch {
      // Each subscriber meets the failure in its own read, and decides there.
    }
    this.announce();
  }
}
