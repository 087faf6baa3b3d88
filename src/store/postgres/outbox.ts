import type { Answer } from '../repository.js';
import type { Dialect, Statements } from '../sql/dialect.js';
import type { IndexedField } from '../sql/terms.js';
import { Batch } from './batch.js';
import type { Session } from './session.js';

const HEAVIEST_BATCH = 1_500_000;

/** A transaction's statements. Writes wait here until there are many, or until another statement has to see them. */
export class Outbox implements Statements {
  batch = new Batch();
  /** Of all that was ever in it. */
  weight = 0;
  /** Rejects for good once anything has failed. */
  #sent: Promise<void> = Promise.resolve();

  constructor(
    private readonly dialect: Dialect,
    private readonly session: Session,
    private readonly fields: readonly IndexedField[],
  ) {}

  /** Notes an addition to the batch. The database stores a full one while the next is being filled, but no further. */
  added(weight: number): Answer<void> {
    this.weight += weight;
    this.batch.weight += weight;
    if (this.batch.weight < HEAVIEST_BATCH) return undefined;
    const earlier = this.#sent;
    void this.flush();
    return earlier;
  }

  /** Resolves when all so far is written. */
  flush(): Promise<void> {
    const { batch } = this;
    if (batch.weight === 0) return this.#sent;
    this.batch = new Batch();
    return this.queue(() => batch.send(this.dialect, this.session, this.fields));
  }

  /** Runs `send` after the batches that are under way. If it fails, so does all that follows. */
  queue(send: () => Promise<void>): Promise<void> {
    this.#sent = this.#sent.then(send);
    this.#sent.catch(() => undefined);
    return this.#sent;
  }

  async run(text: string, parameters: readonly unknown[]): Promise<void> {
    await this.flush();
    return this.session.run(text, parameters);
  }

  async rows<Row extends unknown[]>(text: string, parameters: readonly unknown[]): Promise<Row[]> {
    await this.flush();
    return this.session.rows(text, parameters);
  }

  async values<Value>(text: string, parameters: readonly unknown[]): Promise<Value[]> {
    await this.flush();
    return this.session.values(text, parameters);
  }
}
