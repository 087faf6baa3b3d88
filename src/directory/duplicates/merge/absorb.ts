import {
  type Attribute,
  fieldValue,
  type Item,
  isSame,
  type Key,
  targetOf,
  textOf,
  type Values,
} from '../../../model/item/item.js';
import { nameFrom, numberedName } from '../../../model/item/names.js';
import { unverifiedFields, withUnverified } from '../../../model/roles/authorship.js';
import { email } from '../../../model/roles/email.js';
import { patchGiven } from '../../../model/roles/given.js';
import { moveTo } from '../../write/operations/move-item.js';
import { rewriteRole } from '../../write/operations/place-role.js';
import { rename } from '../../write/operations/rename.js';
import type { Transaction } from '../../write/transaction.js';
import { isSameRole } from './equal-roles.js';
import { type Member, type MergeConflict, mergeValues } from './values.js';

/** Hands all that one user owns and links, and every link to those, over to another. What both have stays once. */
export class Absorber {
  /** For each item that is to go, the kept one that stands for it. */
  readonly replacements = new Map<Key, Key>();
  readonly #equalRoles: [own: Key, other: Member][] = [];

  constructor(private readonly transaction: Transaction) {}

  async absorbUser(keep: Item, other: Item): Promise<void> {
    await pinAddresses(this.transaction, other);
    await this.#absorb(keep, other);
    await this.transaction.rederiver.flush();
  }

  /** Each kept role gains what its equal had. Call it once those are removed, since some values are unique. */
  async completeRoles(): Promise<MergeConflict[]> {
    const { transaction } = this;
    const conflicts: MergeConflict[] = [];
    for (const [key, other] of this.#equalRoles) {
      const own = await memberOf(transaction, key);
      const merged = mergeValues([own, other]);
      // An address that the role derives is the same already.
      const given = own.item.type === email.type ? { ...merged.given, ...addressFields(own.item) } : merged.given;
      await rewriteMerged(
        transaction,
        [own, other],
        patchGiven(transaction.catalog.of(own.item), {}, given),
        merged.attributes,
      );
      const place = (await transaction.tree.path(own.item)).slice(2).join('/');
      const isSpelling = (field: string): boolean =>
        own.item.type === email.type ? field in addressFields(own.item) : field in own.item.given;
      conflicts.push(
        ...merged.conflicts
          .filter(({ field }) => !isSpelling(field))
          .map((each) => ({ ...each, field: `${place}/${each.field}` })),
      );
    }
    return conflicts;
  }

  async #absorb(own: Item, other: Item): Promise<void> {
    const { transaction } = this;
    const { writer, tree, catalog } = transaction;
    this.replacements.set(other.key, own.key);
    await this.#relink(own, other);
    const siblings = await writer.owned([own.key]);
    const roles: Member[] = [];
    for (const { key, kind } of siblings) if (kind === 'role') roles.push(await memberOf(transaction, key));
    // Locations go first, so that the emails which name them can follow.
    const rank = (item: Item): number =>
      Number(!(item.kind === 'collection' && catalog.targets.includes(catalog.of(item))));
    const children = (await writer.owned([other.key])).sort(
      (left, right) => rank(left) - rank(right) || left.position - right.position,
    );
    for (const { key, kind, name, type } of children) {
      const child = await memberOf(transaction, key);
      const equal =
        kind === 'role'
          ? roles.find((role) => isSameRole(role, child))?.item
          : siblings.find((each) => each.kind === kind && each.name === name && each.type === type);
      if (!equal) await this.#move(child.item, await tree.get(own.key));
      else if (kind === 'role') await this.#absorbRole(equal, child);
      else await this.#absorbCollection(equal, child.item);
      await transaction.yieldToEventLoop();
    }
  }

  async #absorbRole(own: Item, other: Member): Promise<void> {
    this.#equalRoles.push([own.key, other]);
    await this.#followInReferences(other.item, own.name);
    await this.#absorb(own, other.item);
  }

  async #absorbCollection(own: Item, other: Item): Promise<void> {
    if (own.given.description === undefined && other.given.description !== undefined)
      await this.transaction.change(own, { given: { ...own.given, description: other.given.description } });
    await this.#absorb(own, other);
  }

  /** Each new link takes the place of the old one, so that groups keep their order. */
  async #relink(own: Item, other: Item): Promise<void> {
    const { transaction } = this;
    const links = await transaction.writer.linksOf([other.key]);
    const ends = await transaction.endsOf(links);
    for (const link of links) {
      const [collection, role] = [ends.get(link.collection), ends.get(link.role)] as [Item, Item];
      await transaction.removals.unlink(collection, role);
      await (other.kind === 'role' ? transaction.link(collection, own, link.position) : transaction.link(own, role));
      await transaction.yieldToEventLoop();
    }
  }

  async #move(item: Item, to: Item): Promise<void> {
    const { transaction } = this;
    const { tree } = transaction;
    let name = item.name;
    // It is renamed first, so the name must be free in both places.
    const isTaken = async (): Promise<unknown> =>
      (await tree.child(to.key, name)) ?? (name !== item.name && (await tree.child(item.parent ?? 0, name)));
    for (let count = 2; await isTaken(); count++) name = numberedName(nameFrom(item.name), count);
    if (name === item.name) return void (await moveTo(transaction, item, to));
    const renamed =
      item.kind === 'role' ? await rename(transaction, item, name) : await transaction.change(item, { name });
    await moveTo(transaction, renamed, to);
  }

  /** Makes the roles that point to `target` by name point to `name`. */
  async #followInReferences(target: Item, name: string): Promise<void> {
    const { transaction } = this;
    const { catalog } = transaction;
    if (name === target.name || !catalog.targets.includes(catalog.of(target))) return;
    for (const role of await transaction.descendants({ key: target.user ?? 0 })) {
      const fields = Object.keys(role.given).filter((field) => targetOf(role, field) === target.key);
      const given = { ...role.given, ...Object.fromEntries(fields.map((field) => [field, name])) };
      if (!isSame(given, role.given)) await transaction.change(role, { given });
    }
  }
}

export async function memberOf({ tree }: Transaction, key: Key): Promise<Member> {
  const item = await tree.get(key);
  return { item, attributes: await tree.attributesOf(item) };
}

/** Sets the values of the first member. One that no maintainer wrote does not become theirs by being merged. */
export async function rewriteMerged(
  transaction: Transaction,
  members: readonly Member[],
  given: Values,
  attributes: readonly Attribute[],
): Promise<Item> {
  const role = await rewriteRole(transaction, await transaction.tree.get(members[0]?.item.key), given, attributes);
  const fields = [...new Set(members.flatMap(({ item }) => unverifiedFields(item)))].filter((field) => {
    const holders = members.filter(({ item }) => isSame(fieldValue(item, field), fieldValue(role, field)));
    return holders.length > 0 && holders.every(({ item }) => unverifiedFields(item).includes(field));
  });
  if (fields.every((field) => unverifiedFields(role).includes(field))) return role;
  const marked = withUnverified(role, [...new Set([...unverifiedFields(role), ...fields])]);
  await transaction.store(marked);
  return marked;
}

function addressFields({ given: { address, username, domain } }: Item): Item['given'] {
  return { address, username, domain };
}

/** An address that derives from the user's nickname would change with it, so its username becomes given. */
export async function pinAddresses(transaction: Transaction, user: Item): Promise<void> {
  for (const role of await transaction.descendants(user)) {
    if (role.type !== email.type || role.given.address !== undefined || role.given.username !== undefined) continue;
    if (textOf(role, 'address') === role.name) continue;
    await rewriteRole(transaction, role, patchGiven(email, {}, { ...role.given, username: textOf(role, 'username') }));
  }
}
