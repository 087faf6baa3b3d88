import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Tinypool } from 'tinypool';
import type { Attribute, Item, Key } from '../../model/item.js';
import type {
  Anchor,
  Answer,
  ChildName,
  Entry,
  FieldIndex,
  Logged,
  LogQuery,
  Provenance,
  Query,
  Repository,
  Selection,
  Setting,
  Snapshot,
  StoreOptions,
  WriteOptions,
  Writer,
} from '../repository.js';
import { readTookTooLong, storeBusy, type Timing, timingOf } from '../timing.js';
import { WriteQueue } from '../write-queue.js';
import { builtModule } from './built-module.js';
import { BulkWriter } from './bulk/bulk-writer.js';
import { ThreadConnection } from './bulk/thread-connection.js';
import { Connection, type Transactions } from './connection.js';
import { SqliteReader } from './reader.js';
import { runScan, type Scan, type ScanResult, type ScanTask } from './scan.js';
import { cannotOpen, claimFile } from './store-file.js';
import { type IndexedField, indexedFields } from './terms.js';
import { needsUpgrade, upgrade } from './upgrade.js';
import { SqliteWriter } from './writer.js';

const SCAN_THREADS = 4;
const LONGEST_PAUSE_MILLISECONDS = 50;

/** A store in one SQLite file, which several processes may share. */
export class SqliteRepository implements Repository {
  readonly #path: string;
  readonly #timing: Timing;
  readonly #queue: WriteQueue;
  /** Reads have a connection of their own, so that they never see a write that is still under way. */
  readonly #reading: Connection;
  readonly #writing: Connection;
  readonly #scans = new Set<Promise<unknown>>();
  #fields: readonly IndexedField[] = [];
  #reader: SqliteReader;
  #pool: Promise<Tinypool> | undefined;

  constructor(path: string, options: StoreOptions = {}) {
    // Made absolute, so that SQLite reads no name, such as ":memory:", as anything but a file.
    this.#path = resolve(path);
    this.#timing = timingOf(options);
    this.#queue = new WriteQueue(this.#timing);
    try {
      claimFile(this.#path);
      this.#writing = new Connection(this.#path, 'write');
      this.#reading = new Connection(this.#path, 'read');
    } catch (error) {
      throw cannotOpen(this.#path, error);
    }
    this.#reader = new SqliteReader(this.#reading, []);
  }

  async start(fields: readonly FieldIndex[]): Promise<void> {
    const connection = this.#writing;
    try {
      await this.#queue.run(async (deadline) => {
        await this.#whenFree(deadline, () => connection.tryWithoutWaiting('pragma journal_mode = wal'));
        // Asking first lets a server start while an import holds the write lock.
        if (!needsUpgrade(connection, fields)) return;
        await this.#whenFree(deadline, () => connection.tryToBegin());
        upgrade(connection, fields);
        connection.commit();
      });
    } catch (error) {
      connection.rollBack();
      throw cannotOpen(this.#path, error);
    }
    this.#fields = indexedFields(this.#reading);
    this.#reader = new SqliteReader(this.#reading, this.#fields);
  }

  items(keys: readonly Key[]): (Item | undefined)[] {
    return this.#reader.items(keys);
  }

  lineages(keys: readonly Key[]): Item[][] {
    return this.#reading.snapshot(Infinity, () => this.#reader.lineages(keys));
  }

  children(names: readonly ChildName[]): (Item | undefined)[] {
    return this.#reader.children(names);
  }

  attributes(roles: readonly Key[]): (readonly Attribute[])[] {
    return this.#reader.attributes(roles);
  }

  linkers(roles: readonly Key[]): Key[][] {
    return this.#reader.linkers(roles);
  }

  provenance(items: readonly Key[]): (Provenance | undefined)[] {
    return this.#reader.provenance(items);
  }

  list(query: Query, anchors: readonly Anchor[]): Answer<Entry[][]> {
    return this.#scan({ wants: 'list', of: query, anchors }) as Answer<Entry[][]>;
  }

  count(selection: Selection, anchors: readonly Anchor[]): Answer<number[]> {
    return this.#scan({ wants: 'count', of: selection, anchors }) as Answer<number[]>;
  }

  settings(names: readonly string[]): (string | undefined)[] {
    return this.#reader.settings(names);
  }

  settingsUnder(prefix: string): Setting[] {
    return this.#reader.settingsUnder(prefix);
  }

  log(query: LogQuery): Logged[] {
    return this.#reader.log(query);
  }

  logAttachments(positions: readonly number[]): (string | undefined)[] {
    return this.#reader.logAttachments(positions);
  }

  write<T>(work: (writer: Writer) => Promise<T>, { bulk, erasing }: WriteOptions = {}): Promise<T> {
    return this.#queue.run(async (deadline) => {
      const thread = bulk ? await ThreadConnection.open(this.#path) : undefined;
      const connection: Transactions = thread ?? this.#writing;
      try {
        await this.#whenFree(deadline, () => connection.tryToBegin());
        const writer = thread ? new BulkWriter(thread) : new SqliteWriter(connection);
        const result = await work(writer);
        writer.flush();
        await connection.commit();
        // The write-ahead log still holds the pages as they were. A reader in another process can keep it from emptying.
        if (erasing) this.#writing.tryWithoutWaiting('pragma wal_checkpoint(truncate)');
        return result;
      } finally {
        this.#writing.rollBack();
        await thread?.end();
      }
    });
  }

  snapshot(): Snapshot {
    const connection = new Connection(this.#path, 'read');
    // A transaction takes its view of the file at its first read.
    connection.database.exec('begin; select 1 from counters');
    return { reader: new SqliteReader(connection, this.#fields), release: () => void connection.database.close() };
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#queue.drain(), ...this.#scans]);
    await (await this.#pool)?.destroy();
    this.#reading.database.close();
    this.#writing.database.close();
  }

  /** Most reads are quick, and run here. One that outlasts its slice starts again in a thread. */
  #scan(scan: Scan): Answer<ScanResult> {
    const deadline = Date.now() + this.#timing.readMilliseconds;
    const slice = Math.min(this.#timing.sliceMilliseconds, this.#timing.readMilliseconds);
    const result = runScan(this.#reading, this.#reader, scan, slice);
    if (result) return result;
    const running = this.#scanInThread({ path: this.#path, fields: this.#fields, scan, deadline });
    this.#scans.add(running);
    return running.finally(() => this.#scans.delete(running));
  }

  async #scanInThread(task: ScanTask): Promise<ScanResult> {
    this.#pool ??= import('tinypool').then(
      ({ Tinypool }) =>
        new Tinypool({
          filename: builtModule('scan').href,
          minThreads: 1,
          maxThreads: SCAN_THREADS,
          idleTimeout: 60_000,
        }),
    );
    const result: ScanResult | undefined = await (await this.#pool).run(task);
    if (!result) throw readTookTooLong(this.#timing);
    return result;
  }

  /** Tries until no other process holds the lock. */
  async #whenFree(deadline: number, attempt: () => boolean): Promise<void> {
    for (let pause = 1; !attempt(); pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
      if (performance.now() >= deadline) throw storeBusy(this.#timing);
      await setTimeout(pause);
    }
  }
}
