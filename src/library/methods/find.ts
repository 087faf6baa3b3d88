import type { FindArguments } from '../../directory/index.js';
import { badInput } from '../../model/errors.js';
import type { ItemRef } from '../../model/item/item.js';
import type { Filter } from '../../model/query/filter.js';
import { isStorable } from '../../model/text.js';
import type { Internals, UntypedMethods } from '../internals.js';
import { isRecord } from '../options.js';
import { type PlainItem, plainIfAny, plainItem, plainItems } from './plain-items.js';

/** The store applies `name` and `where`. A `test` function makes us read every role. */
interface FindQuery extends Pick<FindArguments, 'collection' | 'name' | 'where'> {
  readonly ref: ItemRef;
  readonly test?: (role: PlainItem, collection: PlainItem) => unknown;
}

export function findMethods({ view, check, lifetime }: Internals): UntypedMethods {
  const { lists } = view;

  function queryOf([item, collection, match]: unknown[]): FindQuery {
    const ref = check.of<ItemRef>('item', 'ItemRef!', item);
    if (typeof collection !== 'string' && collection !== null)
      throw badInput("Give a collection's name as the second argument, or null to look in the item itself.");
    if (match === undefined) return { ref, collection };
    if (typeof match === 'string') return { ref, collection, name: match };
    if (typeof match === 'function') return { ref, collection, test: match as FindQuery['test'] };
    if (isRecord(match)) return { ref, collection, where: check.of<Filter>('match', 'RoleFilter!', match) };
    throw badInput('Give a name, a filter or a function as the third argument.');
  }

  async function findInStore(query: FindQuery, random: boolean): Promise<PlainItem | undefined> {
    const item = await view.lookups.at(query.ref);
    return plainIfAny(view, item && (await lists.find(item, { ...query, random })));
  }

  /** Each role that passes `name` and `where`, with the collection that it is in. */
  async function* candidates({ ref, collection, name, where }: FindQuery): AsyncGenerator<[PlainItem, PlainItem]> {
    const item = await view.lookups.at(ref);
    if (!item || !isStorable(name ?? '')) return;
    for (const place of await lists.collectionsToSearch(item, collection)) {
      const plainPlace = await plainItem(view, place);
      const roles = typeof name === 'string' ? lists.named(place, name) : await lists.roles(place, { where });
      for await (const page of roles.wholeList())
        for (const role of await plainItems(view, page)) yield [role, plainPlace];
    }
  }

  /** `test` runs between the steps of the stream, so it may itself use the directory, or close it. */
  async function* findAll(...args: unknown[]): AsyncGenerator<PlainItem> {
    const query = queryOf(args);
    const { test } = query;
    for await (const [role, collection] of lifetime.stream(candidates(query)))
      if (!test || (await test(role, collection))) yield role;
  }

  return {
    findAll,

    async find(...args) {
      const query = queryOf(args);
      if (args[2] === undefined) throw badInput('find needs a name, a filter or a function. Is a variable not set?');
      if (!query.test) return lifetime.run(() => findInStore(query, false));
      for await (const role of findAll(...args)) return role;
      return undefined;
    },

    async findRandom(...args) {
      const query = queryOf(args);
      if (!query.test) return lifetime.run(() => findInStore(query, true));
      // Reservoir sampling: the nth match replaces the pick with a chance of one in n.
      let [picked, count]: [PlainItem | undefined, number] = [undefined, 0];
      for await (const role of findAll(...args)) if (Math.random() * ++count < 1) picked = role;
      return picked;
    },
  };
}
