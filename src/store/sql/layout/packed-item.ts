import type { Item, Key } from '../../../model/item/item.js';

/** An item as a JSON array. Without the names of its parts it is a third smaller, and quicker to write and to read. */
type PackedItem = [
  key: Item['key'],
  name: Item['name'],
  id: Item['id'],
  type: Item['type'],
  kind: Item['kind'],
  given: Item['given'],
  derived: Item['derived'],
  /** These three are written by `packNearby`. 0 stands for none. */
  parent: number,
  user: number,
  position: number,
  version: number,
  createdAt: number,
  /** These two are left out if both are 0. */
  updatedLater?: number,
  hasAttributes?: 0 | 1,
];

/** The array index of each part of a packed item that is read without unpacking it. */
export const PACKED_INDEX = { key: 0, name: 1, id: 2, type: 3, kind: 4, given: 5, derived: 6 } as const;

export function packItem(item: Item): string {
  const { key, given, derived, id, kind, type, name, parent, user, position, version, createdAt, updatedAt } = item;
  const packed: PackedItem = [
    key,
    name,
    id,
    type,
    kind,
    given,
    derived,
    packNearby(key, parent),
    packNearby(key, user),
    packNearby(key, position),
    version,
    createdAt,
  ];
  if (updatedAt !== createdAt || item.hasAttributes) packed.push(updatedAt - createdAt, item.hasAttributes ? 1 : 0);
  return JSON.stringify(packed);
}

/** A number at or just below the item's key takes fewer digits as a distance: -1 is the key, -2 the one before. */
function packNearby(key: Key, number: number | undefined): number {
  if (number === undefined) return 0;
  return number <= key && key - number < Math.min(number, 99) ? number - key - 1 : number;
}

function unpackNearby(key: Key, packed: number): number {
  return packed < 0 ? key + packed + 1 : packed;
}

/** Comes before each list and role in `held`. To JSON it is white space, and no string holds it unescaped. */
export const HELD_SEPARATOR = '\r';

/** The copies of a user's roles as JSON, with separators by which each is found without parsing. */
export function packHeld(held: NonNullable<Item['held']>, pack: (role: Item) => string): string {
  const lists = Object.keys(held).map(
    (name) => `${HELD_SEPARATOR}"${name}":[${held[name]?.map((role) => HELD_SEPARATOR + pack(role)).join()}]`,
  );
  return `{${lists.join()}}`;
}

export function unpackItem(record: string, held: string | null): Item {
  if (held === null) return unpack(JSON.parse(record), undefined);
  const lists: Record<string, readonly (PackedItem | Item)[]> = JSON.parse(held);
  for (const name in lists) lists[name] = (lists[name] as PackedItem[]).map((role) => unpack(role, undefined));
  return unpack(JSON.parse(record), lists as Item['held']);
}

function unpack(packed: PackedItem, held: Item['held']): Item {
  const key = packed[0];
  return {
    key,
    id: packed[2],
    kind: packed[4],
    type: packed[3],
    name: packed[1],
    parent: unpackNearby(key, packed[7]) || undefined,
    user: unpackNearby(key, packed[8]) || undefined,
    position: unpackNearby(key, packed[9]),
    version: packed[10],
    createdAt: packed[11],
    updatedAt: packed[11] + (packed[12] ?? 0),
    given: packed[5],
    derived: packed[6],
    hasAttributes: packed[13] === 1 || undefined,
    held,
  };
}
