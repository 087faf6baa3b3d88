import pg from 'pg';
import type { Statements } from '../sql/dialect.js';
import type { Timing } from '../timing.js';
import type { PostgresAddress } from './address.js';
import { SESSION_PLANNER_SETTINGS } from './dialect.js';
import { DatabaseUnavailable } from './failures.js';
import { PostgresSession, type SessionOptions } from './session.js';
import { StatementNames } from './statement-names.js';

/** How far past its time limit the database may be, before it counts as unavailable. */
export const GRACE_MILLISECONDS = 5000;
/** The most milliseconds that a Node timer or a PostgreSQL setting takes. */
const LONGEST_WAIT = 2 ** 31 - 1;

const { BOOL, INT4, INT8 } = pg.types.builtins;
const PARSERS = new Map<number, (text: string) => unknown>([
  [BOOL, (text) => text === 't'],
  [INT4, Number],
  // No key or position passes 2^53.
  [INT8, Number],
]);
const TYPES = { getTypeParser: (type: number) => PARSERS.get(type) ?? String } as pg.CustomTypesConfig;

/** A time as a timer or a setting takes it. Zero would mean no limit. */
export function wholeMilliseconds(time: number): number {
  return Math.min(Math.max(Math.ceil(time), 1), LONGEST_WAIT);
}

/**
 * A client with its own short timeout for connecting. The pool's is the longer one for waiting on a busy connection.
 */
class Client extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, connectionTimeoutMillis: GRACE_MILLISECONDS });
    // The statement in flight, or the next one, reports it. Without a listener it would end the process.
    this.on('error', () => undefined);
  }
}

/** Readies a new connection for prepared statements, and gives their names. Undefined if it goes through a pooler. */
async function setUp(client: pg.PoolClient, session: PostgresSession): Promise<StatementNames | undefined> {
  const [serving] = await session.values<number>('select pg_backend_pid()', []);
  // A pooler makes up the process id that a client is told at login, since any process may serve it later.
  if (!('processID' in client && serving === client.processID)) return undefined;
  await session.run(SESSION_PLANNER_SETTINGS);
  return new StatementNames();
}

/** A pool of connections. One that goes through a pooler keeps no state between transactions. */
export class ConnectionPool implements Statements {
  readonly #pool: pg.Pool;
  /** Each connection that has been used. A direct one has names for its statements. */
  readonly #used = new WeakMap<pg.PoolClient, StatementNames | undefined>();
  /** The options of a read, which are the default. */
  readonly options: SessionOptions;

  constructor({ url }: PostgresAddress, timing: Timing, size: number) {
    this.options = { timing, timeoutMilliseconds: wholeMilliseconds(timing.readMilliseconds + GRACE_MILLISECONDS) };
    this.#pool = new pg.Pool({
      Client,
      connectionString: url,
      fallback_application_name: 'rolebook',
      types: TYPES,
      max: size,
      connectionTimeoutMillis: this.options.timeoutMilliseconds,
      idleTimeoutMillis: 60_000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    });
    // The pool drops an idle connection that breaks.
    this.#pool.on('error', () => undefined);
  }

  /**
   * Opens a session, runs `first` on it, and returns both. The caller ends the session. `first` must be safe to repeat.
   */
  async open<T>(
    first: (session: PostgresSession) => Promise<T>,
    options = this.options,
  ): Promise<[PostgresSession, T]> {
    const giveUp = performance.now() + GRACE_MILLISECONDS;
    for (;;) {
      const client = await this.#pool.connect().catch((error) => Promise.reject(new DatabaseUnavailable(error)));
      const session = new PostgresSession(client, options, this.#used.get(client));
      const mayBeStale = this.#used.has(client);
      try {
        if (!mayBeStale) this.#used.set(client, await setUp(client, session));
        return [session, await first(session)];
      } catch (error) {
        await session.end();
        // A connection may have been cut while it was idle, with nothing to show for it until it is used.
        if (!(error instanceof DatabaseUnavailable && mayBeStale && performance.now() < giveUp)) throw error;
      }
    }
  }

  async run(text: string, parameters: readonly unknown[]): Promise<void> {
    await this.rows(text, parameters);
  }

  rows<Row extends unknown[]>(text: string, parameters: readonly unknown[]): Promise<Row[]> {
    return this.read((session) => session.rows<Row>(text, parameters));
  }

  values<Value>(text: string, parameters: readonly unknown[]): Promise<Value[]> {
    return this.read((session) => session.values<Value>(text, parameters));
  }

  async read<T>(work: (session: PostgresSession) => Promise<T>): Promise<T> {
    const [session, result] = await this.open(work);
    // The answer need not wait for the end of its transaction.
    void session.end();
    return result;
  }

  /** Waits for the sessions that are open. */
  async close(): Promise<void> {
    if (!this.#pool.ending) await this.#pool.end();
  }
}
