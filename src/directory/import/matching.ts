import type { PersonRecord } from '../../formats/record.js';
import { quote } from '../../model/errors.js';
import { type Item, idInUri, isSame, isUser, type Key, textOf } from '../../model/item/item.js';
import { allOf, type Condition } from '../../model/query/condition.js';
import { email } from '../../model/roles/email.js';
import { location } from '../../model/roles/location.js';
import { user } from '../../model/roles/user.js';
import { fold } from '../../model/text.js';
import type { Draft } from '../write/drafts.js';
import type { Transaction } from '../write/transaction.js';
import { hasAllValues } from './merge-values.js';
import { addressOf, withoutKey } from './record-drafts.js';

/** Bounds the work for one record among thousands of namesakes. */
const MAX_NAMESAKES = 50;

export interface UserMatch {
  /** Undefined for a new person. */
  readonly user?: Item;
  /** Some user already answers to the record's key, so it must not be stored as a new `externalId`. */
  readonly keyIsTaken: boolean;
  /** Another record of the file may fit that user better. */
  readonly isUnsure?: boolean;
  readonly warning?: string;
}

/** Finds the user that a record describes, and keeps two records of one file from getting the same one. */
export class Matcher {
  readonly #claimed = new Set<Key>();
  /** Keys rise, so every user from this one on was created by this file. */
  #firstCreated = Infinity;

  constructor(
    private readonly transaction: Transaction,
    readonly storeHadUsers: boolean,
  ) {}

  /** Marks a user as matched to a record of this file. */
  claim(key: Key): void {
    if (!this.isClaimed(key)) this.#claimed.add(key);
  }

  claimCreated(key: Key): void {
    this.#firstCreated = Math.min(this.#firstCreated, key);
  }

  isClaimed(key: Key): boolean {
    return key >= this.#firstCreated || this.#claimed.has(key);
  }

  /** The user with this `externalId`, or the one whose id an export wrote as this key. */
  async withKey(key: string): Promise<Item | undefined> {
    const id = idInUri(key);
    const exported = id === undefined ? undefined : await this.transaction.tree.withId(id);
    return exported && isUser(exported) ? exported : this.transaction.writer.withExternalId(user.type, key);
  }

  async withAddress(address: string): Promise<Item[]> {
    return this.#users(holdsAddress([address]), Infinity);
  }

  async match(record: PersonRecord, draft: Draft): Promise<UserMatch> {
    const key = draft.given.externalId;
    const holder = typeof key === 'string' ? await this.withKey(key) : undefined;
    const keyed = holder && !this.isClaimed(holder.key) ? holder : undefined;
    const keyIsTaken = holder !== undefined;
    const sameKey = holder && `${quote(holder.name)} has the same key ${quote(String(key))}`;
    const sharesAddress = keyed && sharesAny(addressesOf(keyed), draft.held.map(addressOf));
    if (keyed && sharesAny([keyed.name, textOf(keyed, 'fullName')], [draft.name, draft.given.fullName]))
      return { user: keyed, keyIsTaken };
    if (keyed && !record.keyIsLocal) {
      const warning = sharesAddress
        ? undefined
        : `${sameKey}, and is updated, though this record has another name and no address in common.`;
      return { user: keyed, keyIsTaken, isUnsure: !sharesAddress, warning };
    }

    const addresses = draft.held.flatMap((role) => addressOf(role) ?? []);
    const hasOwnKey = key !== undefined && !keyIsTaken && !record.keyIsLocal;
    const namesakes = (await this.#namesakes(draft, addresses)).filter(
      (found) => !hasOwnKey || textOf(found, 'externalId') === undefined,
    );
    const fitting: Item[] = [];
    for (const found of namesakes)
      if (addresses.length > 0 || (await this.#isIdentical(found, draft))) fitting.push(found);
    if (fitting.length > 0) return { user: fitting[0], keyIsTaken, isUnsure: fitting.length > 1 };
    if (sharesAddress) return { user: keyed, keyIsTaken, isUnsure: true };
    if (sameKey)
      return { keyIsTaken, warning: `${sameKey}, but this record is of someone else. It is imported without its key.` };
    const namesake =
      namesakes[0] &&
      `${quote(namesakes[0].name)} has the same name, but without a key or an email address this record counts as someone else.`;
    return { keyIsTaken, warning: namesake };
  }

  /** Unclaimed users with the record's name and, if it has addresses, one of those. */
  async #namesakes({ name, given: { fullName } }: Draft, addresses: readonly string[]): Promise<Item[]> {
    if (!this.storeHadUsers) return [];
    const names = [
      sameText('name', [name]),
      ...(typeof fullName === 'string' ? [sameText('fullName', [fullName])] : []),
    ];
    const where = allOf([...(addresses.length > 0 ? [holdsAddress(addresses)] : []), { is: 'any', of: names }]);
    return (await this.#users(where, this.#firstCreated)).filter(({ key }) => !this.isClaimed(key));
  }

  async #isIdentical(found: Item, draft: Draft): Promise<boolean> {
    if (!hasSameRoles(found, draft) || !hasAllValues(found, withoutKey(draft).given)) return false;
    const attributes = await this.transaction.tree.attributesOf(found);
    return draft.attributes.every((attribute) => attributes.some((own) => isSame(own, attribute)));
  }

  async #users(where: Condition, below: number): Promise<Item[]> {
    const before = below === Infinity ? undefined : { text: '', number: below };
    const query = { scope: 'type', type: user.type, where, order: 'ADDED', before, limit: MAX_NAMESAKES } as const;
    return (await this.transaction.loader.list(query, [])).map(({ item }) => item);
  }
}

function sameText(field: string, texts: readonly string[]): Condition {
  return { is: 'text', field, tests: [{ op: 'in', operand: texts.map(fold), folded: true }] };
}

function holdsAddress(addresses: readonly string[]): Condition {
  return { is: 'holds', collection: email.collection.name, type: email.type, where: sameText('address', addresses) };
}

function addressesOf({ held }: Item): unknown[] {
  return (held?.[email.collection.name] ?? []).map((role) => textOf(role, 'address'));
}

function sharesAny(left: readonly unknown[], right: readonly unknown[]): boolean {
  const folded = (all: readonly unknown[]): string[] => all.filter((text) => typeof text === 'string').map(fold);
  const known = new Set(folded(left));
  return folded(right).some((text) => known.has(text));
}

function hasSameRoles(found: Item, draft: Draft): boolean {
  const held = Object.values(found.held ?? {})
    .flat()
    .filter((role) => role.user === found.key);
  const types = new Set(draft.held.map(({ roleType }) => roleType.type));
  // A format that has no place for systems or for own types cannot be expected to list them.
  const comparable = held.filter(({ type }) => types.has(type) || type === email.type || type === location.type);
  return (
    comparable.length === draft.held.length &&
    draft.held.every((role) =>
      comparable.some((own) => own.type === role.roleType.type && hasAllValues(own, role.given)),
    )
  );
}
