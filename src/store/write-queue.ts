import { Semaphore, type WaitLimit } from '../model/semaphore.js';
import { storeBusy, type Timing } from './timing.js';

/** Limits how many of this process's writes run at a time. A write that waits too long fails with `STORE_BUSY`. */
export class WriteQueue {
  readonly #semaphore: Semaphore;
  readonly #waitLimit: WaitLimit;
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(timing: Timing, concurrency = 1) {
    this.#semaphore = new Semaphore(concurrency);
    this.#waitLimit = { milliseconds: timing.writeWaitMilliseconds, error: () => storeBusy(timing) };
  }

  /** `work` gets the time, on the clock of `performance.now`, at which it must stop waiting for other processes. */
  run<T>(work: (deadline: number) => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.#waitLimit.milliseconds;
    const result = this.#semaphore.run(() => work(deadline), this.#waitLimit);
    this.#unfinished.add(result);
    return result.finally(() => this.#unfinished.delete(result));
  }

  /** Runs `work` after the writes that are queued now, however long they take. `work` must not throw. */
  append(work: () => void): void {
    void this.#semaphore.run(async () => work());
  }

  async drain(): Promise<void> {
    await Promise.allSettled(this.#unfinished);
  }
}
