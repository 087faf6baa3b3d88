import type { Lineage } from '../../model/item/change.js';
import { type Item, type Key, ROOT_KEY, USERS_KEY } from '../../model/item/item.js';
import { user } from '../../model/roles/user.js';
import type { Loader } from '../read/loader.js';

type Placed = Pick<Item, 'key' | 'parent' | 'name'>;

const FIXED: ReadonlyMap<Key, Lineage> = new Map([
  [ROOT_KEY, { keys: [], path: [] }],
  [USERS_KEY, { keys: [USERS_KEY], path: [user.collection.name] }],
]);
const MOST_KEPT = 2000;

/** Where items stand, within one transaction. It remembers the latest, since writes come in runs at one place. */
export class Ancestry {
  readonly #known = new Map<Key, Lineage>();

  constructor(private readonly loader: Loader) {}

  /** The item itself need not be stored. */
  async of(item: Placed): Promise<Lineage> {
    return (await this.ofAll([item]))[0] as Lineage;
  }

  /** It reads least if each item comes after its parent. */
  async ofAll(items: readonly Placed[]): Promise<Lineage[]> {
    if (this.#known.size > MOST_KEPT) this.forget();
    const lines: Lineage[] = [];
    for (const { key, parent = ROOT_KEY, name } of items) {
      const above = FIXED.get(parent) ?? this.#known.get(parent) ?? (await this.#read(parent));
      const line = key === ROOT_KEY ? above : { keys: [...above.keys, key], path: [...above.path, name] };
      this.#known.set(key, line);
      lines.push(line);
    }
    return lines;
  }

  /** For after a rename or a move. */
  forget(): void {
    this.#known.clear();
  }

  async #read(key: Key): Promise<Lineage> {
    const items = (await this.loader.lineage(key)).slice(0, -1).reverse();
    const line = { keys: items.map((item) => item.key), path: items.map(({ name }) => name) };
    this.#known.set(key, line);
    return line;
  }
}
