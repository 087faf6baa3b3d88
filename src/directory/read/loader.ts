import DataLoader from 'dataloader';
import type { Attribute, Item, Key } from '../../model/item/item.js';
import type { MaybePromise } from '../../model/maybe-promise.js';
import type { Anchor, ChildName, Entry, Query, Reader, Selection } from '../../store/repository.js';

/** A store's reads, for one thing at a time. */
export interface Loader {
  item(key: Key): Promise<Item | undefined>;
  lineage(key: Key): Promise<readonly Item[]>;
  child(name: ChildName): Promise<Item | undefined>;
  attributes(role: Key): Promise<readonly Attribute[]>;
  linkers(role: Key): Promise<readonly Key[]>;
  list(query: Query, anchor: Anchor): Promise<readonly Entry[]>;
  count(selection: Selection, anchor: Anchor): Promise<number>;
}

type Kind = string | { readonly query?: Query; readonly selection?: Selection };

/** Asks `read` about `one`, alone or together with others of the same `kind`. */
type Ask = <One, Result>(
  kind: Kind,
  one: One,
  read: (all: readonly One[]) => MaybePromise<Result[]>,
) => Promise<Result>;

function loaderOf(reader: Reader, ask: Ask): Loader {
  return {
    item: (key) => ask('item', key, (keys) => reader.items(keys)),
    lineage: (key) => ask('lineage', key, (keys) => reader.lineages(keys)),
    child: (name) => ask('child', name, (names) => reader.children(names)),
    attributes: (role) => ask('attributes', role, (roles) => reader.attributes(roles)),
    linkers: (role) => ask('linkers', role, (roles) => reader.linkers(roles)),
    list: (query, anchor) => ask({ query }, anchor, (anchors) => reader.list(query, anchors)),
    count: (selection, anchor) => ask({ selection }, anchor, (anchors) => reader.count(selection, anchors)),
  };
}

export function directLoader(reader: Reader): Loader {
  return loaderOf(reader, async <One, Result>(_: unknown, one: One, read: (all: One[]) => MaybePromise<Result[]>) => {
    return (await read([one]))[0] as Result;
  });
}

/** Joins the reads of one kind that arrive together into one call. It caches nothing, so it is never stale. */
export function batchingLoader(reader: Reader): Loader {
  const waiting = new Map<string, unknown>();
  return loaderOf(
    reader,
    <One, Result>(kind: Kind, one: One, read: (all: readonly One[]) => MaybePromise<Result[]>) => {
      const signature = typeof kind === 'string' ? kind : JSON.stringify(kind);
      let loader = waiting.get(signature) as DataLoader<One, Result, string> | undefined;
      if (!loader) {
        const dispatch = async (all: readonly One[]): Promise<Result[]> => {
          waiting.delete(signature);
          return read(all);
        };
        // The loader lives for one batch, in which its cache drops what is asked twice. Each draw is its own.
        const cache = typeof kind === 'string' || kind.query?.order !== 'RANDOM';
        loader = new DataLoader(dispatch, { cache, cacheKeyFn: (asked) => JSON.stringify(asked) });
        waiting.set(signature, loader);
      }
      return loader.load(one);
    },
  );
}
