import { setImmediate } from 'node:timers/promises';
import type { Catalog } from '../model/catalog.js';
import { deriveRole, deriveUser } from '../model/derive.js';
import { type Item, type Key, newId, type Values } from '../model/item.js';
import { limits } from '../model/limits.js';
import { listingOf } from '../model/listing.js';
import type { Row, Writer } from '../store/repository.js';
import { checkHeldCount, type Shape } from './drafts.js';
import { type Found, fromRemains, type Remains } from './remains.js';
import { directSource, type Source } from './source.js';
import { Tree } from './tree.js';

export type Change = Partial<Pick<Item, 'type' | 'name' | 'parent' | 'user' | 'position' | 'given' | 'hasAttributes'>>;

const LONGEST_HOLD_MILLISECONDS = 10;

export function isUser(item: Pick<Item, 'kind' | 'type'>): boolean {
  return item.kind === 'role' && item.type === 'user';
}

/** Fields are always written in the order of their definition, so equal values have equal JSON. */
export function isSame(left: unknown, right: unknown): boolean {
  return JSON.stringify(left) === JSON.stringify(right);
}

/** Every write goes through here, which keeps derived values, and the copies that users hold, in step with it. */
export class Transaction {
  readonly source: Source;
  readonly tree: Tree;
  /** Rises with each write, so that a caller can tell whether a stretch of work changed anything. */
  writes = 0;
  readonly #now = Date.now();
  /** Users to derive again, and whether their own fields changed. */
  readonly #stale = new Map<Key, boolean>();
  readonly #remains: Remains[] = [];
  #lastBreath = performance.now();

  constructor(
    readonly catalog: Catalog,
    readonly writer: Writer,
  ) {
    this.source = directSource(writer);
    this.tree = new Tree(catalog, this.source);
  }

  /** An item that is not stored yet, and has no derived values. */
  async newItem(parent: Pick<Item, 'key' | 'user'> | undefined, shape: Shape): Promise<Item> {
    const key = await this.writer.nextKey();
    const { kind, type, name, given, hasAttributes } = shape;
    const user = isUser(shape) ? key : parent?.user;
    const now = this.#now;
    return {
      key,
      id: newId(key),
      kind,
      type,
      name,
      parent: parent?.key,
      user,
      position: key,
      version: 1,
      createdAt: now,
      updatedAt: now,
      given,
      derived: {},
      hasAttributes,
    };
  }

  /** Stores new items as they are. For those that are derived already, and whose user's copies include them. */
  async insertSettled(items: readonly Item[]): Promise<void> {
    this.writes++;
    await this.writer.insert(items.map((item) => this.#rowOf(item)));
  }

  async insert(item: Item): Promise<Item> {
    const derived = await this.#derive(item);
    await this.insertSettled([derived]);
    if (isUser(derived)) this.#stale.set(derived.key, false);
    await this.#touchOwner(derived);
    return derived;
  }

  /** Changes an item's own fields, name or parent. That raises its version. */
  async change(before: Item, change: Change): Promise<Item> {
    const after = await this.#derive({ ...before, ...change, version: before.version + 1, updatedAt: this.#now });
    await this.#update(after);
    if (isUser(after)) this.#stale.set(after.key, true);
    await this.#touchOwner(before);
    await this.#touchOwner(after);
    if (after.user === before.user) return after;
    for (const owned of await this.descendants(after)) {
      const moved = await this.#derive({ ...owned, user: after.user });
      await this.#update(moved);
    }
    return after;
  }

  /** Makes a role the last of its collection. */
  async reposition(role: Item): Promise<void> {
    await this.#update({ ...role, position: await this.writer.nextKey() });
    await this.#touchOwner(role);
  }

  async link(collection: Item, role: Pick<Item, 'key' | 'parent'>, position?: number): Promise<void> {
    if (role.parent === collection.key || (await this.writer.hasLink(collection.key, role.key))) return;
    const link = { collection: collection.key, role: role.key, position: position ?? (await this.writer.nextKey()) };
    await this.writer.link(link);
    this.writes++;
    this.#touchHolder(collection);
  }

  async unlink(collection: Item, role?: Pick<Item, 'key'>): Promise<void> {
    this.writes++;
    await this.writer.unlink(collection.key, role?.key);
    this.#touchHolder(collection);
  }

  async remove(item: Item): Promise<void> {
    const items = [item, ...(await this.descendants(item))];
    const described = items.filter(({ hasAttributes }) => hasAttributes).map(({ key }) => key);
    const attributes = await this.writer.attributes(described);
    this.#remains.push({
      top: item.key,
      topPath: await this.tree.path(item),
      items: new Map(items.map((each) => [each.key, each])),
      attributes: new Map(described.map((key, index) => [key, attributes[index] ?? []])),
    });
    await this.#touchOwner(item);
    await this.#touchLinkers(items);
    this.writes++;
    await this.writer.remove(items.map(({ key }) => key));
  }

  async removeOwned(item: Item): Promise<void> {
    for (const owned of await this.writer.owned([item.key])) await this.remove(owned);
  }

  /** All that an item owns at any depth, each after its owner. */
  async descendants(item: Pick<Item, 'key'>): Promise<Item[]> {
    const levels: Item[][] = [];
    for (let level = await this.writer.owned([item.key]); level.length > 0; ) {
      levels.push(level);
      level = await this.writer.owned(level.map(({ key }) => key));
    }
    return levels.flat();
  }

  /** The users who have this role in a default collection, owned or linked. */
  async holdersOf(role: Item): Promise<Set<Key>> {
    const collections = await this.writer.items([role.parent ?? 0, ...(await this.source.linkers(role.key))]);
    return new Set(collections.flatMap((collection) => this.#holderOf(collection) ?? []));
  }

  /** The item as it is now or, if this transaction removed it, as it stood. */
  async current({ key }: Item): Promise<Found | undefined> {
    return (
      (await this.source.item(key)) ??
      fromRemains(
        this.#remains.find(({ items }) => items.has(key)),
        key,
      )
    );
  }

  /** A long transaction calls this now and then. A store that answers at once would otherwise hold up every read. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#lastBreath < LONGEST_HOLD_MILLISECONDS) return;
    await setImmediate();
    this.#lastBreath = performance.now();
  }

  /** Brings every user that the writes so far have touched up to date. */
  async settle(): Promise<void> {
    // Settling one user can touch others, who join the end of the map.
    for (const [key, ownFieldsChanged] of this.#stale) {
      this.#stale.delete(key);
      const user = await this.source.item(key);
      if (user) await this.#settleUser(user, ownFieldsChanged);
    }
  }

  async #settleUser(before: Item, ownFieldsChanged: boolean): Promise<void> {
    const members = await this.#defaultMembers(before);
    const user = deriveUser(this.catalog, before, members);
    for (const [name, roles] of Object.entries(user.held ?? {})) {
      for (const [index, role] of roles.entries()) await this.#updateDerived(members[name]?.[index]?.derived, role);
    }
    if (!isSame(before, user)) await this.#update(user);

    const targetsChanged = this.catalog.targets.some(
      ({ collection: { name } }) => !isSame(before.held?.[name], user.held?.[name]),
    );
    if (!ownFieldsChanged && !targetsChanged) return;
    for (const owned of await this.descendants(user)) {
      if (owned.kind === 'role') await this.#updateDerived(owned.derived, deriveRole(this.catalog, owned, user));
    }
  }

  async #defaultMembers(user: Item): Promise<Record<string, readonly Item[]>> {
    const names = this.catalog.held.map(({ collection }) => ({ parent: user.key, name: collection.name }));
    const collections = (await this.writer.children(names)).filter((collection) => collection !== undefined);
    const query = { scope: 'members', order: 'ADDED', limit: limits.rolesInDefaultCollection + 1 } as const;
    const lists =
      collections.length > 0
        ? await this.writer.list(
            query,
            collections.map(({ key }) => [key]),
          )
        : [];
    return Object.fromEntries(
      collections.map((collection, index) => {
        const roles = (lists[index] ?? []).map(({ item }) => item);
        checkHeldCount(roles.length, user.name, this.catalog.of(collection));
        return [collection.name, roles];
      }),
    );
  }

  async #derive(item: Item): Promise<Item> {
    if (item.kind !== 'role') return item;
    return deriveRole(
      this.catalog,
      item,
      item.user === undefined || isUser(item) ? undefined : await this.tree.known(item.user),
    );
  }

  async #updateDerived(before: Values | undefined, role: Item): Promise<void> {
    if (!isSame(before, role.derived)) await this.#update(role);
  }

  async #update(item: Item): Promise<void> {
    this.writes++;
    await this.writer.update(this.#rowOf(item));
    await this.#touchLinkers([item]);
  }

  #rowOf(item: Item): Row {
    return { item, listing: isUser(item) ? listingOf(this.catalog, item) : undefined };
  }

  async #touchOwner(item: Item): Promise<void> {
    if (item.user === undefined || isUser(item)) return;
    this.#touchHolder(item.kind === 'collection' ? item : await this.tree.known(item.parent));
  }

  async #touchLinkers(items: readonly Item[]): Promise<void> {
    const roles = items.filter((item) => item.kind === 'role' && !isUser(item)).map(({ key }) => key);
    const linkers = roles.length > 0 ? [...new Set((await this.writer.linkers(roles)).flat())] : [];
    if (linkers.length > 0) for (const collection of await this.writer.items(linkers)) this.#touchHolder(collection);
  }

  #touchHolder(collection: Item | undefined): void {
    const user = this.#holderOf(collection);
    if (user !== undefined && !this.#stale.has(user)) this.#stale.set(user, false);
  }

  /** The user whose default collection this is, if it is one. */
  #holderOf(collection: Item | undefined): Key | undefined {
    return collection && collection.parent === collection.user && this.catalog.heldIn(collection.name)
      ? collection.user
      : undefined;
  }
}
