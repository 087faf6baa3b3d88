import { type Item, type ItemRef, USERS_KEY } from '../../model/item/item.js';
import { normaliseName } from '../../model/item/names.js';
import { andThen, type MaybePromise } from '../../model/maybe-promise.js';
import { MERGED_ID, MERGED_NAME, valuesFrom } from '../../model/person/merged-keys.js';
import { hasKey } from '../../model/person/source-keys.js';
import { user } from '../../model/roles/user.js';
import { isStorable } from '../../model/text.js';
import type { ItemReads } from './items.js';
import type { Loader } from './loader.js';
import type { Tree } from './tree.js';

/**
 * The reads of `ItemReads` by id and name, where those of a merged user lead to the user who was kept. Never write to
 * what these find: whoever deletes the duplicate does not mean to delete the person.
 */
export class Lookups {
  constructor(
    private readonly items: ItemReads,
    private readonly tree: Tree,
  ) {}

  async at(ref: ItemRef): Promise<Item | undefined> {
    const item = await this.items.at(ref);
    if (item) return item;
    if (typeof ref.id === 'string') return (await keptUsers(this.tree.loader, MERGED_ID, [ref.id]))[0];
    const [collection, name, ...rest] = ref.path ?? [];
    if (name === undefined || (await this.items.collection(collection ?? ''))?.key !== USERS_KEY) return undefined;
    const kept = await this.user(name);
    return kept && this.items.at({ path: [user.collection.name, kept.name, ...rest] });
  }

  withIds(ids: readonly string[]): MaybePromise<(Item | undefined)[]> {
    return andThen(this.items.withIds(ids), (found) => this.#fill(found, MERGED_ID, ids));
  }

  user(name: string): MaybePromise<Item | undefined> {
    return andThen(this.users([name]), ([found]) => found);
  }

  users(names: readonly string[]): MaybePromise<(Item | undefined)[]> {
    return andThen(this.items.users(names), (found) =>
      found.includes(undefined) ? this.#fill(found, MERGED_NAME, names.map(normaliseName)) : found,
    );
  }

  #fill(found: (Item | undefined)[], source: string, values: readonly string[]): MaybePromise<(Item | undefined)[]> {
    if (!found.includes(undefined)) return found;
    const missing = values.filter((_, index) => !found[index]);
    return keptUsers(this.tree.loader, source, missing).then((kept) => found.map((item) => item ?? kept.shift()));
  }
}

/** For each merged id or name, the user into whom it was merged. */
export async function keptUsers(
  loader: Loader,
  source: string,
  values: readonly string[],
): Promise<(Item | undefined)[]> {
  const where = hasKey(values.filter(isStorable).map((value) => ({ source, value })));
  const entries = await loader.list({ scope: 'type', type: user.type, where, order: 'ADDED' }, []);
  const kept = new Map(entries.flatMap(({ item }) => valuesFrom(item, source).map((value) => [value, item] as const)));
  return values.map((value) => kept.get(value));
}
