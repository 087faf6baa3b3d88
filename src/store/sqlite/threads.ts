import type { Tinypool } from 'tinypool';
import { builtModule } from './built-module.js';

const IDLE_MILLISECONDS = 60_000;

/** Runs the default export of a module in worker threads, which start when they are needed and end when idle. */
export class Threads<Task, Result> {
  readonly #running = new Set<Promise<unknown>>();
  #pool: Promise<Tinypool> | undefined;

  constructor(
    private readonly module: string,
    private readonly maxThreads: number,
  ) {}

  run(task: Task): Promise<Result> {
    const { module, maxThreads } = this;
    this.#pool ??= import('tinypool').then(
      ({ Tinypool }) =>
        new Tinypool({ filename: builtModule(module).href, minThreads: 0, maxThreads, idleTimeout: IDLE_MILLISECONDS }),
    );
    const running = this.#pool.then((pool): Promise<Result> => pool.run(task));
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }

  async drain(): Promise<void> {
    await Promise.allSettled(this.#running);
  }

  async close(): Promise<void> {
    await this.drain();
    await (await this.#pool)?.destroy();
  }
}
