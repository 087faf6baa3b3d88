import { setImmediate } from 'node:timers/promises';
import type { Catalog } from '../model/catalog.js';
import { deriveRole } from '../model/derive.js';
import { type Attribute, type Item, isUser, type Key, newId } from '../model/item.js';
import { type Limits, limitExceeded } from '../model/limits.js';
import { listingOf } from '../model/listing.js';
import type { Keyring } from '../model/sealing.js';
import type { Row, Writer } from '../store/repository.js';
import type { Rights } from './access/rights.js';
import type { Shape } from './drafts.js';
import { type Found, fromRemains, type Remains } from './remains.js';
import { Settler } from './settler.js';
import { directSource, type Source } from './source.js';
import { Tree } from './tree.js';

export type Change = Partial<Pick<Item, 'type' | 'name' | 'parent' | 'user' | 'position' | 'given' | 'hasAttributes'>>;

/** The terms on which a transaction runs. */
export interface Terms {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly keyring: Keyring;
  /** On the clock of `performance.now`. */
  readonly deadline: number;
}

const LONGEST_HOLD_MILLISECONDS = 10;
const REMOVED_AT_ONCE = 100;

/**
 * Every write goes through here, and is checked against the caller's rights. Once it is settled, derived values and the
 * copies that users hold are in step.
 */
export class Transaction {
  readonly catalog: Catalog;
  readonly limits: Limits;
  readonly keyring: Keyring;
  readonly source: Source;
  readonly tree: Tree;
  readonly settler: Settler = new Settler(this);
  /** Rises with each write, so that a caller can tell whether a stretch of work changed anything. */
  writes = 0;
  readonly #now = Date.now();
  readonly #remains = new Map<Key, Remains>();
  #lastBreath = performance.now();

  constructor(
    private readonly terms: Terms,
    readonly writer: Writer,
    readonly rights: Rights,
  ) {
    rights.checkWriter();
    ({ catalog: this.catalog, limits: this.limits, keyring: this.keyring } = terms);
    this.source = directSource(writer);
    this.tree = new Tree(this.catalog, this.source);
  }

  /** An item that is not stored yet, and has no derived values. */
  async newItem(parent: Pick<Item, 'key' | 'user'> | undefined, shape: Shape, fixedKey?: Key): Promise<Item> {
    const key = fixedKey ?? (await this.writer.nextKey());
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
    for (const item of items) this.rights.checkAddOrRemove(item);
    this.writes++;
    await this.writer.insert(items.map((item) => this.#rowOf(item)));
  }

  async insert(item: Item): Promise<Item> {
    const derived = await this.#derive(item);
    await this.insertSettled([derived]);
    if (isUser(derived)) this.settler.touchUser(derived.key, false);
    await this.#touchOwner(derived, true);
    return derived;
  }

  /** Stores an item without raising its version. */
  async store(item: Item): Promise<void> {
    this.writes++;
    await this.writer.update(this.#rowOf(item));
    await this.settler.touchLinkers([item]);
  }

  /** Changes an item's own fields, name or parent. That raises its version. */
  async change(before: Item, change: Change): Promise<Item> {
    const after = await this.#derive({ ...before, ...change, version: before.version + 1, updatedAt: this.#now });
    this.rights.checkChange(before, after);
    await this.store(after);
    if (isUser(after)) this.settler.touchUser(after.key, true);
    await this.#touchOwner(before, false);
    await this.#touchOwner(after, after.parent !== before.parent || after.kind === 'collection');
    if (after.user === before.user) return after;
    this.#checkHandOver(after);
    for (const owned of await this.descendants(after)) {
      this.#checkHandOver(owned);
      await this.store(await this.#derive({ ...owned, user: after.user }));
      await this.breathe();
    }
    return after;
  }

  /** Makes a role the last of its collection. */
  async reposition(role: Item): Promise<void> {
    this.rights.checkItem(role);
    await this.store({ ...role, position: await this.writer.nextKey() });
    await this.#touchOwner(role, false);
  }

  async link(collection: Item, role: Pick<Item, 'key' | 'parent'>, position?: number): Promise<void> {
    this.rights.checkUnconfined('create a link');
    if (role.parent === collection.key || (await this.writer.hasLink(collection.key, role.key))) return;
    this.writes++;
    await this.writer.link({
      collection: collection.key,
      role: role.key,
      position: position ?? (await this.writer.nextKey()),
    });
    this.settler.touchCollection(collection, true);
  }

  async unlink(collection: Item, role?: Pick<Item, 'key'>): Promise<void> {
    this.rights.checkItem(collection);
    this.writes++;
    await this.writer.unlink(collection.key, role?.key);
    this.settler.touchCollection(collection);
  }

  async remove(item: Item): Promise<void> {
    await this.#removeAll(await this.tree.known(item.parent), [item, ...(await this.descendants(item))]);
  }

  async removeOwned(owner: Item): Promise<void> {
    await this.#removeAll(owner, await this.descendants(owner));
  }

  /** All that an item owns at any depth, each after its owner. */
  async descendants(item: Pick<Item, 'key'>): Promise<Item[]> {
    const levels: Item[][] = [];
    for (let level = await this.writer.owned([item.key]); level.length > 0; ) {
      levels.push(level);
      await this.breathe();
      level = await this.writer.owned(level.map(({ key }) => key));
    }
    return levels.flat();
  }

  /** The users who have this role in a default collection, owned or linked. */
  async holdersOf(role: Item): Promise<Set<Key>> {
    const collections = await this.writer.items([role.parent ?? 0, ...(await this.source.linkers(role.key))]);
    return new Set(collections.flatMap((collection) => this.settler.holderOf(collection) ?? []));
  }

  /** The item as it is now or, if this transaction removed it, as it stood. */
  async current({ key }: Item): Promise<Found | undefined> {
    return fromRemains(this.#remains.get(key), key) ?? this.source.item(key);
  }

  /** A long transaction calls this now and then. A store that answers at once would otherwise hold up every read. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#lastBreath < LONGEST_HOLD_MILLISECONDS) return;
    this.checkTime();
    await setImmediate();
    this.#lastBreath = performance.now();
  }

  checkTime(): void {
    if (performance.now() <= this.terms.deadline) return;
    const rule = `The request ran past ${this.limits.runMilliseconds} ms, so this write was not made`;
    throw limitExceeded('runMilliseconds', rule, 'Send less at a time');
  }

  /** An item's new user can read its secrets. */
  #checkHandOver(item: Item): void {
    for (const [name, field] of item.kind === 'role' ? this.catalog.fieldsOf(item) : []) {
      if (field.kind === 'secret' && name in item.given) this.rights.checkAdmin(`move a ${name} to another owner`);
    }
  }

  /** `items` lie under `owner`, each after its own parent. */
  async #removeAll(owner: Item, items: readonly Item[]): Promise<void> {
    const attributes = new Map<Key, readonly Attribute[]>();
    const remains = {
      ownerPath: await this.tree.path(owner),
      items: new Map(items.map((item) => [item.key, item])),
      attributes,
    };
    for (let end = items.length; end > 0; end -= REMOVED_AT_ONCE) {
      const batch = items.slice(Math.max(0, end - REMOVED_AT_ONCE), end);
      for (const item of batch) {
        this.rights.checkAddOrRemove(item);
        this.#remains.set(item.key, remains);
        if (item.hasAttributes) attributes.set(item.key, await this.source.attributes(item.key));
        if (item.parent === owner.key) this.settler.touchCollection(item.kind === 'collection' ? item : owner);
      }
      await this.settler.touchLinkers(batch);
      this.writes++;
      await this.writer.remove(batch.map(({ key }) => key));
      await this.breathe();
    }
  }

  async #derive(item: Item): Promise<Item> {
    if (item.kind !== 'role') return item;
    const hasOwner = item.user !== undefined && !isUser(item);
    return deriveRole(this.catalog, item, hasOwner ? await this.tree.known(item.user) : undefined);
  }

  #rowOf(item: Item): Row {
    return { item, listing: isUser(item) ? listingOf(this.catalog, item) : undefined };
  }

  async #touchOwner(item: Item, mayHaveGrown: boolean): Promise<void> {
    if (item.user === undefined || isUser(item)) return;
    this.settler.touchCollection(item.kind === 'collection' ? item : await this.tree.known(item.parent), mayHaveGrown);
  }
}
