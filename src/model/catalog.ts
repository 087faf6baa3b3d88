import { quote, RolebookError } from './errors.js';
import type { Field } from './fields.js';
import type { Item } from './item.js';
import type { RoleType } from './role-type.js';
import { email } from './roles/email.js';
import { location } from './roles/location.js';
import { system } from './roles/system.js';
import { user } from './roles/user.js';
import { capitalise } from './text.js';

/** The role types that a directory knows. */
export class Catalog {
  /** The types for which a user has a default collection: all but `user`. */
  readonly held: readonly RoleType[];
  readonly all: readonly RoleType[];
  /** The types that references point to. */
  readonly targets: readonly RoleType[];
  /** The held types, each after the types that its references point to. */
  readonly targetsFirst: readonly RoleType[];
  readonly #fields: ReadonlyMap<RoleType, readonly (readonly [name: string, field: Field])[]>;

  /** The built-in types, and these. */
  constructor(ownTypes: readonly RoleType[] = []) {
    const held = [email, location, system, ...ownTypes];
    this.held = held;
    this.all = [user, ...held];
    this.targets = [...new Set(held.flatMap(targetsOf))];
    this.targetsFirst = [...new Set(held.flatMap(afterTargets))];
    this.#fields = new Map(this.all.map((roleType) => [roleType, Object.entries(roleType.fields)]));
  }

  fieldsOf(item: Pick<Item, 'type'>): readonly (readonly [name: string, field: Field])[] {
    return this.#fields.get(this.of(item)) ?? [];
  }

  /** The type of a role, or of the roles that a collection holds. */
  of(item: Pick<Item, 'type'>): RoleType {
    const found = this.all.find(({ type, collection }) => item.type === type || item.type === collection.type);
    if (!found) throw new Error(`The store holds items of the type "${item.type}", which is not defined.`);
    return found;
  }

  named(type: string): RoleType | undefined {
    return this.all.find((roleType) => roleType.type === type);
  }

  /** Finds a type by any of its spellings: `email`, `emails`, `mailgroup` or `Email`. */
  spelled(spelling: string): RoleType | undefined {
    return this.all.find((roleType) => spellings(roleType).includes(spelling));
  }

  unknownSpelling(spelling: string): RolebookError {
    const known = this.all.map((roleType) => spellings(roleType).slice(0, 3).join(', ')).join('; ');
    return new RolebookError(
      'UNKNOWN_COLLECTION_TYPE',
      `There is no collection type ${quote(spelling)}. Use one of: ${known}.`,
    );
  }

  /** The held type whose default collection has this name. */
  heldIn(collectionName: string): RoleType | undefined {
    return this.held.find(({ collection }) => collection.name === collectionName);
  }
}

function targetsOf({ fields }: RoleType): RoleType[] {
  return Object.values(fields).flatMap((field) => (field.kind === 'reference' ? [field.target] : []));
}

function afterTargets(roleType: RoleType): RoleType[] {
  return [...targetsOf(roleType).flatMap(afterTargets), roleType];
}

function spellings({ type, collection }: RoleType): string[] {
  return [type, collection.name, collection.type, capitalise(type)];
}
