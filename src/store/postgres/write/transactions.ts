import { setTimeout } from 'node:timers/promises';
import type { WriteOptions, Writer } from '../../repository.js';
import type { Dialect } from '../../sql/dialect.js';
import { checkFormat } from '../../sql/failures.js';
import { Presence } from '../../sql/write/existence-filter.js';
import type { IndexedField } from '../../sql/write/term-updates.js';
import type { Timing } from '../../timing.js';
import { WriteQueue } from '../../write-queue.js';
import type { Address } from '../address.js';
import { Connections, GRACE_MILLISECONDS, wholeMilliseconds } from '../connection-pool.js';
import { PLANNING } from '../dialect.js';
import { Crossed, explainWrite, Unavailable } from '../failures.js';
import type { Session } from '../session.js';
import { countedKeys, drawnKeys, lastKey } from './key-allocator.js';
import { type Begun, PostgresWriter } from './writer.js';

const WRITES_AT_ONCE = 6;
const ATTEMPTS_BESIDE_OTHERS = 3;
const FIRST_PAUSE_MILLISECONDS = 5;
/** For one statement of a long write, such as a cut of the log. */
export const LONG_PATIENCE_MILLISECONDS = 3_600_000;
/** A store that has never had more items is worth reading whole, to spare a large write its lookups. */
const FEW_KEYS = 1000;

/** Makes PostgreSQL notice a server that has frozen or lost its network, and take back its locks. */
function watchfulness(isLong: boolean): string {
  // An import may wait for its input for any time.
  return `set local idle_in_transaction_session_timeout = ${isLong ? 0 : 60_000};
    set local tcp_keepalives_idle = 30; set local tcp_keepalives_interval = 10; set local tcp_keepalives_count = 3;`;
}

/**
 * Ordinary writes run side by side, as serializable transactions that share a lock on the table `rolebook_format`. A
 * write that cannot be repeated, or that has crossed others too often, takes that lock for itself, and so must succeed.
 */
export class Writes {
  /** Apart from those for reads, which writes that wait for an import would otherwise use up. */
  readonly #connections: Connections;
  readonly #queue: WriteQueue;

  constructor(
    private readonly address: Address,
    private readonly dialect: Dialect,
    private readonly timing: Timing,
  ) {
    this.#connections = new Connections(address, timing, WRITES_AT_ONCE);
    this.#queue = new WriteQueue(timing, WRITES_AT_ONCE);
  }

  run<T>(work: (writer: Writer) => Promise<T>, options: WriteOptions): Promise<T> {
    return this.#queue
      .run((deadline) => this.#attempts(work, options, deadline))
      .catch((error) => Promise.reject(explainWrite(error)));
  }

  async close(): Promise<void> {
    await this.#queue.drain();
    await this.#connections.close();
  }

  async #attempts<T>(work: (writer: Writer) => Promise<T>, options: WriteOptions, deadline: number): Promise<T> {
    // Time spent on the work itself is no time spent waiting.
    let wait = deadline - performance.now();
    for (let attempt = 1, isAlone = options.exclusive ?? false; ; attempt++) {
      const start = performance.now();
      const [session, fields] = await this.#begin(isAlone, options, wait);
      wait -= performance.now() - start;
      try {
        const writer = new PostgresWriter(await this.#begun(session, fields, isAlone, options));
        const result = await work(writer);
        await writer.finish();
        await session.commit();
        return result;
      } catch (error) {
        // The work may have wrapped the database's error, or have been misled by it.
        const cause = session.failure ?? error;
        if (!(cause instanceof Crossed)) throw cause instanceof Unavailable ? cause : error;
        isAlone = cause.needsToBeAlone || attempt >= ATTEMPTS_BESIDE_OTHERS;
      } finally {
        await session.end();
      }
      if (!isAlone) await setTimeout(Math.random() * FIRST_PAUSE_MILLISECONDS * 2 ** attempt);
    }
  }

  async #begin(
    isAlone: boolean,
    { exclusive = false }: WriteOptions,
    wait: number,
  ): Promise<[Session, IndexedField[]]> {
    const { timing, address } = this;
    const schema = `"${address.schema}"`;
    const usual = timing.writeWaitMilliseconds + timing.readMilliseconds + GRACE_MILLISECONDS;
    const patience = wholeMilliseconds(isAlone ? Math.max(usual, exclusive ? LONG_PATIENCE_MILLISECONDS : 0) : usual);
    // The lock comes before any query, so the transaction's view includes all that it waited for.
    // Another server may have upgraded the store, or added an index, since this one started.
    const script = `begin isolation level ${isAlone ? 'read committed' : 'serializable'};
      ${PLANNING} ${watchfulness(exclusive)} set local statement_timeout = 0;
      set local lock_timeout = ${wholeMilliseconds(wait)};
      lock table ${schema}.rolebook_format in ${isAlone ? 'exclusive' : 'row share'} mode;
      set local lock_timeout = ${wholeMilliseconds(timing.writeWaitMilliseconds)};
      select version, (select json_agg(f) from ${schema}.indexed_fields as f) from ${schema}.rolebook_format`;
    return this.#connections.open(
      async (session) => {
        const [[version, fields] = [0, null]] = await session.begin<[number, string | null]>(script);
        checkFormat(address.name, version);
        return JSON.parse(fields ?? '[]');
      },
      { timing, patience, repeatable: !isAlone },
    );
  }

  async #begun(session: Session, fields: IndexedField[], isAlone: boolean, options: WriteOptions): Promise<Begun> {
    const { dialect } = this;
    const { schema } = this.address;
    const begun = { dialect, schema, session, fields, isAlone };
    if (!isAlone) return { ...begun, keys: drawnKeys(session, schema) };
    const last = await lastKey(session, schema);
    const holdsLittle = options.bulk || (options.exclusive && last < FEW_KEYS);
    const presence = holdsLittle ? await Presence.of(dialect, session) : undefined;
    return { ...begun, keys: countedKeys(session, schema, last), presence };
  }
}
