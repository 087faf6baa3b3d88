import type { FindArguments } from '../../directory/index.js';
import type { ItemRef } from '../../model/item/item.js';
import { normaliseName } from '../../model/item/names.js';
import type { Filter } from '../../model/query/filter.js';
import { isStorable } from '../../model/text.js';
import type { Opened } from '../opened.js';
import { badInput, isRecord } from '../options.js';
import { type PlainItem, plainIfAny, plainItem, plainItems } from './plain-items.js';

type Arguments = readonly [item: unknown, collection: unknown, match?: unknown];

interface Finds {
  find(...args: Arguments): Promise<PlainItem | undefined>;
  findAll(...args: Arguments): AsyncIterable<PlainItem>;
  findRandom(...args: Arguments): Promise<PlainItem | undefined>;
}

/** The store applies `name` and `where`. Only `test` needs each role brought here. */
interface Search extends Pick<FindArguments, 'collection' | 'name' | 'where'> {
  readonly ref: ItemRef;
  readonly test?: (role: PlainItem, collection: PlainItem) => unknown;
}

export function finds({ view, check, lifetime }: Opened): Finds {
  const { items, lists } = view;

  function searchOf([item, collection, match]: Arguments): Search {
    const ref = check.of<ItemRef>('item', 'ItemRef!', item);
    if (typeof collection !== 'string' && collection !== null)
      throw badInput("Give a collection's name as the second argument, or null to look in the item itself.");
    if (match === undefined) return { ref, collection };
    if (typeof match === 'string') return { ref, collection, name: match };
    if (typeof match === 'function') return { ref, collection, test: match as Search['test'] };
    if (isRecord(match)) return { ref, collection, where: check.of<Filter>('match', 'RoleFilter!', match) };
    throw badInput('Give a name, a filter or a function as the third argument.');
  }

  async function askStore(search: Search, random: boolean): Promise<PlainItem | undefined> {
    const item = await items.at(search.ref);
    return plainIfAny(view, item && (await lists.find(item, { ...search, random })));
  }

  async function* candidates({ ref, collection, name, where }: Search): AsyncGenerator<[PlainItem, PlainItem]> {
    const item = await items.at(ref);
    if (!item || !isStorable(name ?? '')) return;
    const filter = typeof name === 'string' ? { name: { eq: normaliseName(name) } } : where;
    for (const place of await lists.placesToLook(item, collection)) {
      const shown = await plainItem(view, place);
      for await (const page of (await lists.roles(place, { where: filter })).wholeList())
        for (const role of await plainItems(view, page)) yield [role, shown];
    }
  }

  /** `test` runs between the steps of the stream, so it may itself use the directory, or close it. */
  async function* findAll(...args: Arguments): AsyncGenerator<PlainItem> {
    const search = searchOf(args);
    const { test } = search;
    for await (const [role, collection] of lifetime.stream(candidates(search)))
      if (!test || (await test(role, collection))) yield role;
  }

  return {
    findAll,

    async find(...args) {
      const search = searchOf(args);
      if (args[2] === undefined) throw badInput('find needs a name, a filter or a function. Is a variable not set?');
      if (!search.test) return lifetime.run(() => askStore(search, false));
      for await (const role of findAll(...args)) return role;
      return undefined;
    },

    async findRandom(...args) {
      const search = searchOf(args);
      if (!search.test) return lifetime.run(() => askStore(search, true));
      // The nth match takes the place of the last pick with a chance of one in n, which gives each the same chance.
      let [picked, count]: [PlainItem | undefined, number] = [undefined, 0];
      for await (const role of findAll(...args)) if (Math.random() * ++count < 1) picked = role;
      return picked;
    },
  };
}
