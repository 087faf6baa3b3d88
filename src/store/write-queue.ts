import { storeBusy, type Timing } from './timing.js';

/** Lets `width` writes of this process run at a time, in order of arrival. */
export class WriteQueue {
  readonly #waiting = new Set<() => void>();
  readonly #unfinished = new Set<Promise<unknown>>();
  #running = 0;

  constructor(
    private readonly timing: Timing,
    private readonly width = 1,
  ) {}

  /** `work` gets the time, on the clock of `performance.now`, at which it must stop waiting for other processes. */
  run<T>(work: (deadline: number) => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.timing.writeWaitMilliseconds;
    const result = this.#turn().then(() => work(deadline).finally(() => this.#passOn()));
    this.#unfinished.add(result);
    return result.finally(() => this.#unfinished.delete(result));
  }

  /** Takes a turn however long the wait. `work` must not throw. */
  append(work: () => void): void {
    const start = (): void => {
      this.#waiting.delete(start);
      work();
      this.#passOn();
    };
    if (this.#running >= this.width) this.#waiting.add(start);
    else work();
  }

  async drain(): Promise<void> {
    await Promise.allSettled(this.#unfinished);
  }

  async #turn(): Promise<void> {
    if (this.#running < this.width) return void this.#running++;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiting.delete(start);
        reject(storeBusy(this.timing));
      }, this.timing.writeWaitMilliseconds);
      const start = (): void => {
        this.#waiting.delete(start);
        clearTimeout(timer);
        resolve();
      };
      this.#waiting.add(start);
    });
  }

  #passOn(): void {
    const [next] = this.#waiting;
    if (next) next();
    else this.#running--;
  }
}
