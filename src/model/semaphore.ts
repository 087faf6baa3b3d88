/** How long a task may wait to start, and the error that it fails with after that. */
export interface WaitLimit {
  readonly milliseconds: number;
  error(): Error;
}

/** Lets a few tasks run at a time, in order of arrival. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();

  constructor(private free: number) {}

  async run<Result>(task: () => Promise<Result>, limit?: WaitLimit): Promise<Result> {
    if (this.free > 0) this.free--;
    else await this.#wait(limit);
    try {
      return await task();
    } finally {
      const [next] = this.#waiting;
      if (next && this.#waiting.delete(next)) next();
      else this.free++;
    }
  }

  #wait(limit: WaitLimit | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer =
        limit &&
        setTimeout(() => {
          this.#waiting.delete(start);
          reject(limit.error());
        }, limit.milliseconds);
      const start = (): void => {
        clearTimeout(timer);
        resolve();
      };
      this.#waiting.add(start);
    });
  }
}
