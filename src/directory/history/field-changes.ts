import type { Attachment, Change, ChangeSide } from '../../model/item/change.js';
import { type Attribute, type Item, isSame, type Values } from '../../model/item/item.js';
import { SOURCE_KEYS } from '../../model/person/source-keys.js';
import type { Catalog } from '../../model/roles/catalog.js';
import { valuesByKey } from './describe-changes.js';

export interface FieldChange {
  readonly field: string;
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

const ATTRIBUTE = 'attributes.';

/** Every value that a change holds, but for secrets and internal fields. */
export function fieldChangesOf(catalog: Catalog, change: Change, attachment: Attachment | undefined): FieldChange[] {
  if (change.mark === 'erased' && change.kind === 'MOVED') return [];
  const before = valuesOf(change.before, attachment?.before);
  const after = valuesOf(change.after, attachment?.after);
  if (change.kind === 'MOVED') after.set('parent', change.path.slice(0, -1));
  const fields = catalog.named(change.type)?.fields;
  const isShown = (field: string): boolean => (fields ? fields[field]?.kind !== 'internal' : field !== SOURCE_KEYS);
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter(isShown)
    .map((field) =>
      fields?.[field]?.kind === 'secret' ? { field } : { field, before: before.get(field), after: after.get(field) },
    );
}

/** The item as it is now, which every caller can read anyway. */
interface CurrentState {
  readonly item: Item | undefined;
  readonly path: readonly string[];
  readonly attributes: readonly Attribute[];
  /** The id of the role that the change linked, if it is still linked. */
  readonly role: string | undefined;
}

/** Keeps the names of the fields, and the values that are still true. An attribute's key counts as a value. */
export function withoutPastValues(changes: readonly FieldChange[], state: CurrentState): FieldChange[] {
  const { item, path, attributes, role } = state;
  const side = item && { name: item.name, type: item.type, given: item.given, role, line: { keys: [], path } };
  const current = valuesOf(side, attributes);
  return changes
    .filter(({ field }) => !field.startsWith(ATTRIBUTE) || current.has(field))
    .map(({ field, after }) => ({ field, after: isSame(after, current.get(field)) ? after : undefined }));
}

function valuesOf(side: ChangeSide = {}, attributes: readonly Attribute[] = []): Map<string, readonly string[]> {
  const { name, type, line, role, given } = side;
  const named: Values = { name, type, parent: line?.path.slice(0, -1), link: role, ...given };
  const values = new Map<string, readonly string[]>();
  for (const [field, value] of Object.entries(named)) {
    if (value !== undefined) values.set(field, typeof value === 'object' ? value : [String(value)]);
  }
  for (const [key, own] of valuesByKey(attributes)) values.set(ATTRIBUTE + key, own);
  return values;
}
