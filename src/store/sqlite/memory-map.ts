import type Database from 'better-sqlite3';

const MAPPED_BYTES = 2 ** 31 - 2 ** 16;
const QUIET_MILLISECONDS = 1000;

/**
 * Maps the file into memory while nobody writes to it. A mapped page is read without a system call, but SQLite unmaps
 * the whole file after each commit of another connection, and mapping a page again costs far more than reading it.
 */
export class MemoryMap {
  #readVersion: Database.Statement | undefined;
  #version: unknown;
  #changedAt = -Infinity;
  #isMapped = false;

  constructor(private readonly database: Database.Database) {}

  /** Turns the mapping on or off. Called as a read transaction begins. */
  adjust(): void {
    this.#readVersion ??= this.database.prepare('pragma data_version').pluck();
    const [version, now] = [this.#readVersion.get(), performance.now()];
    if (version !== (this.#version ?? version)) this.#changedAt = now;
    this.#version = version;
    const isQuiet = now - this.#changedAt > QUIET_MILLISECONDS;
    if (isQuiet !== this.#isMapped) this.database.pragma(`mmap_size = ${isQuiet ? MAPPED_BYTES : 0}`);
    this.#isMapped = isQuiet;
  }
}
