import { storeBusy, type Timing } from './timing.js';

/** Lets one write of this process run at a time, in order of arrival. */
export class WriteQueue {
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly timing: Timing) {}

  /** `work` gets the time, on the clock of `performance.now`, at which it must stop waiting for other processes. */
  run<T>(work: (deadline: number) => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.timing.writeWaitMilliseconds;
    return new Promise<T>((resolve, reject) => {
      let refused = false;
      const timer = setTimeout(() => {
        refused = true;
        reject(storeBusy(this.timing));
      }, this.timing.writeWaitMilliseconds);
      this.#last = this.#last
        .then(async () => {
          clearTimeout(timer);
          if (!refused) resolve(await work(deadline));
        })
        .catch(reject);
    });
  }

  async drain(): Promise<void> {
    await this.#last;
  }
}
