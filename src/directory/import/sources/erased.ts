// Keeps a source that still lists an erased person from making them again. All that stays of the person is keyed hashes
// of what a record would be matched by. They are the provenance of the collection `users`, so backups hold them.

import { createHmac, randomBytes } from 'node:crypto';
import { isUnder } from '../../../model/item/change.js';
import { type Item, type Key, textOf, USERS_KEY, type Values } from '../../../model/item/item.js';
import { sourceKeysOf } from '../../../model/person/source-keys.js';
import { email } from '../../../model/roles/email.js';
import { fold } from '../../../model/text.js';
import type { Provenance, Reader } from '../../../store/repository.js';
import { batchesOf } from '../../history/log.js';
import type { Draft } from '../../write/drafts.js';
import type { Transaction } from '../../write/transaction.js';
import { KEYLESS } from '../match/keys.js';
import { addressesOf } from '../match/resemblance.js';
import { joinedName } from '../names.js';
import { draftAddresses } from '../record-drafts.js';
import { savedSources } from './saved-sources.js';

interface UsersProvenance extends Provenance {
  /** Random for each store, so that a hash says nothing apart from it. */
  readonly hashKey?: string;
  readonly erased?: readonly string[];
}

/** What is known of a person, whether stored or in a record. */
interface Traits {
  readonly name: string;
  readonly given: Values;
  readonly addresses: readonly string[];
  readonly keys: readonly { readonly source: string; readonly value: string }[];
}

/** The erased people, as one run of a source sees them. */
export class ErasedPeople {
  readonly #hashes: Set<string>;

  private constructor(
    private readonly stored: UsersProvenance,
    private readonly source: string,
  ) {
    this.#hashes = new Set(stored.erased);
  }

  static async load(reader: Reader, source: string): Promise<ErasedPeople> {
    return new ErasedPeople(await usersProvenance(reader), source);
  }

  has(draft: Draft): boolean {
    return this.#hashesOf(draft).some((hash) => this.#hashes.has(hash));
  }

  forget(draft: Draft): void {
    for (const hash of this.#hashesOf(draft)) this.#hashes.delete(hash);
  }

  async save(transaction: Transaction): Promise<void> {
    if (this.#hashes.size === (this.stored.erased?.length ?? 0)) return;
    const provenance: UsersProvenance = { ...this.stored, erased: [...this.#hashes] };
    await transaction.setProvenance(await transaction.tree.get(USERS_KEY), provenance);
  }

  #hashesOf(draft: Draft): string[] {
    const { source, stored } = this;
    if (stored.hashKey === undefined) return [];
    const value = draft.given.externalId;
    const key = typeof value === 'string' ? { source, value } : { source: KEYLESS, value: source };
    return hashesOf({ ...draft, addresses: draftAddresses(draft), keys: [key] }, stored.hashKey);
  }
}

/** Call it before the log is scrubbed. A directory without sources keeps nothing. */
export async function rememberErased({ writer }: Transaction, key: Key, current: Item | undefined): Promise<void> {
  const traits = current ? traitsOf(current) : await traitsAtRemoval(writer, key);
  if (!traits || (await savedSources(writer)).length === 0) return;
  const { hashKey = randomBytes(32).toString('base64url'), erased } = await usersProvenance(writer);
  const provenance: UsersProvenance = { marks: [], hashKey, erased: union(erased, hashesOf(traits, hashKey)) };
  await writer.setProvenance(USERS_KEY, provenance);
}

/** Takes back a run that restored erased people, after others were erased. */
export function withErasedAgain(current: UsersProvenance, before: UsersProvenance): UsersProvenance {
  return { ...current, erased: union(current.erased, before.erased) };
}

/** Sorted, so that their order does not tell which belong together. */
function union(left: readonly string[] = [], right: readonly string[] = []): string[] {
  return [...new Set([...left, ...right])].sort();
}

async function usersProvenance(reader: Reader): Promise<UsersProvenance> {
  return (await reader.provenance([USERS_KEY]))[0] ?? { marks: [] };
}

function traitsOf(user: Item): Traits {
  const given = { ...user.given, fullName: textOf(user, 'fullName') };
  return { name: user.name, given, addresses: addressesOf(user), keys: sourceKeysOf(user) };
}

async function traitsAtRemoval(reader: Reader, user: Key): Promise<Traits | undefined> {
  const addresses: string[] = [];
  let traits: Traits | undefined;
  for await (const { changes } of batchesOf(reader, { key: user })) {
    for (const change of changes) {
      const given = change.kind === 'REMOVED' && isUnder(change, user) ? change.before?.given : undefined;
      if (change.type === email.type && typeof given?.address === 'string') addresses.push(given.address);
      if (given && change.keys.at(-1) === user)
        traits = {
          name: change.path.at(-1) ?? '',
          given,
          addresses,
          keys: sourceKeysOf({ given, derived: {} } as Item),
        };
    }
  }
  return traits;
}

/** As in matching: a key within its source, or the name together with any key or address. */
function hashesOf({ name, given, addresses, keys }: Traits, hashKey: string): string[] {
  const shown = fold(String(given.fullName ?? joinedName(given) ?? name));
  const real = keys.filter(({ source }) => !source.startsWith('~'));
  const details = [...addresses, ...real.map(({ value }) => value), ...[given.externalId ?? []].flat()];
  // Of someone with neither, there is only the name within the source.
  const bare = addresses.length > 0 ? [] : keys.filter(({ source }) => source === KEYLESS);
  return [
    ...real.map(({ source, value }) => ['key', source, value]),
    ...details.map((detail) => ['name', shown, fold(String(detail))]),
    ...bare.map(({ value }) => ['bare', value, shown]),
  ].map((parts) => createHmac('sha256', hashKey).update(JSON.stringify(parts)).digest().toString('base64url', 0, 16));
}
