import { RolebookError } from '../model/errors.js';

/** Keeps a store open for the calls that have begun, and refuses those that come once it is closing. */
export class Lifetime {
  readonly #calls = new Set<Promise<unknown>>();
  readonly #closeHooks = new Set<() => Promise<unknown>>();
  #closed: Promise<void> | undefined;

  constructor(private readonly closeStore: () => Promise<void>) {}

  checkOpen(): void {
    if (this.#closed) throw new RolebookError('STORE_UNAVAILABLE', 'The directory is closed. Open it again to use it.');
  }

  async run<Result>(call: () => Promise<Result>): Promise<Result> {
    this.checkOpen();
    const running = call();
    this.#calls.add(running);
    try {
      return await running;
    } finally {
      this.#calls.delete(running);
    }
  }

  /** Each `next()` counts as one call, so a consumer that stops half way does not keep the store from closing. */
  async *stream<Each>(source: AsyncGenerator<Each>): AsyncGenerator<Each> {
    const unregister = this.beforeClose(() => source.return(undefined));
    try {
      for (let step = await this.run(() => source.next()); !step.done; step = await this.run(() => source.next()))
        yield step.value;
    } finally {
      await source.return(undefined).finally(unregister);
    }
  }

  /** Registers a hook that `close` awaits before it closes the store. Returns a function that unregisters it. */
  beforeClose(hook: () => Promise<unknown>): () => void {
    this.checkOpen();
    this.#closeHooks.add(hook);
    return () => this.#closeHooks.delete(hook);
  }

  close(): Promise<void> {
    this.#closed ??= Promise.allSettled([...this.#calls, ...[...this.#closeHooks].map((hook) => hook())]).then(
      this.closeStore,
    );
    return this.#closed;
  }
}
