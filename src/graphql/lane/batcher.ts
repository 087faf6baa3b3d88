/**
 * Collects the work that arrives in one turn of the event loop, and runs it as a batch. Each system call leaves the
 * processor's caches cold, so running one step for many requests is much quicker than running all steps for each.
 */
export class Batcher<Task> {
  readonly #waiting: Task[] = [];

  constructor(private readonly run: (all: readonly Task[]) => void) {}

  add(work: Task): void {
    if (this.#waiting.push(work) === 1) setImmediate(() => this.run(this.#waiting.splice(0)));
  }
}
