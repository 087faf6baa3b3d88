import type { Exported, ExportedMember, ExportedPerson, ExportedRole } from '../../formats/exported-record.js';
import { type Item, isUser, type Key, ROOT_KEY, targetOf, textOf, USERS_KEY, uriOfId } from '../../model/item/item.js';
import { nameFrom, numberedName } from '../../model/item/names.js';
import { portableValues } from '../../model/roles/field-values.js';
import { isActive, statusCondition, type UserStatus } from '../../model/roles/status.js';
import { user } from '../../model/roles/user.js';
import type { Anchor, Entry, Reader, Selection } from '../../store/repository.js';
import { withUserFieldsAsAttributes } from '../own-types/user-fields-in-files.js';
import { anchorsOf, scanPages } from '../read/scan.js';
import type { Tree } from '../read/tree.js';

interface ExportContents {
  readonly people?: readonly [Selection, Anchor];
  /** By key, with the name that each has in the file. */
  readonly groups: ReadonlyMap<Key, { readonly name: string; readonly item: Item }>;
  readonly lists: readonly Item[];
}

/** Turns a part of the directory into the records that every format but the backup is written from. */
export class RecordExporter {
  constructor(
    private readonly reader: Reader,
    private readonly tree: Tree,
    private readonly leaveOut: (what: string) => void,
    private readonly status: UserStatus,
  ) {}

  /** `top` is the directory, a collection or a user. */
  async *under(top: Item): AsyncGenerator<Exported> {
    const { people, groups, lists } = await this.#contentsOf(top);
    const everyone = people?.[0].scope === 'type';
    for await (const page of people ? this.#scan(people[0], people[1]) : []) {
      const users = page.map(({ item }) => item);
      await this.#reportOtherCollections(users.flatMap((each) => [each, ...Object.values(each.held ?? {}).flat()]));
      const linkers = await this.reader.linkers(users.map(({ key }) => key));
      const managers = await this.#managersOf(users);
      for (const [index, person] of users.entries()) {
        const groupNames = (linkers[index] ?? []).flatMap((key) => groups.get(key)?.name ?? []);
        const manager = managers.get(targetOf(person, 'manager'));
        yield { ...(await this.#person(person, groupNames, everyone)), ...(manager && { manager }) };
      }
    }
    for (const { name, item } of groups.values()) {
      const members: ExportedMember[] = [];
      for await (const role of this.#rolesIn(item)) members.push(memberOf(role));
      yield { kind: 'group', name, description: textOf(item, 'description'), members };
    }
    for (const list of lists) {
      const roles: ExportedRole[] = [];
      for await (const role of this.#rolesIn(list))
        roles.push(await this.#role(role, everyone && role.parent !== list.key));
      const { type } = this.tree.catalog.of(list);
      yield { kind: 'collection', type, name: list.name, description: textOf(list, 'description'), roles };
    }
  }

  async #contentsOf(top: Item): Promise<ExportContents> {
    if (isUser(top)) return { people: [{ scope: 'keys' }, [top.key]], groups: new Map(), lists: [] };
    const groups = new Map<Key, { name: string; item: Item }>();
    const names = new Set<string>();
    const lists: Item[] = [];
    const waiting = [{ item: top, path: top.key === ROOT_KEY ? [] : [top.name] }];
    for (const { item, path } of waiting) {
      if (item.type === user.collection.type && item.key !== USERS_KEY) {
        if (path.length > 1) this.leaveOut('the nesting of groups (each is named by its path)');
        const base = nameFrom(path.join('/'));
        let name = path.length === 1 ? item.name : base;
        for (let count = 1; names.has(name); count++) name = numberedName(base, count);
        names.add(name);
        groups.set(item.key, { name, item });
      } else if (item.kind === 'collection' && item.key !== USERS_KEY) {
        if (path.length > 1) this.leaveOut('nested collections that are no groups');
        else lists.push(item);
      }
      for (const nested of await this.tree.collections(item.key))
        waiting.push({ item: nested, path: [...path, nested.name] });
    }
    if (top.key === ROOT_KEY || top.key === USERS_KEY)
      return { people: [{ scope: 'type', type: user.type }, []], groups, lists };
    if (groups.size === 0) return { groups, lists };
    return { people: [{ scope: 'members', type: user.type }, [...groups.keys()]], groups, lists };
  }

  async #person(person: Item, groups: readonly string[], keepLinks: boolean): Promise<ExportedPerson> {
    const roles: ExportedRole[] = [];
    for (const { collection } of this.tree.catalog.held) {
      for (const role of person.held?.[collection.name] ?? []) {
        if (this.status === 'ACTIVE' && !isActive(role)) continue;
        const ownerIsExported = keepLinks && (this.status !== 'INACTIVE' || !isActive(role));
        roles.push(await this.#role(role, ownerIsExported && role.user !== person.key));
      }
    }
    const own = withUserFieldsAsAttributes(this.tree.catalog, await this.#role(person, false), this.leaveOut);
    return { kind: 'person', ...own, ...memberOf(person), roles, groups, ...(!isActive(person) && { active: false }) };
  }

  async #managersOf(users: readonly Item[]): Promise<Map<Key | undefined, ExportedPerson['manager']>> {
    const keys = new Set(users.flatMap((person) => targetOf(person, 'manager') ?? []));
    const managers = (keys.size > 0 ? await this.reader.items([...keys]) : []).filter((item) => item !== undefined);
    return new Map(
      managers.map((item) => [item.key, { ...memberOf(item), fullName: textOf(item, 'fullName') || item.name }]),
    );
  }

  #scan(selection: Selection, anchor: Anchor): AsyncIterable<readonly Entry[]> {
    return scanPages(this.reader, { ...selection, where: statusCondition(this.status) }, [anchor]);
  }

  async #role(role: Item, isLinked: boolean): Promise<ExportedRole> {
    const { given, values } = portableValues(this.tree.catalog.of(role), role, this.leaveOut);
    const attributes = await this.tree.attributesOf(role);
    const { type, name } = role;
    const exported = { type, name, given, values, attributes };
    const [parent, owner] = isLinked ? await this.reader.items([role.parent ?? 0, role.user ?? 0]) : [];
    const isHeld = owner && parent?.parent === owner.key && parent.name === this.tree.catalog.of(role).collection.name;
    return isHeld ? { ...exported, link: { user: owner.name, type, name } } : exported;
  }

  async *#rolesIn(collection: Item): AsyncGenerator<Item> {
    for await (const page of this.#scan({ scope: 'members' }, [collection.key])) {
      const roles = page.map(({ item }) => item);
      if (collection.type !== user.collection.type) await this.#reportOtherCollections(roles);
      yield* roles;
    }
  }

  async #reportOtherCollections(roles: readonly Item[]): Promise<void> {
    const counts = await this.reader.count({ scope: 'collections' }, anchorsOf(roles));
    if (roles.some(({ held = {} }, index) => counts[index] !== Object.keys(held).length)) {
      this.leaveOut("a role's collections, other than a user's default ones");
    }
  }
}

function memberOf(person: Item): ExportedMember {
  return { name: person.name, key: textOf(person, 'externalId') ?? uriOfId(person.id) };
}
