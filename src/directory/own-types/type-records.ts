import { RolebookError } from '../../model/errors.js';
import { isSame } from '../../model/item/item.js';
import { type Catalog, undefinedType } from '../../model/roles/catalog.js';
import type { Field } from '../../model/roles/fields.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { Reader, Writer } from '../../store/repository.js';
import type { Transaction, TransactionWork } from '../write/transaction.js';

// The store records an own type's definition when its first item is written. Processes that share the store compare
// their definitions with that record, so that none of them writes what another would misread. The own fields of
// users are recorded in the same way, as the type `user`.

/** What the stored items of a type depend on. Released stores hold this: only add to it. */
export interface TypeRecord {
  readonly collection: RoleType['collection'];
  readonly version: number;
  /** The kind of each field. For a reference, the type that it points to. */
  readonly fields: Readonly<Record<string, string>>;
  readonly search: Readonly<Record<string, string>>;
}

/** By the name of the type. */
type TypeRecords = Readonly<Record<string, TypeRecord>>;

const SETTING = 'roleTypes';
/**
 * Stored among the records, under a name that no type can have. A running server of format 1 does not read the format
 * again, but refuses to write or export once it finds a type that it lacks.
 */
const FORMAT_FENCE = 'format 2 (upgrade Rolebook)';

export function recordOf(catalog: Catalog, { type, collection, version = 1, fields }: RoleType): TypeRecord {
  const entries = Object.entries(type === catalog.user.type ? (catalog.userFields ?? {}) : fields);
  return {
    collection,
    version,
    fields: Object.fromEntries(entries.map(([name, field]) => [name, storedKindOf(field)])),
    search: Object.fromEntries(
      entries.flatMap(([name, field]) => ('search' in field && field.search ? [[name, field.search]] : [])),
    ),
  };
}

function storedKindOf(field: Field): string {
  if (field.kind === 'reference') return `reference to ${field.target.type}`;
  return field.kind === 'text' && !field.writable ? 'derived' : field.kind;
}

export async function readTypeRecords(reader: Reader): Promise<TypeRecords> {
  const [text] = await reader.settings([SETTING]);
  const { [FORMAT_FENCE]: _, ...records }: TypeRecords = JSON.parse(text ?? '{}');
  return records;
}

export async function writeTypeRecords(writer: Writer, records: TypeRecords): Promise<void> {
  await writer.setSetting(SETTING, JSON.stringify({ [FORMAT_FENCE]: {}, ...records }));
}

/** The recorded types that this catalog lacks, or defines in another way. */
export function differingTypes(catalog: Catalog, records: TypeRecords): string[] {
  return Object.keys(records).filter((type) => {
    const roleType = catalog.named(type);
    return !roleType || !isSame(recordOf(catalog, roleType), records[type]);
  });
}

/** Returns the records, or throws if another process has added or changed a type since this one started. */
export async function readMatchingRecords(catalog: Catalog, reader: Reader): Promise<TypeRecords> {
  const records = await readTypeRecords(reader);
  const [type] = differingTypes(catalog, records);
  if (type === undefined) return records;
  if (!catalog.named(type)) throw undefinedType(type);
  const definition = type === catalog.user.type ? 'the userFields' : `the role type "${type}"`;
  throw new RolebookError(
    'STORE_UNAVAILABLE',
    `Another process has changed ${definition} since this one started. Start this one again, with the same definition.`,
  );
}

/** Runs `work` if the own types match their records, and then records each type that it wrote for the first time. */
export async function withTypeRecords<T>(transaction: Transaction, work: TransactionWork<T>): Promise<T> {
  const { catalog, writer, journal } = transaction;
  const records = await readMatchingRecords(catalog, writer);
  const result = await work(transaction);
  const added = [...catalog.own, ...(catalog.userFields ? [catalog.user] : [])]
    .filter(({ type, collection }) => !records[type] && (journal.types.has(type) || journal.types.has(collection.type)))
    .map((roleType) => [roleType.type, recordOf(catalog, roleType)]);
  if (added.length > 0) await writeTypeRecords(writer, { ...records, ...Object.fromEntries(added) });
  return result;
}
