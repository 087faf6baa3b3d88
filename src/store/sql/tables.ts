import { type Attribute, type Item, type Key, textOf, type Value } from '../../model/item.js';
import type { Listing } from '../../model/listing.js';
import { fold } from '../../model/text.js';

export interface ItemRow {
  key: Key;
  parent: Key | null;
  kind: string;
  type: string;
  name: string;
  position: number;
  user: Key | null;
  external_id: string | null;
  sort_key: string | null;
  words: string | null;
  /** JSON: the folded value of each field for which it is not simply the value in ASCII lower case. */
  folded: string | null;
  /** JSON: the item without `held`. Filters read this, so `held` stands apart to keep it short. */
  record: string;
  held: string | null;
}

export interface AttributeRow {
  role: Key;
  position: number;
  key: string;
  /** Null when it is the value in ASCII lower case. */
  folded: string | null;
  value: string;
}

export interface Tables {
  items: ItemRow;
  /** `name` is the role's, so that an index can order a collection by it. */
  links: { collection: Key; role: Key; position: number; name: string };
  attributes: AttributeRow;
  provenance: { item: Key; record: string };
  marks: { item: Key; mark: string };
  counters: { name: string; value: number };
}

export function itemRow(item: Item, listing: Listing | undefined): ItemRow {
  const { held, ...record } = item;
  return {
    key: item.key,
    parent: item.parent ?? null,
    kind: item.kind,
    type: item.type,
    name: item.name,
    position: item.position,
    user: item.user ?? null,
    external_id: textOf(item, 'externalId') ?? null,
    sort_key: listing?.sortKey ?? null,
    words: listing?.words ?? null,
    folded: foldedFields(item),
    record: JSON.stringify(record),
    held: held ? JSON.stringify(held) : null,
  };
}

export function itemOf({ record, held }: Pick<ItemRow, 'record' | 'held'>): Item {
  const item = JSON.parse(record);
  if (held !== null) item.held = JSON.parse(held);
  return item;
}

const NON_ASCII = /[^\0-\x7f]/;

function foldedFields(item: Item): string | null {
  let folded: Record<string, Value> | undefined;
  for (const values of [{ name: item.name }, item.derived, item.given] as Record<string, Value | undefined>[]) {
    for (const field in values) {
      const value = values[field];
      if (value === undefined || typeof value === 'number' || !NON_ASCII.test(String(value))) continue;
      folded ??= {};
      folded[field] = typeof value === 'string' ? fold(value) : value.map(fold);
    }
  }
  return folded ? JSON.stringify(folded) : null;
}

export function attributeRows(role: Key, attributes: readonly Attribute[]): AttributeRow[] {
  return attributes
    .flatMap(({ key, values }) => values.map((value) => ({ key, value })))
    .map(({ key, value }, position) => ({
      role,
      position,
      key,
      value,
      folded: NON_ASCII.test(value) ? fold(value) : null,
    }));
}

/** The attributes of each role, from rows in the order of their position. */
export function attributesOf(rows: readonly Omit<AttributeRow, 'folded' | 'position'>[]): Map<Key, Attribute[]> {
  const byRole = new Map<Key, { key: string; values: string[] }[]>();
  for (const { role, key, value } of rows) {
    const attributes = byRole.get(role) ?? [];
    byRole.set(role, attributes);
    const last = attributes.at(-1);
    if (last?.key === key) last.values.push(value);
    else attributes.push({ key, values: [value] });
  }
  return byRole;
}
