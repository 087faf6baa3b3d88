import { type Attribute, type Item, type Key, textOf, type Value, type Values } from '../../model/item.js';
import { fold, isAscii } from '../../model/text.js';
import type { Row } from '../repository.js';
import { packHeld, packItem } from './packed.js';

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
  /** The packed item without `held`. Filters read this, so `held` stands apart to keep it short. */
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
  indexed_fields: { id: number; type: string; field: string };
  /** `term` is the index key of the field's value. */
  terms: { field: number; term: string; item: Key };
  counters: { name: string; value: number };
}

export function itemRow({ item, listing }: Row): ItemRow {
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
    record: packItem(item),
    held: item.held ? packHeld(item.held) : null,
  };
}

function foldedFields({ name, given, derived }: Item): string | null {
  const folded = foldInto(foldInto(isAscii(name) ? undefined : { name: fold(name) }, derived), given);
  return folded ? JSON.stringify(folded) : null;
}

function foldInto(before: Record<string, Value> | undefined, values: Values): Record<string, Value> | undefined {
  let folded = before;
  for (const field in values) {
    const value = values[field];
    if (value === undefined || typeof value === 'number' || isAscii(String(value))) continue;
    folded ??= {};
    folded[field] = typeof value === 'string' ? fold(value) : value.map(fold);
  }
  return folded;
}

export function attributeRows(role: Key, attributes: readonly Attribute[]): AttributeRow[] {
  return attributes
    .flatMap(({ key, values }) => values.map((value) => ({ key, value })))
    .map(({ key, value }, position) => ({
      role,
      position,
      key,
      value,
      folded: isAscii(value) ? null : fold(value),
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
