import type { Tinypool } from 'tinypool';
import { threadModule } from './thread-module.js';

const IDLE_MILLISECONDS = 60_000;

/** Runs the default export of a module in worker threads, which start when they are needed and end when idle. */
export class ThreadPool<Task, Result> {
  readonly #running = new Map<Promise<unknown>, (error: unknown) => void>();
  #pool: Promise<Tinypool> | undefined;

  constructor(
    private readonly module: string,
    private readonly maxThreads: number,
  ) {}

  get isIdle(): boolean {
    return this.#running.size === 0;
  }

  run(task: Task): Promise<Result> {
    this.#pool ??= this.#start();
    const pool = this.#pool;
    let fail!: (error: unknown) => void;
    const running = new Promise<Result>((resolve, reject) => {
      fail = reject;
      pool.then((started) => started.run(task)).then(resolve, reject);
    });
    this.#running.set(running, fail);
    return running.finally(() => this.#running.delete(running));
  }

  /** Waits for the tasks that are running. */
  async drain(): Promise<void> {
    await Promise.allSettled(this.#running.keys());
  }

  async close(): Promise<void> {
    await this.drain();
    await (await this.#pool)?.destroy();
  }

  async #start(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    const { module, maxThreads } = this;
    const filename = threadModule(module).href;
    const pool = new Tinypool({ filename, minThreads: 0, maxThreads, idleTimeout: IDLE_MILLISECONDS });
    // A thread could not start. Without a listener the process would end, and waiting tasks would never settle.
    return pool
      .on('error', () => undefined)
      .once('error', (error) => {
        this.#pool = undefined;
        for (const fail of this.#running.values()) fail(error);
      });
  }
}
