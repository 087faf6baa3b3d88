import { isCount } from '../../formats/json-checks.js';
import { digest } from '../../model/digest.js';
import type { Item, Key } from '../../model/item/item.js';
import { isStorable } from '../../model/text.js';
import type { Provenance, Writer } from '../../store/repository.js';
import type { Transaction } from '../write/transaction.js';

/** The names of the fields and attributes that a record set. What was there already is not among them. */
export interface SuppliedValues {
  readonly fields: readonly string[];
  readonly attributes: readonly string[];
}

export interface SuppliedRole extends SuppliedValues {
  readonly key: Key;
  readonly type: string;
  /** Its name in the record. It may have another here. */
  readonly name: string;
  /** The role was here before the record was, so it stays when the record drops it. */
  readonly adopted?: true;
}

/** Where a record comes from. A record with the same `origin` and `scope` as an earlier one is its new version. */
export interface RecordSource {
  /** The format, and the program if that matters. Roles of one name from one origin are one role. */
  readonly origin: string;
  /** `key`, or a digest of the file's name. Without a scope, a record only ever adds and overwrites. */
  readonly scope?: string;
  /** Rolebook wrote the record, so it repeats much that it did not supply. */
  readonly isExport?: true;
}

/** What one record supplied to a user or collection. */
export interface SuppliedRecord extends RecordSource, SuppliedValues {
  readonly fingerprint: string;
  readonly aliases?: readonly string[];
  /** For a collection: its name in the record. */
  readonly name?: string;
  readonly roles: readonly SuppliedRole[];
  readonly links: readonly (readonly [collection: Key, role: Key])[];
}

interface Supplies extends Provenance {
  readonly supplies: readonly SuppliedRecord[];
}

/** Files with the date in their name would otherwise pile up. */
const MOST_SUPPLIES = 16;

/** What earlier imports supplied to one item, as a record from `source` has to see it. */
export class PreviousImports {
  readonly all: readonly SuppliedRecord[];
  /** The record's own last version. */
  readonly own: SuppliedRecord | undefined;
  /** The other records that stand behind what they supplied. */
  readonly others: readonly SuppliedRecord[];

  constructor(
    readonly source: RecordSource,
    /** Undefined for an item that this import created. */
    private readonly before?: readonly SuppliedRecord[],
  ) {
    this.all = before ?? [];
    this.own = this.all.find(({ origin, scope }) => origin === source.origin && scope === source.scope);
    this.others = this.all.filter((supply) => supply !== this.own && !supply.isExport);
  }

  static async of(writer: Writer, item: Key, source: RecordSource): Promise<PreviousImports> {
    return new PreviousImports(source, await suppliesOf(writer, item));
  }

  /** Whether leaving something out withdraws it. */
  get mayWithdraw(): boolean {
    return this.source.scope !== undefined;
  }

  /** Stores the record's new version in place of its last. */
  async remember(
    transaction: Transaction,
    item: Item,
    supplied: Omit<SuppliedRecord, keyof RecordSource>,
  ): Promise<void> {
    const supplies = [
      ...this.all.filter((supply) => supply !== this.own),
      Object.assign({}, this.source, supplied),
    ].slice(-MOST_SUPPLIES);
    const provenance = provenanceOf(supplies);
    await (this.before
      ? transaction.setProvenance(item, provenance)
      : transaction.writer.setProvenance(item.key, provenance));
  }
}

export async function suppliesOf(writer: Writer, item: Key): Promise<readonly SuppliedRecord[]> {
  const [provenance] = await writer.provenance([item]);
  return (provenance as Supplies | undefined)?.supplies ?? [];
}

/** The highest key that it remembers, of an item that may be gone. It may come from a file, so nothing is assumed. */
export function highestKeyIn(provenance: Provenance | undefined): Key {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  return listOf((provenance as Partial<Supplies> | undefined)?.supplies)
    .map((supply) => Object(supply) as Partial<SuppliedRecord>)
    .flatMap(({ roles, links }) => [...listOf(roles).map((role) => Object(role).key), ...listOf(links).flat()])
    .filter(isCount)
    .reduce((highest, key) => Math.max(highest, key), 0);
}

/** For when the item is no longer what its records made it, so that none of them counts as unchanged. */
export function withoutFingerprints(provenance: Provenance): Provenance {
  const supplies = ((provenance as Partial<Supplies>).supplies ?? []).map((supply) => ({ ...supply, fingerprint: '' }));
  return provenanceOf(supplies);
}

function provenanceOf(supplies: readonly SuppliedRecord[]): Supplies {
  const marks = supplies.flatMap(({ fingerprint, aliases = [] }) =>
    fingerprint ? [fingerprint, ...aliases] : aliases,
  );
  return { marks, supplies };
}

const LONGEST_PLAIN_ALIAS = 200;

/** No digest holds a blank, so a mark of either form is never a fingerprint. */
export function aliasMark(alias: string): string {
  return `alias ${alias.length <= LONGEST_PLAIN_ALIAS && isStorable(alias) ? alias : digest(alias)}`;
}
