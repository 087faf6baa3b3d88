// Hides the values of one user, and of their roles. What remains is derived again, so that no default gives away a
// hidden value: an email's language, say, or the courtesy in a formal name.

import { getOrAdd } from '../../../model/get-or-add.js';
import { type Item, type Values, withDerived, withGiven } from '../../../model/item/item.js';
import { OTHER_NAMES, SORT_NAMES } from '../../../model/person/other-names.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import { deriveRole } from '../../../model/roles/derive.js';
import { MIRRORS } from '../../../model/roles/mirrors.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { INACTIVE_MARK } from '../../../model/roles/status.js';
import { user as userType } from '../../../model/roles/user.js';
import type { Grants } from '../policy/grants.js';
import { attributeSubject, fieldSubject, NAME_FIELDS, roleSubject } from '../policy/subjects.js';
import { type FieldShortcuts, MaskedItem } from './masked-item.js';

const ON_EVERY_ROLE = ['name', INACTIVE_MARK];

/** The fields of a user whose default comes from a value under another rule. */
const USER_FIELDS_WITH_DEFAULTS = ['courtesy', 'formalName', 'language', 'organization'];

/** The built-in fields of other roles whose default comes from the role itself or its user's name, or that have none. */
const SELF_CONTAINED: Readonly<Record<string, readonly string[]>> = {
  email: ['address', 'username', 'domain', 'phrase', 'comment', 'signature', 'pgpKey'],
  system: ['hostname', 'username', 'os'],
};

/** The fields of a role, other than a user, that read the same for everyone who sees it. Undefined stands for all. */
export function selfContainedFields({ type, fields, derive }: RoleType): string[] | undefined {
  if (type === 'location' || (!derive && Object.values(fields).every(({ kind }) => kind !== 'reference')))
    return undefined;
  const known = SELF_CONTAINED[type];
  return [...ON_EVERY_ROLE, ...(known ? [...known, ...Object.keys(COMMON_FIELDS)] : [])];
}

/** The roles that a user's default collections link, as the caller sees them. Undefined for a hidden one. */
export type LinkedRoles = ReadonlyMap<Item['key'], Item | undefined>;

/** Masks the users on whom a caller has one set of grants. */
export class PersonMask {
  readonly userFields: FieldShortcuts;
  readonly #roleFields = new Map<string, FieldShortcuts | null>();
  readonly #readsEvery = new Map<string, boolean>();

  constructor(
    readonly catalog: Catalog,
    readonly grants: Grants,
  ) {
    const asStored = new Set([...ON_EVERY_ROLE, ...NAME_FIELDS, OTHER_NAMES, SORT_NAMES]);
    const absent = new Set<string>();
    for (const [name, field] of catalog.fieldsOf(userType)) {
      if (USER_FIELDS_WITH_DEFAULTS.includes(name) || field.kind === 'reference') continue;
      (grants.mayRead(fieldSubject(name)) ? asStored : absent).add(name);
    }
    for (const { field, attribute } of MIRRORS)
      (grants.mayRead(attributeSubject(attribute)) ? asStored : absent).add(field);
    if (grants.mayRead(fieldSubject('language'))) asStored.add('language');
    this.userFields = { asStored, absent };
  }

  /** `linked` is needed if the user's default collections link any roles. Those that it lacks are hidden. */
  user(stored: Item, linked?: LinkedRoles): Item {
    return !linked && this.grants.readsEverything ? stored : new MaskedUser(stored, this, linked);
  }

  /** A role that the caller may read. `owner` is its user, masked. */
  role(stored: Item, owner: Item): Item {
    if (!(owner instanceof MaskedUser)) return stored;
    const shortcuts = getOrAdd(this.#roleFields, stored.type, () => {
      const fields = selfContainedFields(this.catalog.of(stored));
      return fields ? { asStored: new Set(fields), absent: new Set<string>() } : null;
    });
    return shortcuts ? new MaskedRole(stored, shortcuts, this, owner) : stored;
  }

  readsEvery(type: string): boolean {
    return getOrAdd(this.#readsEvery, type, () => this.grants.mayReadEvery(type));
  }

  /** A role without its hidden references, derived from a masked user. */
  rederive(role: Item, owner: Item): Item {
    const { given } = role;
    const held = { ...owner.held };
    const shown = { ...given };
    const references = this.catalog
      .fieldsOf(role)
      .flatMap(([name, field]) => (field.kind === 'reference' ? { name, field } : []));
    for (const { name, field } of references.filter(({ field }) => !this.readsEvery(field.target.type))) {
      // The default is the first of all the user's roles, which may be hidden. Only a role that is named remains.
      const { name: collection } = field.target.collection;
      const named = held[collection]?.filter((target) => references.some((other) => given[other.name] === target.name));
      held[collection] = named ?? [];
      if (!named?.some((target) => target.name === given[name])) delete shown[name];
    }
    return deriveRole(this.catalog, withGiven(role, shown), withDerived(owner, owner.derived, held));
  }
}

class MaskedUser extends MaskedItem {
  #held: Item['held'];

  constructor(
    stored: Item,
    private readonly mask: PersonMask,
    private readonly linked: LinkedRoles | undefined,
  ) {
    super(stored, mask.userFields);
  }

  get held(): Item['held'] {
    if (this.#held) return this.#held;
    const { mask, linked, stored } = this;
    const held: Record<string, Item[]> = {};
    const all = stored.held;
    for (const name in all) {
      const roles: Item[] = [];
      for (const role of all[name] ?? []) {
        const isLinked = linked !== undefined && role.user !== stored.key;
        const shown = isLinked ? linked.get(role.key) : mask.grants.mayRead(roleSubject(role)) && mask.role(role, this);
        if (shown) roles.push(shown);
      }
      // An empty collection would say that it holds something hidden.
      if (roles.length > 0 || mask.readsEvery(mask.catalog.heldIn(name)?.type ?? '')) held[name] = roles;
    }
    this.#held = held;
    return held;
  }

  protected maskedValues(): Item {
    const { stored, mask } = this;
    const readable = (values: Values, isShown: (field: string) => boolean): Values =>
      Object.fromEntries(Object.entries(values).filter(([field]) => isShown(field)));
    const given = readable(stored.given, (field) => mask.grants.mayRead(fieldSubject(field)));
    const mirrors = readable(stored.derived, (field) => mask.userFields.asStored.has(field));
    // The masked roles would derive from this user in turn. Of the stored ones, it takes only keys and an organization.
    const held = Object.fromEntries(
      Object.entries(stored.held ?? {}).map(([name, roles]) => [
        name,
        roles.filter(({ key }) => this.held?.[name]?.some((shown) => shown.key === key)),
      ]),
    );
    return deriveRole(mask.catalog, withDerived(withGiven(stored, given), mirrors, held), undefined);
  }
}

class MaskedRole extends MaskedItem {
  constructor(
    stored: Item,
    shortcuts: FieldShortcuts,
    private readonly mask: PersonMask,
    private readonly owner: Item,
  ) {
    super(stored, shortcuts);
  }

  get held(): undefined {
    return undefined;
  }

  protected maskedValues(): Item {
    return this.mask.rederive(this.stored, this.owner);
  }
}
