import type { Lineage } from '../../model/item/change.js';
import { type Item, type Key, ROOT_KEY, USERS_KEY } from '../../model/item/item.js';
import { user } from '../../model/roles/user.js';
import type { Loader } from '../read/loader.js';

type TreeNode = Pick<Item, 'key' | 'parent' | 'name'>;

const BUILT_IN: ReadonlyMap<Key, Lineage> = new Map([
  [ROOT_KEY, { keys: [], path: [] }],
  [USERS_KEY, { keys: [USERS_KEY], path: [user.collection.name] }],
]);
const MAX_CACHED = 2000;

/** Caches each item's ancestor keys and path for one transaction. Bulk writes mostly share a parent. */
export class Ancestry {
  readonly #cache = new Map<Key, Lineage>();

  constructor(private readonly loader: Loader) {}

  /** The item itself need not be stored. */
  async of(item: TreeNode): Promise<Lineage> {
    return (await this.ofAll([item]))[0] as Lineage;
  }

  /** This needs the fewest reads if each item comes after its parent. */
  async ofAll(items: readonly TreeNode[]): Promise<Lineage[]> {
    if (this.#cache.size > MAX_CACHED) this.forget();
    const lineages: Lineage[] = [];
    for (const { key, parent = ROOT_KEY, name } of items) {
      const above = BUILT_IN.get(parent) ?? this.#cache.get(parent) ?? (await this.#read(parent));
      const lineage = key === ROOT_KEY ? above : { keys: [...above.keys, key], path: [...above.path, name] };
      this.#cache.set(key, lineage);
      lineages.push(lineage);
    }
    return lineages;
  }

  /** Call this after a rename or a move, which makes cached paths stale. */
  forget(): void {
    this.#cache.clear();
  }

  async #read(key: Key): Promise<Lineage> {
    const items = (await this.loader.lineage(key)).slice(0, -1).reverse();
    const lineage = { keys: items.map((item) => item.key), path: items.map(({ name }) => name) };
    this.#cache.set(key, lineage);
    return lineage;
  }
}
