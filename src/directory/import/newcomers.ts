import { type Item, USERS_KEY } from '../../model/item/item.js';
import { numberedName } from '../../model/item/names.js';
import type { Draft } from '../write/drafts.js';
import { insertUsers } from '../write/operations/insert-users.js';
import type { Transaction } from '../write/transaction.js';
import { suppliedRole } from './merge-roles.js';
import type { SuppliedRole } from './provenance.js';

export interface Created<Arrival> {
  readonly arrival: Arrival;
  readonly person: Item;
  readonly roles: readonly SuppliedRole[];
}

const MOST_NAMES_KEPT = 200_000;

/** New people wait here, each with a free name, to be created together. */
export class Newcomers<Arrival extends { readonly draft: Draft }> {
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

  async create(): Promise<Created<Arrival>[]> {
    if (this.#waiting.size === 0) return [];
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    this.#keys.clear();
    const people = await insertUsers(
      this.transaction,
      waiting.map(([name, { draft }]) => (name === draft.name ? draft : { ...draft, name })),
    );
    return waiting.map(([, arrival], index) => {
      const person = people[index] as Item;
      const roles = arrival.draft.held.flatMap((draft) => {
        const role = person.held?.[draft.roleType.collection.name]?.find(({ name }) => name === draft.name);
        return role ? suppliedRole(role.key, draft) : [];
      });
      return { arrival, person, roles };
    });
  }

  async #isTaken(name: string): Promise<boolean> {
    return (
      this.#waiting.has(name) ||
      (await this.transaction.writer.children([{ parent: USERS_KEY, name }]))[0] !== undefined
    );
  }
}
