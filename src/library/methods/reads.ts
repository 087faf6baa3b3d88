import type { RootListArguments } from '../../directory/index.js';
import { badInput, quote } from '../../model/errors.js';
import type { Item, ItemRef } from '../../model/item/item.js';
import { isUser } from '../../model/item/item.js';
import { markOwn } from '../../model/own-types/own-mark.js';
import { BOOLEAN, optional } from '../../model/untyped-values.js';
import type { Internals, UntypedMethods } from '../internals.js';
import { checkOptions } from '../options.js';
import { type PlainItem, plainIfAny, plainItems } from './plain-items.js';

export function readMethods({ view, check, lifetime }: Internals): UntypedMethods {
  const { catalog, items, lists, lookups } = view;
  const at = (argument: string, ref: unknown): Promise<Item | undefined> =>
    lookups.at(check.of<ItemRef>(argument, 'ItemRef!', ref));

  async function secretOf(ref: unknown, field: string): Promise<string | undefined> {
    const role = await at('role', ref);
    if (!role) return undefined;
    if (role.kind !== 'role' || catalog.of(role).fields[field]?.kind !== 'secret')
      throw badInput(`An item of the type ${role.type} has no secret called ${quote(field)}.`);
    return view.viewer.secretOf(role, field);
  }

  async function* rolePages(roles: unknown, options: unknown): AsyncGenerator<Item[]> {
    const name = check.of<string>('roles', 'String!', roles);
    const roleType = catalog.all.find(({ collection }) => collection.name === name);
    if (!roleType) {
      const known = catalog.all.map(({ collection }) => collection.name).join(', ');
      throw badInput(`Cannot list ${quote(name)}. Use one of ${known}, or findAll for the roles of one collection.`);
    }
    const args = check.ofQuery<RootListArguments>(
      catalog.own.includes(roleType) ? markOwn(name) : name,
      ['where', 'search', 'orderBy', 'status'],
      options,
    );
    yield* (await lists.all(roleType, args)).wholeList();
  }

  async function* groupPages(options: unknown): AsyncGenerator<Item[]> {
    yield* (await lists.groups(check.ofQuery('groups', ['search'], options))).wholeList();
  }

  async function* collectionPages(ref: unknown): AsyncGenerator<Item[]> {
    const item = await at('item', ref);
    if (item) yield* lists.collections(item, {}).wholeList();
  }

  async function userAt(ref: unknown): Promise<Item | undefined> {
    const item = await at('user', ref);
    if (!item || isUser(item)) return item;
    throw badInput(`A user is needed here, and ${quote(item.name)} is of the type ${item.type}.`);
  }

  async function* reportPages(ref: unknown, options: unknown): AsyncGenerator<Item[]> {
    checkOptions('the options of listReports', options, { deep: optional(BOOLEAN) });
    const manager = await userAt(ref);
    if (manager) yield* lists.reports(manager, options as { deep?: boolean }).wholeList();
  }

  async function* plain(pages: AsyncGenerator<Item[]>): AsyncGenerator<PlainItem> {
    for await (const page of pages) yield* await plainItems(view, page);
  }

  return {
    get: (item) => lifetime.run(async () => plainIfAny(view, await at('item', item))),
    getUser: (name) =>
      lifetime.run(async () => plainIfAny(view, await lookups.user(check.of('name', 'String!', name)))),
    getUserBy: (lookup) =>
      lifetime.run(async () =>
        plainIfAny(view, await items.userBy(check.ofQuery('userBy', ['externalId', 'email'], lookup))),
      ),
    getManagers: (user) =>
      lifetime.run(async () => {
        const person = await userAt(user);
        return plainItems(view, person ? await items.managersOf(person) : []);
      }),
    listReports: (user, options = {}) => lifetime.stream(plain(reportPages(user, options))),
    getPhoto: (user) =>
      lifetime.run(async () => {
        const person = await userAt(user);
        return person && view.photos.imageOf(person);
      }),
    getSecret: (role, field) => lifetime.run(() => secretOf(role, check.of('field', 'String!', field))),
    list: (roles, options = {}) => lifetime.stream(plain(rolePages(roles, options))),
    listGroups: (options = {}) => lifetime.stream(plain(groupPages(options))),
    listCollections: (item) => lifetime.stream(plain(collectionPages(item))),
  };
}
