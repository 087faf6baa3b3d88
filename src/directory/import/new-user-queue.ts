import type { PersonRecord } from '../../formats/record.js';
import { type Item, USERS_KEY } from '../../model/item/item.js';
import { numberedName } from '../../model/item/names.js';
import type { Draft } from '../write/drafts.js';
import { insertUsers } from '../write/operations/insert-users.js';
import type { Transaction } from '../write/transaction.js';
import { withoutRepeatedName } from './names.js';

/** A person's record that has passed its checks, and is not known to be unchanged. */
export interface DraftedPerson {
  readonly record: PersonRecord;
  readonly draft: Draft;
  readonly fingerprint: string;
}

const MAX_CACHED_NAMES = 200_000;

/** Reserves a free name for each new person, and creates them in batches, which is much quicker than one by one. */
export class NewUserQueue {
  /** By the name that each will have. */
  readonly #waiting = new Map<string, DraftedPerson>();
  /** The next suffix for each name, so that a namesake need not ask the store about the names before it. */
  readonly #suffixes = new Map<string, number>();

  constructor(private readonly transaction: Transaction) {}

  async add(drafted: DraftedPerson): Promise<void> {
    const { name } = drafted.draft;
    let count = this.#suffixes.get(name) ?? 1;
    while (await this.#isTaken(numberedName(name, count))) count++;
    if (count > 1 || this.#suffixes.size < MAX_CACHED_NAMES) this.#suffixes.set(name, count + 1);
    this.#waiting.set(numberedName(name, count), drafted);
  }

  async create(): Promise<[DraftedPerson, Item][]> {
    if (this.#waiting.size === 0) return [];
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    const drafts = waiting.map(([name, { draft }]) => ({ ...draft, name, given: withoutRepeatedName(draft.given) }));
    const people = await insertUsers(this.transaction, drafts);
    return waiting.map(([, drafted], index) => [drafted, people[index] as Item]);
  }

  async #isTaken(name: string): Promise<boolean> {
    if (this.#waiting.has(name)) return true;
    return (await this.transaction.writer.children([{ parent: USERS_KEY, name }]))[0] !== undefined;
  }
}
