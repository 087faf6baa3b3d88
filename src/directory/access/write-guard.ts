import { quote } from '../../model/errors.js';
import { type Attribute, fieldValue, type Item, isSame, isUser, ROOT_KEY } from '../../model/item/item.js';
import type { Catalog } from '../../model/roles/catalog.js';
import { email } from '../../model/roles/email.js';
import type { FieldInput } from '../../model/roles/given.js';
import { changedAttributeKeys } from '../history/describe-changes.js';
import type { Loader } from '../read/loader.js';
import { type Placed, subjectsOnPath } from './policy/grants.js';
import { attributeSubject, fieldSubject, type Subject } from './policy/subjects.js';
import type { Rights } from './rights.js';

type AttributeChange = { readonly before: readonly Attribute[]; readonly after: readonly Attribute[] };

/**
 * Checks each value that a caller who is no maintainer writes: against the policy if there is one, and against the
 * owners of a group. A refusal never depends on, or names, what the caller cannot see.
 */
export class WriteGuard {
  constructor(
    private readonly catalog: Catalog,
    private readonly loader: Loader,
    private readonly rights: Rights,
  ) {}

  /** For a new item or one that goes. Call it before looking up the name, so that the outcome hides what is there. */
  async checkPlace(parent: Item['parent'], item: Placed): Promise<void> {
    if (await this.#mayPlace(parent, item, 'some')) return;
    // The same words for a role and its collection, or they would tell whether a hidden collection is there.
    throw this.rights.refusal(`add or remove this ${this.catalog.of(item).type}`);
  }

  /** For a write to a collection or role as a whole, which would reach whatever it owns. */
  async checkWhole(item: Item): Promise<void> {
    if (!(await this.mayChangeWhole(item))) throw this.rights.refusal(`change this ${item.type}`);
  }

  mayChangeWhole(item: Item): Promise<boolean> {
    return this.#mayPlace(item.parent, item, 'every');
  }

  async checkChange(before: Item, after: Item, attributes?: AttributeChange): Promise<void> {
    const changed = Object.keys({ ...before.given, ...after.given }).filter(
      (field) => !isSame(before.given[field], after.given[field]),
    );
    if (before.user === undefined) {
      const isInPlace = before.name === after.name && before.parent === after.parent && before.type === after.type;
      if (isInPlace && changed.every((field) => field === 'description')) return this.rights.checkItem(before);
      throw this.rights.refusal(`change more of ${quote(before.name)} than its description and members`);
    }
    if (!isUser(before)) {
      for (const side of [before, after]) await this.checkWhole(side);
      return;
    }
    const keys = attributes ? changedAttributeKeys(attributes.before, attributes.after) : [];
    await this.#checkAll(before, [...changed.map(fieldSubject), ...keys.map(attributeSubject)], 'mayWrite');
  }

  /** Refuses a patch that names a hidden value, even if it would change nothing: that would confirm a guess. */
  async checkSent(role: Item, patch: FieldInput): Promise<void> {
    this.rights.checkItem(role);
    if (!isUser(role)) return this.checkWhole(role);
    if (!this.rights.policy) return;
    if (!(await this.rights.grantsOn(role)).writesAnything) throw this.rights.refusal(`change ${quote(role.name)}`);
    const fields = Object.keys(this.catalog.of(role).fields).filter((field) => patch[field] !== undefined);
    const keys = ((patch.attributes ?? []) as readonly Attribute[]).map(({ key }) => key);
    await this.#checkAll(role, [...fields.map(fieldSubject), ...keys.map(attributeSubject)], 'mayRead');
  }

  /** The attributes that the caller cannot see, and which therefore stay when they clear them all. */
  async hiddenAmong(role: Item, attributes: readonly Attribute[]): Promise<Attribute[]> {
    const grants = this.rights.policy && isUser(role) ? await this.rights.grantsOn(role) : undefined;
    return attributes.filter(({ key }) => grants && !grants.mayRead(attributeSubject(key)));
  }

  /** A write may change what is derived from it, but not who gets someone's mail, or whom they work for. */
  async checkDerived(before: Item, after: Item): Promise<void> {
    const differs = (field: string): boolean => fieldValue(before, field) !== fieldValue(after, field);
    if (isUser(after) && differs('organization'))
      await this.#checkAll(after, [fieldSubject('organization')], 'mayWrite');
    if (after.type === email.type && differs('address') && !(await this.mayChangeWhole(after)))
      throw this.rights.refusal('make this change, from which an email address is derived');
  }

  /** Without a `role`, it is about all the collection's links. */
  async checkLink(verb: 'link' | 'unlink', collection: Item, role: Pick<Item, 'key'> | undefined): Promise<void> {
    const isGroup = collection.user === undefined;
    if (isGroup && role && (await this.mayManage(collection))) return;
    if (!isGroup && verb === 'unlink' && (await this.#mayUnlinkOwn(collection, role))) return;
    throw this.rights.refusal(verb === 'link' ? 'create a link' : `change ${quote(collection.name)}`);
  }

  /** Whether the caller owns the group. One that gives rights is for maintainers alone. */
  async mayManage(group: Item): Promise<boolean> {
    const { rights } = this;
    if (group.user !== undefined || !rights.mayWrite(group)) return false;
    return !(await this.loader.lineage(group.key)).some(({ key }) => rights.policy?.groups.has(key));
  }

  /** The names of the fields that the caller may set on a role that they can see. */
  async editableFields(role: Item, all: readonly string[]): Promise<string[]> {
    const { rights } = this;
    if (!rights.mayWrite(role)) return [];
    if (!isUser(role)) return (await this.mayChangeWhole(role)) ? [...all] : [];
    if (!rights.policy) return all.filter((field) => !['name', 'externalId', 'active'].includes(field));
    const grants = await rights.grantsOn(role);
    return all.filter((field) => {
      if (field === 'phoneNumbers') return grants.mayWriteSome('location');
      return grants.mayWrite(field === 'attributes' ? attributeSubject('*') : fieldSubject(field));
    });
  }

  async #mayUnlinkOwn(collection: Item, link: Pick<Item, 'key'> | undefined): Promise<boolean> {
    const role = link && (await this.loader.item(link.key));
    return role ? this.#mayPlace(collection.key, role, 'every') : this.mayChangeWhole(collection);
  }

  /** A default collection follows its roles: `names` says whether the right to some of them is enough. */
  async #mayPlace(parent: Item['parent'], item: Placed, names: 'some' | 'every'): Promise<boolean> {
    const lineage = await this.loader.lineage(parent ?? ROOT_KEY);
    const owner = lineage.find(isUser);
    if (!owner) return false;
    if (!this.rights.policy) return this.rights.owns(owner);
    const grants = await this.rights.grantsOn(owner);
    const subjects = subjectsOnPath(this.catalog, [item, ...lineage.slice(0, lineage.indexOf(owner))].reverse());
    const own = subjects.at(-1);
    if (own !== undefined) return subjects.every((subject) => grants.mayRead(subject)) && grants.mayWrite(own);
    const { type } = this.catalog.of(item);
    return names === 'some' ? grants.mayWriteSome(type) : grants.mayWriteEvery(type);
  }

  async #checkAll(user: Item, subjects: readonly Subject[], right: 'mayRead' | 'mayWrite'): Promise<void> {
    if (!this.rights.policy) return;
    const grants = await this.rights.grantsOn(user);
    const refused = subjects.find((subject) => !grants[right](subject));
    if (refused !== undefined) throw this.rights.refusal(`change ${quote(refused)} of ${quote(user.name)}`);
  }
}
