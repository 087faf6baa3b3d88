import type { Reader, Repository } from '../store/repository.js';
import type { Caller } from './access/caller.js';
import type { Visibility } from './access/visibility.js';
import { LogWatch } from './history/watch.js';
import { Items } from './read/items.js';
import { Lists } from './read/lists.js';
import type { Loader } from './read/loader.js';
import { batchingLoader } from './read/loader.js';
import type { TransactionSettings } from './write/transaction.js';

/** What all views of one directory share. */
export interface SharedState extends Omit<TransactionSettings, 'deadline'> {
  readonly repository: Repository;
  readonly watch: LogWatch;
  readsFor(caller: Caller): CallerReads;
}

/** The ways to read a store, all restricted to what some callers may see. */
export interface CallerReads {
  readonly visibility: Visibility;
  readonly reader: Reader;
  readonly loader: Loader;
  readonly items: Items;
  readonly lists: Lists;
}

export function sharedStateOf(
  repository: Repository,
  settings: Omit<TransactionSettings, 'deadline'>,
  visibilityOf: (caller: Caller) => Visibility,
): SharedState {
  const { catalog, limits } = settings;
  const known = new WeakMap<Visibility, CallerReads>();
  function readsFor(caller: Caller): CallerReads {
    const visibility = visibilityOf(caller);
    let reads = known.get(visibility);
    if (reads) return reads;
    const reader = visibility.restrict(repository);
    const loader = batchingLoader(reader);
    const [items, lists] = [new Items(catalog, reader, loader), new Lists(catalog, limits, reader, loader)];
    reads = { visibility, reader, loader, items, lists };
    known.set(visibility, reads);
    return reads;
  }
  return { ...settings, repository, watch: new LogWatch(repository), readsFor };
}
