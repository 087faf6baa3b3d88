import { keyOf, linkedKeyOf } from '../../model/item/change.js';
import { type Item, type ItemRef, type Key, ROOT_KEY } from '../../model/item/item.js';
import type { MaybePromise } from '../../model/maybe-promise.js';
import type { Access } from '../access/caller-access.js';
import { ChangeFilter } from '../access/restricted/show-change.js';
import type { PageArguments } from '../read/page.js';
import { notFound } from '../read/tree.js';
import type { CallerReads } from '../shared-state.js';
import { type ChangePage, type LoggedChange, readChangePage } from './change-page.js';
import { type FieldChange, fieldChangesOf, withoutPastValues } from './field-changes.js';
import { follow } from './follow.js';
import { lastChangeTo } from './log.js';
import type { LogWatcher } from './log-watcher.js';
import { readTransactionPage, type TransactionPage } from './transaction-page.js';

type UnderArgument = { readonly under?: ItemRef | null };

/** The change log, as one caller may read it. */
export class History {
  constructor(
    private readonly reads: CallerReads,
    private readonly watcher: LogWatcher,
    private readonly access: () => MaybePromise<Access>,
  ) {}

  async changes(args: UnderArgument & PageArguments): Promise<ChangePage> {
    return this.#page(await this.#keyOf(args), args);
  }

  async transactions(args: UnderArgument & Pick<PageArguments, 'first' | 'after'>): Promise<TransactionPage> {
    const access = await this.access();
    access.rights.checkAdmitted();
    return readTransactionPage(access, await this.#keyOf(args), args);
  }

  /** The user to whom the caller who made the change was bound. */
  async authorOf({ batch: { actorKey } }: LoggedChange): Promise<Item | undefined> {
    return actorKey === undefined ? undefined : this.reads.tree.loader.item(actorKey);
  }

  /** Without a cursor it starts now: by the time this resolves, no later change can be missed. */
  async follow(args: UnderArgument & Pick<PageArguments, 'after'>): Promise<AsyncIterableIterator<LoggedChange>> {
    const under = await this.#keyOf(args);
    const from = typeof args.after === 'string' ? { after: args.after, first: 0 } : { last: 0 };
    return follow((page) => this.#page(under, page), this.watcher, (await this.#page(under, from)).resumeCursor);
  }

  itemOf({ change }: LoggedChange): Promise<Item | undefined> {
    return this.reads.tree.withId(change.id);
  }

  /** A caller who may not see past values gets the item's current path, since a former name is such a value. */
  async pathOf(logged: LoggedChange): Promise<readonly string[]> {
    if (await this.#mayReadPast(logged)) return logged.change.path;
    const item = await this.itemOf(logged);
    return item ? this.reads.tree.path(item) : [];
  }

  async fieldsOf(logged: LoggedChange): Promise<FieldChange[]> {
    const { catalog, loader } = this.reads.tree;
    const { change } = logged;
    const attachment = await logged.attachment();
    const fields = fieldChangesOf(catalog, change, attachment);
    // Without the id of what was unlinked, nobody could keep a copy in step.
    if (change.kind === 'UNLINKED' || (await this.#mayReadPast(logged))) return fields;
    const [item, linked] = [await this.itemOf(logged), linkedKeyOf(change)];
    const isLinked = linked !== undefined && (await loader.linkers(linked)).includes(keyOf(change));
    return withoutPastValues(fields, {
      item,
      path: item && change.kind === 'MOVED' ? await this.reads.tree.path(item) : [],
      attributes: item && attachment ? await loader.attributes(item.key) : [],
      role: isLinked ? change.after?.role : undefined,
    });
  }

  async #page(under: Key | undefined, args: PageArguments): Promise<ChangePage> {
    const access = await this.access();
    access.rights.checkAdmitted();
    return readChangePage(access, under, args);
  }

  async #mayReadPast(logged: LoggedChange): Promise<boolean> {
    const { rights } = await this.access();
    if (!rights.couldHaveMade(logged.change, logged.batch.transaction)) return false;
    const item = rights.isConfined ? await this.itemOf(logged) : undefined;
    return item === undefined || rights.owns(item);
  }

  /** An unknown item is an error, since an empty page for a renamed one would read as "nothing changed". */
  async #keyOf({ under }: UnderArgument): Promise<Key | undefined> {
    if (!under) return undefined;
    const item = await this.reads.tree.resolve(under);
    if (item) return item.key === ROOT_KEY ? undefined : item.key;
    const change = under.id ? (await lastChangeTo(this.reads.reader, under.id))?.change : undefined;
    const { visibility } = await this.access();
    if (!change || (visibility && !(await new ChangeFilter(visibility).mayReadLast(keyOf(change)))))
      throw notFound(under);
    return keyOf(change);
  }
}
