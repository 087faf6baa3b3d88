import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SqliteConnection, USUAL_LOG_PAGES } from '../connection.js';
import { ThreadPool } from '../thread-pool.js';

type CheckpointStep = () => Promise<void>;

/** Keeps SQLite's write-ahead log short, by checkpoints in a thread. Its automatic ones would block the event loop. */
export class WriteAheadLog {
  readonly #thread = new ThreadPool<string, void>('write/checkpoint-thread', 1);
  #checkpoint: Promise<void> | undefined;
  /**
   * The length at the last checkpoint. An export can keep the log from starting over, and retrying at each commit would
   * not help.
   */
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

  /** Truncates the log after an erasure, since it holds old pages. An export, or another process, can prevent that. */
  async empty(): Promise<void> {
    await this.#thread.drain();
    // This process's reads would prevent it too, but their transactions end within a turn of the event loop.
    await nextTurn();
    try {
      this.connection.tryWithoutWaiting('pragma wal_checkpoint(truncate)');
    } catch {
      // The disk may be full. The write is committed, though, and must not be reported as failed.
    }
  }

  async close(): Promise<void> {
    await this.#checkpoint;
    await this.#thread.close();
  }
}
