import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SqliteConnection, USUAL_LOG_PAGES } from '../connection.js';
import { ThreadPool } from '../thread-pool.js';

type CheckpointStep = () => Promise<void>;

/** Keeps the log short, by checkpoints in a thread. One that SQLite made by itself would hold up every request. */
export class WriteAheadLog {
  readonly #thread = new ThreadPool<string, void>('write/checkpoint-thread', 1);
  #checkpoint: Promise<void> | undefined;
  /** An export can keep the log from starting over, and trying again after each commit would not help. */
  #pagesAtCheckpoint = 0;

  constructor(
    private readonly connection: SqliteConnection,
    /** Runs a step while this process has no transaction open. */
    private readonly betweenWrites: (step: CheckpointStep) => Promise<void>,
  ) {}

  afterCommit(): void {
    const [[, pages = 0] = []] = this.connection.rows<number[]>('pragma wal_checkpoint(noop)', []);
    if (pages < this.#pagesAtCheckpoint) this.#pagesAtCheckpoint = 0;
    if (this.#checkpoint || pages < this.#pagesAtCheckpoint + USUAL_LOG_PAGES) return;
    this.#pagesAtCheckpoint = pages;
    const copy: CheckpointStep = () => this.#thread.run(this.connection.database.name);
    // The log starts over only when all of it is copied. So writes wait for what they added during the first round.
    this.#checkpoint = copy()
      .then(() => this.betweenWrites(copy))
      // The log still holds everything, and SQLite steps in when it is twice as long.
      .catch(() => undefined)
      .finally(() => (this.#checkpoint = undefined));
  }

  /** For after an erasure, since the log holds pages as they were. An export, or another process, can prevent it. */
  async empty(): Promise<void> {
    await this.#thread.drain();
    // So could this process's reads, but none holds its view from one turn of the event loop to the next.
    await nextTurn();
    try {
      this.connection.tryWithoutWaiting('pragma wal_checkpoint(truncate)');
    } catch {
      // So can a full disk, but the write is committed, and must not be reported as failed.
    }
  }

  async close(): Promise<void> {
    await this.#checkpoint;
    await this.#thread.close();
  }
}
