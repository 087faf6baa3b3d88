import { quote, RolebookError } from './errors.js';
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

  constructor(held: readonly RoleType[] = [email, location, system]) {
    this.held = held;
    this.all = [user, ...held];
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

function spellings({ type, collection }: RoleType): string[] {
  return [type, collection.name, collection.type, capitalise(type)];
}
