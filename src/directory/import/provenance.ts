import { createHash } from 'node:crypto';
import type { Key } from '../../model/item.js';
import type { Provenance, Writer } from '../../store/repository.js';

/** The names of the fields and attributes that a record set. */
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

/** What one record supplied to a user or collection. A changed record replaces the supply with the same `source`. */
export interface Supply extends SuppliedValues {
  readonly source: string;
  readonly fingerprint: string;
  /** A digest of the file's name. */
  readonly file: string;
  /** Records that this one replaced, from files of other names. Importing those files again changes nothing. */
  readonly replaced?: readonly Pick<Supply, 'file' | 'fingerprint'>[];
  readonly aliases?: readonly string[];
  readonly roles: readonly SuppliedRole[];
  readonly links: readonly (readonly [collection: Key, role: Key])[];
}

export interface Supplies extends Provenance {
  readonly supplies: readonly Supply[];
}

const MOST_REPLACED = 8;

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest().toString('base64url', 0, 16);
}

export async function suppliesOf(writer: Writer, item: Key): Promise<readonly Supply[]> {
  const [provenance] = await writer.provenance([item]);
  return (provenance as Supplies | undefined)?.supplies ?? [];
}

export function suppliesToProvenance(supplies: readonly Supply[]): Supplies {
  return { marks: supplies.flatMap(({ fingerprint, aliases = [] }) => [fingerprint, ...aliases]), supplies };
}

/** Stores `supply` among the item's `earlier` supplies, in place of the one from the same source. */
export async function remember(writer: Writer, item: Key, earlier: readonly Supply[], supply: Supply): Promise<void> {
  const others = earlier.filter(({ source }) => source !== supply.source);
  await writer.setProvenance(item, suppliesToProvenance([...others, supply]));
}

export function replacedBy(file: string, before: Supply | undefined): Supply['replaced'] {
  const all = before ? [...(before.replaced ?? []), { file: before.file, fingerprint: before.fingerprint }] : [];
  const kept = all.filter((replaced) => replaced.file !== file).slice(-MOST_REPLACED);
  return kept.length > 0 ? kept : undefined;
}

export function aliasMark(alias: string): string {
  return digest(['alias', alias]);
}
