import type { PersonRecord } from '../../formats/record.js';
import { allOf, type Condition } from '../../model/condition.js';
import { type Item, idInUri, isUser, type Key, textOf } from '../../model/item.js';
import { email } from '../../model/roles/email.js';
import { system } from '../../model/roles/system.js';
import { user } from '../../model/roles/user.js';
import { fold } from '../../model/text.js';
import type { Draft } from '../drafts.js';
import type { Transaction } from '../transaction.js';
import { addressOf, saysNothingNew } from './merge.js';
import { withoutKey } from './record-drafts.js';

/** Bounds the work for one record among thousands of namesakes. */
const MOST_NAMESAKES = 50;

/** Finds the user that a record describes, and keeps two records of one file from getting the same one. */
export class Matcher {
  readonly #claimed = new Set<Key>();
  /** Keys rise, so every user from this one on was created by this file. */
  #firstCreated = Infinity;

  constructor(
    private readonly transaction: Transaction,
    private readonly storeHadUsers: boolean,
  ) {}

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

  /** Unclaimed users of the same name who share an address with the record or, if it has none, say all that it says. */
  async namesakes(record: PersonRecord, draft: Draft): Promise<Item[]> {
    if (!this.storeHadUsers) return [];
    const addresses = draft.held.flatMap((role) => addressOf(role) ?? []);
    const { fullName } = draft.given;
    const names = [
      sameText('name', [record.name]),
      ...(typeof fullName === 'string' ? [sameText('fullName', [fullName])] : []),
    ];
    const where = allOf([...(addresses.length > 0 ? [holdsAddress(addresses)] : []), { is: 'any', of: names }]);
    const keyed = draft.given.externalId !== undefined;
    return (await this.#users(where, this.#firstCreated)).filter(
      (found) =>
        !this.isClaimed(found.key) &&
        !(keyed && textOf(found, 'externalId') !== undefined) &&
        (addresses.length > 0 || isIdentical(found, draft)),
    );
  }

  async #users(where: Condition, below: number): Promise<Item[]> {
    const before = below === Infinity ? undefined : { text: '', number: below };
    const query = { scope: 'type', type: user.type, where, order: 'ADDED', before, limit: MOST_NAMESAKES } as const;
    return (await this.transaction.source.list(query, [])).map(({ item }) => item);
  }
}

function sameText(field: string, texts: readonly string[]): Condition {
  return { is: 'text', field, tests: [{ op: 'in', operand: texts.map(fold), folded: true }] };
}

function holdsAddress(addresses: readonly string[]): Condition {
  return { is: 'holds', collection: email.collection.name, type: email.type, where: sameText('address', addresses) };
}

/** Whether the user has the record's name, or one of its addresses. */
export function resembles(found: Item, draft: Draft): boolean {
  const theirs = [
    found.name,
    textOf(found, 'fullName'),
    ...(found.held?.[email.collection.name] ?? []).map((role) => textOf(role, 'address')),
  ];
  const known = new Set(theirs.map((text) => text && fold(text)));
  return [draft.name, draft.given.fullName, ...draft.held.map(addressOf)].some(
    (text) => typeof text === 'string' && known.has(fold(text)),
  );
}

function isIdentical(found: Item, draft: Draft): boolean {
  const held = Object.values(found.held ?? {})
    .flat()
    .filter((role) => role.user === found.key);
  const types = new Set(draft.held.map(({ roleType }) => roleType.type));
  // A format that has no place for systems cannot be expected to list them.
  const comparable = held.filter(({ type }) => types.has(type) || type !== system.type);
  return (
    saysNothingNew(found, withoutKey(draft).given) &&
    comparable.length === draft.held.length &&
    draft.held.every((role) =>
      comparable.some((own) => own.type === role.roleType.type && saysNothingNew(own, role.given)),
    )
  );
}
