import { isCount } from '../../formats/json-checks.js';
import { appendTo } from '../../formats/maps.js';
import { digest } from '../../model/digest.js';
import { type Item, isSame, type Key } from '../../model/item/item.js';
import { isStorable } from '../../model/text.js';
import type { Provenance, Writer } from '../../store/repository.js';
import type { Transaction } from '../write/transaction.js';

// Provenance records what each imported record supplied to an item, so that a later import can change or remove those
// values and no others. Its marks, which the store indexes, are the records' fingerprints and aliases. Released
// stores hold these objects as JSON: only add to them.

/** The names of the fields and attributes that a record set. What was there already is not among them. */
export interface SuppliedValues {
  readonly fields: readonly string[];
  readonly attributes: readonly string[];
}

export interface SuppliedRole extends SuppliedValues {
  readonly key: Key;
  readonly type: string;
  /** Its name in the record, which may differ from its stored name. */
  readonly name: string;
  /** The role existed before the record supplied it, so it stays when the record drops it. */
  readonly adopted?: true;
}

/** Where a record comes from. A record with the same `origin` and `scope` as an earlier one is its new version. */
export interface RecordSource {
  /** The format, and the program if that matters, or else `source` and its name. Roles of one name from one origin are one role. */
  readonly origin: string;
  /** `key`, or a digest of the file's name. Without a scope, a record only ever adds and overwrites. */
  readonly scope?: string;
  /** Rolebook wrote the record, so it repeats much that it did not supply. */
  readonly isExport?: true;
  /** Its source owns what it supplies. */
  readonly isAuthoritative?: true;
  /** The values of its source's vanished columns. See `sources/vanished-columns.ts`. */
  readonly frozen?: readonly string[];
  /** After a merge: the key of the user whom it described before. One file may have a record of each. */
  readonly member?: Key;
}

/** What one record supplied to a user or collection. */
export interface SuppliedRecord extends RecordSource, SuppliedValues {
  readonly fingerprint: string;
  readonly aliases?: readonly string[];
  /** The named source no longer has the record. `deactivated` if it made the user inactive for that. */
  readonly missing?: 'noted' | 'deactivated';
  /** The source was authoritative when it deactivated them. */
  readonly isDismissed?: true;
  /** For a collection: its name in the record. */
  readonly name?: string;
  readonly roles: readonly SuppliedRole[];
  readonly links: readonly (readonly [collection: Key, role: Key])[];
}

interface ImportProvenance extends Provenance {
  readonly supplies: readonly SuppliedRecord[];
}

/** Without a limit, daily files with the date in their names would each add a record for ever. */
const MAX_SUPPLIED_RECORDS = 16;

/** What earlier imports supplied to one item, split into the last version of the record from `source`, and the rest. */
export class PreviousImports {
  readonly all: readonly SuppliedRecord[];
  /** The record's own last version. */
  readonly own: SuppliedRecord | undefined;
  /** The other records whose values must be kept. Exports do not count, since they only repeat what was stored. */
  readonly others: readonly SuppliedRecord[];
  /** Those of `others` whose values this record may not overwrite. */
  readonly owners: readonly SuppliedRecord[];
  /** Those of `others` whose values stay when this record drops them. A named source has the last word over files. */
  readonly keepers: readonly SuppliedRecord[];
  readonly isNamed: boolean;
  /** The values that the record would have changed, by the source that owns them. */
  readonly heldBack = new Map<string, string[]>();

  constructor(
    readonly source: RecordSource,
    /** Undefined for an item that this import created. */
    private readonly before?: readonly SuppliedRecord[],
    /** The origin that the record would have without a named source. */
    readonly formatOrigin = source.origin,
  ) {
    this.all = before ?? [];
    this.own = this.all.find(
      (earlier) => isFrom(earlier, source) && (source.member === undefined || earlier.member === source.member),
    );
    this.others = this.all.filter((earlier) => earlier !== this.own && !earlier.isExport);
    this.owners = this.others.filter((earlier) => earlier.isAuthoritative && !isFrom(earlier, source));
    this.isNamed = sourceNameOf(source) !== undefined;
    const named = this.others.filter((earlier) => sourceNameOf(earlier) !== undefined);
    this.keepers = source.isAuthoritative ? this.owners : this.isNamed ? named : this.others;
  }

  static async of(writer: Writer, item: Key, source: RecordSource, formatOrigin?: string): Promise<PreviousImports> {
    return new PreviousImports(source, await suppliedRecordsOf(writer, item), formatOrigin);
  }

  holdBack(owner: SuppliedRecord, value: string): void {
    appendTo(this.heldBack, sourceNameOf(owner) ?? '', value);
  }

  /** All that the record's source supplied before. A merged user may have several records. */
  get fromSource(): readonly SuppliedRecord[] {
    return this.all.filter((earlier) => isFrom(earlier, this.source));
  }

  /** The record of an authoritative source that deactivated the user, if that keeps this source from bringing them back. */
  get dismissal(): SuppliedRecord | undefined {
    if (this.source.isAuthoritative) return undefined;
    return this.others.find((each) => each.isDismissed && each.missing === 'deactivated' && !isFrom(each, this.source));
  }

  /** Whether a value that the record's new version leaves out is to be removed. */
  get mayWithdraw(): boolean {
    return this.source.scope !== undefined;
  }

  /** Stores the record's new version in place of its last. */
  async remember(
    transaction: Transaction,
    item: Item,
    supplied: Omit<SuppliedRecord, keyof RecordSource>,
  ): Promise<void> {
    const version = Object.assign({}, this.source, supplied, this.own?.member && { member: this.own.member });
    if (this.own && isSame(this.own, version)) return;
    // A source misses a merged user as a whole, and any of their records brings them back.
    const { missing } = version;
    const rest = this.all
      .filter((earlier) => earlier !== this.own)
      .map((earlier) =>
        isFrom(earlier, this.source) ? { ...earlier, missing, ...(missing && { fingerprint: '' }) } : earlier,
      );
    const supplies = [...rest, version].filter(
      (each, index, all) =>
        index >= all.length - MAX_SUPPLIED_RECORDS || sourceNameOf(each) !== undefined || each.member !== undefined,
    );
    const provenance = provenanceOf(supplies);
    await (this.before
      ? transaction.setProvenance(item, provenance)
      : transaction.writer.setProvenance(item.key, provenance));
  }
}

function isFrom({ origin, scope }: RecordSource, source: RecordSource): boolean {
  return origin === source.origin && scope === source.scope;
}

export async function suppliedRecordsOf(writer: Writer, item: Key): Promise<readonly SuppliedRecord[]> {
  return suppliedRecordsIn((await writer.provenance([item]))[0]);
}

export function suppliedRecordsIn(provenance: Provenance | undefined): readonly SuppliedRecord[] {
  return (provenance as ImportProvenance | undefined)?.supplies ?? [];
}

const NAMED_ORIGIN = 'source ';

/** All files of a named source are versions of one list. */
export function namedSource(name: string): RecordSource {
  return { origin: NAMED_ORIGIN + name, scope: 'key' };
}

export function sourceNameOf({ origin }: RecordSource): string | undefined {
  return origin.startsWith(NAMED_ORIGIN) ? origin.slice(NAMED_ORIGIN.length) : undefined;
}

/** The highest key that a provenance names. The provenance may come from a backup file, so its shape is not trusted. */
export function highestKeyIn(provenance: Provenance | undefined): Key {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  return listOf((provenance as Partial<ImportProvenance> | undefined)?.supplies)
    .map((earlier) => Object(earlier) as Partial<SuppliedRecord>)
    .flatMap(({ roles, links }) => [...listOf(roles).map((role) => Object(role).key), ...listOf(links).flat()])
    .filter(isCount)
    .reduce((highest, key) => Math.max(highest, key), 0);
}

/** Makes the next import merge every record again, for an item that is no longer as those records left it. */
export function withoutFingerprints(provenance: Provenance): Provenance {
  const supplies = suppliedRecordsIn(provenance).map((earlier) => ({
    ...earlier,
    fingerprint: '',
  }));
  return provenanceOf(supplies);
}

export function provenanceOf(supplies: readonly SuppliedRecord[]): ImportProvenance {
  const marks = supplies.flatMap(({ fingerprint, aliases = [] }) =>
    fingerprint ? [fingerprint, ...aliases] : aliases,
  );
  return { marks, supplies };
}

const LONGEST_PLAIN_ALIAS = 200;

/** The mark by which the store finds an alias. Its space keeps it apart from fingerprints, which have none. */
export function aliasMark(alias: string): string {
  return `alias ${alias.length <= LONGEST_PLAIN_ALIAS && isStorable(alias) ? alias : digest(alias)}`;
}
