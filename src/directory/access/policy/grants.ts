import type { Item } from '../../../model/item/item.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import type { Policy } from './policy.js';
import { ALL_ELSE, isMaintained, isPublic, roleSubject, type Subject } from './subjects.js';

/** An item, or what the change log knows of one. */
export type Placed = Pick<Item, 'kind' | 'type' | 'name'>;

/** What the rules let one caller do with the values of a user: of themselves, of someone below them, or of anyone else. */
export class Grants {
  readonly #reads: readonly boolean[];
  readonly #writes: readonly boolean[];
  /** A page asks about the same few subjects for each of its people. */
  readonly #readable = new Map<Subject, boolean>();

  constructor(
    private readonly policy: Policy,
    audiences: readonly string[],
    canWrite: boolean,
  ) {
    const applies = (named: readonly string[]): boolean => named.some((audience) => audiences.includes(audience));
    this.#reads = policy.stored.rules.map(({ read }) => applies(read));
    this.#writes = policy.stored.rules.map(({ write }) => canWrite && applies(write));
  }

  mayRead(subject: Subject): boolean {
    let isReadable = this.#readable.get(subject);
    if (isReadable !== undefined) return isReadable;
    isReadable = isPublic(subject) || this.#reads[this.policy.ruleFor(subject) ?? -1] === true;
    this.#readable.set(subject, isReadable);
    return isReadable;
  }

  /** Nobody writes what they cannot read: a write that changes nothing would confirm a guess. */
  mayWrite(subject: Subject): boolean {
    return this.#writes[this.policy.ruleFor(subject) ?? -1] === true && !isMaintained(subject) && this.mayRead(subject);
  }

  get readsEverything(): boolean {
    return !this.#reads.includes(false) && this.mayRead(ALL_ELSE);
  }

  get writesAnything(): boolean {
    return this.#writes.includes(true);
  }

  /** Whatever the role's name. */
  mayReadEvery(type: string): boolean {
    return this.policy.subjectsOfType(type).every((subject) => this.mayRead(subject));
  }

  mayWriteEvery(type: string): boolean {
    return this.policy.subjectsOfType(type).every((subject) => this.mayWrite(subject));
  }

  mayWriteSome(type: string): boolean {
    return this.policy.subjectsOfType(type).some((subject) => this.mayWrite(subject));
  }
}

/**
 * The subjects of the items on the way from a user down to one of their own. A caller needs them all, since an item's
 * path shows the names above it. A default collection has none: it follows its roles.
 */
export function subjectsOnPath(catalog: Catalog, path: readonly Placed[]): Subject[] {
  return path.flatMap((item, depth) => {
    if (item.kind === 'role') return roleSubject(item);
    return depth === 0 && isDefaultCollection(catalog, item) ? [] : ALL_ELSE;
  });
}

/** For a collection that a user owns directly. */
export function isDefaultCollection(catalog: Catalog, { name, type }: Placed): boolean {
  return catalog.heldIn(name)?.collection.type === type;
}
