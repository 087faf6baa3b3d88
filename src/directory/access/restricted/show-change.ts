import { getOrAdd } from '../../../model/get-or-add.js';
// What a restricted caller sees of the change log. A change shows only if they may read its item both where it stood
// and where it stands now, or last stood. So a write to a hidden value leaves no trace in their log.

import {
  type Attachment,
  type Change,
  isVisibleChange,
  keyOf,
  type Lineage,
  linkedKeyOf,
} from '../../../model/item/change.js';
import { type Attribute, type Item, isUser, type Key, type Values } from '../../../model/item/item.js';
import { SOURCE_KEYS } from '../../../model/person/source-keys.js';
import { user as userType } from '../../../model/roles/user.js';
import { batchesOf } from '../../history/log.js';
import { type Grants, subjectsOnPath } from '../policy/grants.js';
import { attributeSubject, fieldSubject } from '../policy/subjects.js';
import type { Visibility } from './visibility.js';

/** A change without its hidden values. */
export interface ShownChange {
  readonly change: Change;
  readonly attachment: Attachment | undefined;
}

/** An item that exists, or what the log kept of it when it was removed. */
interface LastState extends Pick<Item, 'key' | 'kind' | 'type' | 'given'> {
  readonly item?: Item;
  readonly removal?: Change;
}

/** It remembers what it has looked up, so make one for each page. */
export class ChangeFilter {
  readonly #states = new Map<Key, Promise<LastState | undefined>>();

  constructor(private readonly visibility: Visibility) {}

  /** Undefined if the change is hidden, or all that it changed is. */
  async show(change: Change, attachmentOf: () => Promise<Attachment | undefined>): Promise<ShownChange | undefined> {
    const linked = linkedKeyOf(change);
    if (!isVisibleChange(change) || !(await this.mayReadLast(keyOf(change)))) return undefined;
    if (linked !== undefined) return (await this.mayReadLast(linked)) ? { change, attachment: undefined } : undefined;
    if (!(await this.#mayReadAt(change))) return undefined;
    const shown = await this.#withoutHiddenValues(change, await attachmentOf());
    const { before, after } = shown.change;
    const values = [before?.given, after?.given, shown.attachment?.before, shown.attachment?.after];
    const isEmpty = before?.type === undefined && values.every((part) => Object.keys(part ?? {}).length === 0);
    return change.kind === 'UPDATED' && isEmpty ? undefined : shown;
  }

  /** The subject of a JWT is a value of its user, and the log cannot tell it from the name of a token. */
  mayReadActor(actorKey: Key | undefined): boolean {
    const { rights } = this.visibility;
    return (
      actorKey === undefined ||
      actorKey === rights.user?.key ||
      rights.grantsFor('others').mayRead(fieldSubject('subject'))
    );
  }

  async #withoutHiddenValues(change: Change, attachment: Attachment | undefined): Promise<ShownChange> {
    const { catalog } = this.visibility;
    const grants = await this.#grantsAt(change.keys);
    const isOfUser = change.type === userType.type;
    const mayReadField = (name: string): boolean => {
      const field = catalog.named(change.type)?.fields[name];
      if (field?.kind === 'internal' || name === SOURCE_KEYS) return false;
      if (!grants) return true;
      // A reference follows when the role that it names is renamed, so it would show a hidden name.
      if (field?.kind === 'reference' && !grants.mayReadEvery(field.target.type)) return false;
      return !isOfUser || grants.mayRead(fieldSubject(name));
    };
    const fields = (given: Values | undefined): Values | undefined =>
      given && Object.fromEntries(Object.entries(given).filter(([name]) => mayReadField(name)));
    const attributes = (list: readonly Attribute[] | undefined): Attribute[] | undefined =>
      list?.filter(({ key }) => !isOfUser || grants?.mayRead(attributeSubject(key)));

    let before = change.before && { ...change.before, given: fields(change.before.given) };
    const formerPath = before?.name === undefined ? undefined : [...change.path.slice(0, -1), before.name];
    const former = before?.line ?? (formerPath && { keys: change.keys, path: formerPath });
    if (former && !(await this.#mayReadAt(former))) before = undefined;
    return {
      change: { ...change, before, after: change.after && { ...change.after, given: fields(change.after.given) } },
      attachment: attachment && {
        ...attachment,
        before: attributes(attachment.before),
        after: attributes(attachment.after),
      },
    };
  }

  /** Whether the caller may read an item where it stands, or where it last stood. */
  async mayReadLast(key: Key): Promise<boolean> {
    const { item, removal } = (await this.#lastStateOf(key)) ?? {};
    if (item) return (await this.visibility.show(item)) !== undefined;
    return removal !== undefined && this.#mayReadAt(removal);
  }

  async #mayReadAt({ keys, path }: Lineage): Promise<boolean> {
    const { catalog } = this.visibility;
    const states = await Promise.all(keys.map((key) => this.#lastStateOf(key)));
    if (!states.every((state) => state !== undefined)) return false;
    const owner = states.findIndex(isUser);
    if (owner < 0) return states.every((state) => state.kind !== 'collection' || this.visibility.mayEnter(state));
    const grants = (await this.#grantsAt(keys)) as Grants;
    const below = states.map(({ kind, type }, depth) => ({ kind, type, name: path[depth] ?? '' })).slice(owner + 1);
    const [first] = below;
    if (!first) return true;
    // An erasure takes the names by which the rules decide.
    if (path.length === 0) return grants.readsEverything;
    const subjects = subjectsOnPath(catalog, below);
    // A default collection is made for its first role, which may be a hidden one.
    return subjects.length > 0
      ? subjects.every((subject) => grants.mayRead(subject))
      : grants.mayReadEvery(catalog.of(first).type);
  }

  /** Undefined for what no user owns. */
  async #grantsAt(keys: readonly Key[]): Promise<Grants | undefined> {
    const { rights } = this.visibility;
    const owner = keys[1] === undefined ? undefined : await this.#lastStateOf(keys[1]);
    if (!owner || !isUser(owner)) return undefined;
    return owner.item ? rights.grantsOn(owner.item) : rights.grantsFor('others');
  }

  #lastStateOf(key: Key): Promise<LastState | undefined> {
    return getOrAdd(this.#states, key, async (): Promise<LastState | undefined> => {
      const { loader, store, catalog } = this.visibility;
      const item = await loader.item(key);
      if (item) return { key, kind: item.kind, type: item.type, given: item.given, item };
      for await (const { changes } of batchesOf(store, { key, backward: true })) {
        const removal = changes.findLast((change) => change.kind === 'REMOVED' && keyOf(change) === key);
        const kind = removal && catalog.named(removal.type) ? 'role' : 'collection';
        if (removal) return { key, kind, type: removal.type, given: removal.before?.given ?? {}, removal };
      }
      return undefined;
    });
  }
}
