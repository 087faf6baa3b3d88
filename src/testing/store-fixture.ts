import { randomBytes } from 'node:crypto';
import type { MaybePromise } from '../model/maybe-promise.js';
import type { FieldIndex, Repository } from '../store/repository.js';

export type ChecksByName = Readonly<Record<string, (store: StoreFixture) => Promise<void>>>;

/** Gives one check a new store of its own, and tracks the repositories that it opens on that store. */
export class StoreFixture {
  readonly #name = `check_${randomBytes(8).toString('hex')}`;
  readonly #open = new Set<Repository>();

  constructor(
    private readonly opener: (name: string) => MaybePromise<Repository>,
    readonly isDurable: boolean,
    private readonly isShared: boolean,
  ) {}

  async open(indexes: readonly FieldIndex[] = []): Promise<Repository> {
    const repository = await this.opener(this.#name);
    this.#open.add(repository);
    await repository.start(indexes);
    return repository;
  }

  /** Opens the store as two processes would. For a store that cannot be shared, the same repository twice. */
  async openTwice(): Promise<[Repository, Repository]> {
    const first = await this.open();
    return [first, this.isShared ? await this.open() : first];
  }

  /** Closes and opens the store, as a restart would. For a store that is not durable, the same repository. */
  async reopen(repository: Repository, indexes?: readonly FieldIndex[]): Promise<Repository> {
    if (!this.isDurable) return repository;
    await this.closeAll();
    return this.open(indexes);
  }

  async closeAll(): Promise<void> {
    const repositories = [...this.#open];
    this.#open.clear();
    await Promise.all(repositories.map((repository) => repository.close()));
  }
}
