import type { PersonRecord } from '../../formats/record.js';
import { type Item, USERS_KEY } from '../../model/item/item.js';
import { numberedName } from '../../model/item/names.js';
import type { Draft } from '../write/drafts.js';
import { insertUsers } from '../write/operations/insert-users.js';
import type { Transaction } from '../write/transaction.js';

/** A person's record that has passed its checks, and is not known to be unchanged. */
export interface Arrival {
  readonly record: PersonRecord;
  readonly draft: Draft;
  readonly fingerprint: string;
}

const MOST_NAMES_KEPT = 200_000;

/** New people wait here, each with a free name, to be created together. */
export class Newcomers {
  /** By the name that each will have. */
  readonly #waiting = new Map<string, Arrival>();
  readonly #keys = new Set<unknown>();
  /** The next suffix for each name, so that a namesake need not ask the store about the names before it. */
  readonly #suffixes = new Map<string, number>();

  constructor(private readonly transaction: Transaction) {}

  hasKey(key: unknown): boolean {
    return key !== undefined && this.#keys.has(key);
  }

  async add(arrival: Arrival): Promise<void> {
    const { name, given } = arrival.draft;
    let count = this.#suffixes.get(name) ?? 1;
    while (await this.#isTaken(numberedName(name, count))) count++;
    if (count > 1 || this.#suffixes.size < MOST_NAMES_KEPT) this.#suffixes.set(name, count + 1);
    this.#waiting.set(numberedName(name, count), arrival);
    this.#keys.add(given.externalId);
  }

  async create(): Promise<[Arrival, Item][]> {
    if (this.#waiting.size === 0) return [];
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    this.#keys.clear();
    const drafts = waiting.map(([name, { draft }]) => (name === draft.name ? draft : { ...draft, name }));
    const people = await insertUsers(this.transaction, drafts);
    return waiting.map(([, arrival], index) => [arrival, people[index] as Item]);
  }

  async #isTaken(name: string): Promise<boolean> {
    if (this.#waiting.has(name)) return true;
    return (await this.transaction.writer.children([{ parent: USERS_KEY, name }]))[0] !== undefined;
  }
}
