import type { Item, Key } from '../../../model/item/item.js';

const HEAVIEST_GENERATION = 4_000_000;

/** Roughly the bytes that an item takes. Derived values repeat given ones at most a few times. */
export function weightOf({ given, held }: Item): number {
  let weight = 300;
  for (const field in given) weight += 2 * String(given[field]).length;
  for (const name in held) for (const role of held[name] ?? []) weight += weightOf(role);
  return weight;
}

/** The items that one transaction has lately read or written. Nothing else can change what it sees of them. */
export class KnownItems {
  #recent = new Map<Key, Item>();
  #older = new Map<Key, Item>();
  #weight = 0;

  get(key: Key): Item | undefined {
    const older = this.#recent.has(key) ? undefined : this.#older.get(key);
    if (older) this.set(older);
    return older ?? this.#recent.get(key);
  }

  set(item: Item, weight = weightOf(item)): void {
    if (this.#weight > HEAVIEST_GENERATION) [this.#older, this.#recent, this.#weight] = [this.#recent, new Map(), 0];
    this.#recent.set(item.key, item);
    this.#weight += weight;
  }

  delete(key: Key): void {
    this.#recent.delete(key);
    this.#older.delete(key);
  }
}
