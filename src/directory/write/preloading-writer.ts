import type { Attribute, Item, Key, Link } from '../../model/item/item.js';
import type { Anchor, Entry, Provenance, Query, Writer } from '../../store/repository.js';

/** A writer that can read many users whole, in a few calls, before they are changed one by one. */
export interface PreloadingWriter extends Writer {
  /** Until the next call, reads about these users and what they own do not reach the store. */
  preload(users: readonly Key[]): Promise<void>;
}

interface Preloaded {
  item: Item;
  readonly owned: Set<Key>;
  /** From and to the item. */
  links: Link[];
  /** Read when first asked for, since they may hold a photo. */
  attributes?: readonly Attribute[];
  provenance?: Provenance;
}

/** Every write goes on to `writer` at once. On PostgreSQL, the reads between them would each cost a round trip. */
export function withPreloading(writer: Writer): PreloadingWriter {
  const cache = new Map<Key, Preloaded>();
  const add = (item: Item): void => {
    cache.set(item.key, { item, owned: new Set(), links: [] });
    cache.get(item.parent ?? 0)?.owned.add(item.key);
  };
  const addLink = (link: Link): void => {
    for (const end of [link.collection, link.role]) cache.get(end)?.links.push(link);
  };
  const dropLinks = (isGone: (link: Link) => boolean): void => {
    for (const entry of cache.values())
      if (entry.links.some(isGone)) entry.links = entry.links.filter((link) => !isGone(link));
  };
  const entriesOf = (keys: readonly Key[]): Preloaded[] | undefined =>
    cache.size > 0 && keys.every((key) => cache.has(key)) ? keys.map((key) => cache.get(key) as Preloaded) : undefined;
  const ownedBy = ({ owned }: Preloaded): Item[] => [...owned].map((key) => (cache.get(key) as Preloaded).item);

  /** Only the plain list of a collection without links, which is what deriving a user asks for. */
  function members({ scope, order, limit, ...more }: Query, anchors: readonly Anchor[]): Entry[][] | undefined {
    const isPlain = scope === 'members' && order === 'ADDED' && Object.keys(more).length === 0;
    const entries = isPlain && anchors.every(({ length }) => length === 1) ? entriesOf(anchors.flat()) : undefined;
    if (!entries?.every(({ links }) => links.length === 0)) return undefined;
    return entries.map((entry) =>
      ownedBy(entry)
        .filter(({ kind }) => kind === 'role')
        .sort((left, right) => left.position - right.position)
        .slice(0, limit)
        .map((item) => ({ item, place: { text: '', number: item.position } })),
    );
  }

  const overrides: Partial<PreloadingWriter> = {
    async preload(users) {
      cache.clear();
      let level = users.length > 0 ? (await writer.items(users)).filter((item) => item !== undefined) : [];
      for (; level.length > 0; level = await writer.owned(level.map(({ key }) => key))) level.forEach(add);
      const keys = [...cache.keys()];
      if (keys.length === 0) return;
      (await writer.linksOf(keys)).forEach(addLink);
      for (const [index, provenance] of (await writer.provenance(keys)).entries())
        (cache.get(keys[index] as Key) as Preloaded).provenance = provenance;
    },

    items: (keys) => entriesOf(keys)?.map(({ item }) => item) ?? writer.items(keys),
    owned: (parents) => entriesOf(parents)?.flatMap(ownedBy) ?? writer.owned(parents),
    children: (names) =>
      entriesOf(names.map(({ parent }) => parent))?.map((entry, index) =>
        ownedBy(entry).find(({ name }) => name === names[index]?.name),
      ) ?? writer.children(names),
    list: (query, anchors) => members(query, anchors) ?? writer.list(query, anchors),
    provenance: (keys) => entriesOf(keys)?.map(({ provenance }) => provenance) ?? writer.provenance(keys),
    async attributes(roles) {
      const [only] = (roles.length === 1 && entriesOf(roles)) || [];
      if (!only) return writer.attributes(roles);
      only.attributes ??= (await writer.attributes(roles))[0] ?? [];
      return [only.attributes];
    },
    hasLink: (collection, role) =>
      cache.get(role)?.links.some((link) => link.collection === collection) ?? writer.hasLink(collection, role),
    linkers: (roles) =>
      entriesOf(roles)?.map(({ links }) =>
        links.map(({ collection }) => collection).sort((left, right) => left - right),
      ) ?? writer.linkers(roles),
    linksOf(keys) {
      const links = entriesOf(keys)?.flatMap((entry) => entry.links);
      return links ? [...new Set(links)].sort((left, right) => left.position - right.position) : writer.linksOf(keys);
    },

    insert(rows) {
      if (cache.size > 0) for (const { item } of rows) if (cache.has(item.parent ?? 0)) add(item);
      return writer.insert(rows);
    },
    update(row) {
      const entry = cache.get(row.item.key);
      const hasMoved = entry ? entry.item.parent !== row.item.parent : cache.has(row.item.parent ?? 0);
      if (hasMoved) cache.clear();
      else if (entry) entry.item = row.item;
      return writer.update(row);
    },
    remove(keys) {
      const gone = new Set(keys);
      for (const key of keys) {
        cache.get(cache.get(key)?.item.parent ?? 0)?.owned.delete(key);
        cache.delete(key);
      }
      dropLinks(({ collection, role }) => gone.has(collection) || gone.has(role));
      return writer.remove(keys);
    },
    setAttributes(role, attributes) {
      const entry = cache.get(role);
      if (entry) entry.attributes = attributes;
      return writer.setAttributes(role, attributes);
    },
    setProvenance(item, provenance) {
      const entry = cache.get(item);
      if (entry) entry.provenance = provenance;
      return writer.setProvenance(item, provenance);
    },
    link(link) {
      addLink(link);
      return writer.link(link);
    },
    unlink(collection, role) {
      dropLinks((link) => link.collection === collection && (role ?? link.role) === link.role);
      return writer.unlink(collection, role);
    },
  };

  // The other methods pass straight through.
  return new Proxy(overrides, {
    get(_, name: keyof PreloadingWriter) {
      overrides[name] ??= Reflect.get(writer, name)?.bind(writer);
      return overrides[name];
    },
  }) as PreloadingWriter;
}
