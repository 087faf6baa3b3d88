import type { Catalog } from '../model/catalog.js';
import { RolebookError } from '../model/errors.js';
import { type Attribute, type Item, type ItemRef, type Key, ROOT_KEY, targetOf, USERS_KEY } from '../model/item.js';
import { limits } from '../model/limits.js';
import { type Found, fromRemains, pathInRemains } from './remains.js';
import type { Source } from './source.js';
import { Tree } from './tree.js';

/** Reads that give one item, or one thing about an item. What does not exist is undefined. */
export class Items {
  readonly #tree: Tree;

  constructor(
    catalog: Catalog,
    private readonly source: Source,
  ) {
    this.#tree = new Tree(catalog, source);
  }

  root(): Promise<Item> {
    return this.#tree.known(ROOT_KEY);
  }

  at(ref: ItemRef): Promise<Item | undefined> {
    return this.#tree.resolve(ref);
  }

  withIds(ids: readonly string[]): Promise<(Item | undefined)[]> {
    if (ids.length > limits.pageSize) {
      throw new RolebookError('LIMIT_EXCEEDED', `Ask for at most ${limits.pageSize} ids at once, not ${ids.length}.`);
    }
    return Promise.all(ids.map((id) => this.#tree.withId(id)));
  }

  async user(name: string): Promise<Item | undefined> {
    const item = await this.#tree.owned(USERS_KEY, name);
    return item?.kind === 'role' ? item : undefined;
  }

  /** Without an `owner`, a collection of the directory. */
  collection(name: string, owner?: Item): Promise<Item | undefined> {
    return this.#tree.collection(owner?.key ?? ROOT_KEY, name);
  }

  async pathOf(item: Found): Promise<string[]> {
    return item.remains ? pathInRemains(item.remains, item) : this.#tree.path(item);
  }

  async parentOf(item: Found): Promise<Found | undefined> {
    return item.remains ? fromRemains(item.remains, item.parent ?? 0) : this.#related(item, item.parent);
  }

  async userOf(item: Found): Promise<Found | undefined> {
    return item.user === item.key ? item : this.#related(item, item.user);
  }

  /** The role that a reference field found. */
  targetOf(role: Found, field: string): Promise<Found | undefined> {
    return this.#related(role, targetOf(role, field));
  }

  async attributesOf(role: Found): Promise<readonly Attribute[]> {
    if (!role.hasAttributes) return [];
    return role.remains?.attributes.get(role.key) ?? this.source.attributes(role.key);
  }

  async #related({ remains }: Found, key: Key | undefined): Promise<Found | undefined> {
    return key === undefined ? undefined : (fromRemains(remains, key) ?? this.source.item(key));
  }
}
