import type { PersonRecord } from '../../../formats/record.js';
import { type Item, idInUri, type Key } from '../../../model/item/item.js';
import type { Draft } from '../../write/drafts.js';
import type { Transaction } from '../../write/transaction.js';
import { keysFrom, UNNAMED } from '../match/keys.js';
import type { UserMatch } from '../match/matcher.js';
import { type PreviousImports, type SuppliedRecord, suppliedRecordsOf } from '../provenance.js';
import { isExported } from '../record-identity.js';
import { ANY_MERGE, keyMark, MERGE_ORIGIN, nameMarksOfRecord } from './marks.js';

/** Finds the merged users that changed records describe. Several records of one file may lead to one such user. */
export class MergedUsers {
  readonly #found = new WeakMap<Draft, { readonly user: Key; readonly mark: string }>();
  /** The fingerprints of the records that this file has repeated so far. */
  readonly #unchanged = new Set<string>();
  #hasAny: boolean | undefined;

  constructor(
    private readonly transaction: Transaction,
    private readonly source: string | undefined,
  ) {}

  /** One read for a batch. Nearly always it finds nothing, and `match` then reads nothing. */
  async lookUp(
    records: readonly PersonRecord[],
    drafts: readonly (Draft | undefined)[],
    unchanged: readonly string[],
  ): Promise<void> {
    this.#hasAny ??= (await this.transaction.writer.marked([ANY_MERGE]))[0] !== undefined;
    if (!this.#hasAny) return;
    for (const fingerprint of unchanged) this.#unchanged.add(fingerprint);
    const asked = records.flatMap((record, index) => {
      const draft = drafts[index];
      return draft ? this.#marksOf(record, draft).map((mark) => ({ draft, mark })) : [];
    });
    const users = await this.transaction.writer.marked(asked.map(({ mark }) => mark));
    for (const [index, { draft, mark }] of asked.entries()) {
      const user = users[index];
      if (user !== undefined && !this.#found.has(draft)) this.#found.set(draft, { user, mark });
    }
  }

  async match(record: PersonRecord, draft: Draft, fingerprint: string): Promise<UserMatch | undefined> {
    const found = this.#found.get(draft);
    if (!found) return undefined;
    const user = await this.transaction.tree.get(found.user);
    if (this.#isTrusted(record) && !this.#stillHas(user, record)) return undefined;
    const supplies = await suppliedRecordsOf(this.transaction.writer, user.key);
    const members = supplies.flatMap(({ origin, aliases, member }) =>
      origin === MERGE_ORIGIN && aliases?.includes(found.mark) ? (member ?? []) : [],
    );
    // Two duplicates may have had one name and address. Then it is the one whose record the file has not repeated.
    const isRepeated = (key: Key): boolean =>
      supplies.some((each) => each.member === key && this.#unchanged.has(each.fingerprint));
    const member =
      supplies.find((each) => each.fingerprint === fingerprint)?.member ??
      members.find((key) => !isRepeated(key)) ??
      members[0];
    return member === undefined ? undefined : { user, member, isKeyFree: false };
  }

  #marksOf(record: PersonRecord, draft: Draft): string[] {
    return this.#isTrusted(record) ? [keyMark(record.key ?? '')] : nameMarksOfRecord(draft, this.source);
  }

  /** Whether the record has a key that alone tells who it is. */
  #isTrusted({ key, keyIsLocal }: PersonRecord): boolean {
    return key !== undefined && (this.source !== undefined || !keyIsLocal);
  }

  /** The same text may be another source's key, or have been given to someone else since. */
  #stillHas(user: Item, record: PersonRecord): boolean {
    const { key = '' } = record;
    if (idInUri(key) !== undefined || (isExported(record) && this.source === undefined)) return true;
    return keysFrom(user, this.source ?? UNNAMED).includes(key);
  }
}

/**
 * Whether a record is that of a user who was merged away, so that the merge has settled its conflicts. A named source
 * still speaks in full, through its oldest record if it has several.
 */
export function isSettled(user: Item, { all, source, isNamed }: PreviousImports): boolean {
  const { member = user.key } = source;
  const outranks = (other: SuppliedRecord): boolean =>
    other.origin === source.origin && (other.member === user.key || (other.member ?? user.key) < member);
  return member !== user.key && (!isNamed || all.some(outranks));
}

/** A settled record only fills gaps, and changes the values that it supplied. */
export async function withoutSettledValues(
  { tree }: Transaction,
  user: Item,
  draft: Draft,
  previous: PreviousImports,
): Promise<Draft> {
  if (!isSettled(user, previous)) return draft;
  const { own } = previous;
  const taken = new Set((await tree.attributesOf(user)).map(({ key }) => key));
  const isOpen = (field: string): boolean =>
    own?.fields.includes(field) ||
    (NAME_PARTS.includes(field) && user.given.surname ? false : user.given[field] === undefined);
  return {
    ...draft,
    given: Object.fromEntries(Object.entries(draft.given).filter(([field]) => isOpen(field))),
    attributes: draft.attributes.filter(({ key }) => !taken.has(key) || own?.attributes.includes(key)),
  };
}

/** A user with a surname has these already, though they are not given. */
const NAME_PARTS: readonly string[] = ['fullName', 'formalName', 'initials', 'prefix'];
