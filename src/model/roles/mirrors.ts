// Some fields of a user are views of attributes, which stay the stored truth. Attributes are stored apart from the user,
// so the user's derived values hold a copy: pages, filters and the search then read no attributes.

import { type Attribute, type Item, isUser, type Value, type Values, withDerived } from '../item/item.js';
import { namesInAttributes, OTHER_NAMES, SORT_NAMES } from '../person/other-names.js';
import { PHOTO_ATTRIBUTE, PHOTO_MARK, photoMarkOf } from '../person/photo.js';
import { type FieldInput, patchAttributes } from './given.js';
import { user } from './user.js';

export interface Mirror {
  /** The derived value that holds the copy. */
  readonly field: string;
  readonly attribute: string;
  copyOf(values: readonly string[]): Value | undefined;
}

/** The fields that callers can write too. */
const WRITABLE_MIRRORS: readonly Mirror[] = Object.entries(user.fields).flatMap(([field, definition]) =>
  'attribute' in definition && definition.attribute
    ? { field, attribute: definition.attribute, copyOf: ([first]) => first }
    : [],
);

export const MIRRORS: readonly Mirror[] = [
  ...WRITABLE_MIRRORS,
  { field: PHOTO_MARK, attribute: PHOTO_ATTRIBUTE, copyOf: photoMarkOf },
];

const COPIES: readonly string[] = [...MIRRORS.map(({ field }) => field), OTHER_NAMES, SORT_NAMES];

/** Makes a user's copies agree with these attributes, which are all that they have. Other items stay as they are. */
export function withMirrors(item: Item, attributes: readonly Attribute[]): Item {
  if (!isUser(item)) return item;
  const derived = { ...item.derived };
  for (const { field, attribute, copyOf } of MIRRORS) {
    const values = attributes.find(({ key }) => key === attribute)?.values;
    derived[field] = values && copyOf(values);
  }
  return withDerived(item, Object.assign(derived, namesInAttributes(attributes)), item.held);
}

/** Deriving a user again reads no attributes, so the copies are carried over. */
export function carryMirrors(from: Values, to: Record<string, Value>): void {
  for (const field of COPIES) {
    const value = from[field];
    if (value !== undefined) to[field] = value;
  }
}

/** Whether the input sets a field that is a view of an attribute. */
export function setsMirror(input: FieldInput): boolean {
  return WRITABLE_MIRRORS.some(({ field }) => input[field] !== undefined);
}

/**
 * Applies the fields of a user's input that are views of attributes. A form may send both views back with one of them
 * changed, so the one that differs from the attributes `before` wins.
 */
export function applyMirrors(
  input: FieldInput,
  attributes: Attribute[],
  before: readonly Attribute[] = [],
): Attribute[] {
  const patch: Attribute[] = [];
  const named = (input.attributes ?? []) as readonly Attribute[];
  for (const { field, attribute } of WRITABLE_MIRRORS) {
    const sent = input[field] as string | null | undefined;
    const firstIn = (list: readonly Attribute[]) => list.find(({ key }) => key === attribute)?.values[0] ?? null;
    if (sent === undefined || sent === firstIn(attributes)) continue;
    if (sent === firstIn(before) && named.some(({ key }) => key === attribute)) continue;
    patch.push({ key: attribute, values: sent === null ? [] : [sent] });
  }
  return patch.length > 0 ? patchAttributes(patch, attributes) : attributes;
}
