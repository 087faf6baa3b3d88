import { isSame, textOf, type Value } from '../../../model/item/item.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { fold, oneLine } from '../../../model/text.js';
import { isSameTypedNumber } from '../compare/phones.js';
import type { Member } from './values.js';

/** Whether `other` is `own` once more, so that a merge keeps only `own`. */
export function isSameRole(own: Member, other: Member): boolean {
  const [left, right] = [own.item, other.item];
  // Each has a key that something outside may refer to.
  if (left.given.externalId !== undefined && right.given.externalId !== undefined) return false;
  if (left.type === email.type)
    return textOf(left, 'address')?.toLowerCase() === textOf(right, 'address')?.toLowerCase();
  if (left.type !== location.type)
    return left.name === right.name && isSame(left.given, right.given) && isSame(own.attributes, other.attributes);

  const fields = Object.keys(left.given).filter((field) => field in right.given);
  const isOnePartOfOther = [left, right].some(({ given }) => Object.keys(given).length === fields.length);
  return (
    isOnePartOfOther &&
    // A city alone does not make a home and an office one place.
    (left.name === right.name || fields.includes('street') || fields.includes('phones')) &&
    fields.every((field) => isAmong(right.given[field], left.given[field]))
  );
}

/** The lists of a location are its phone and fax numbers. */
function isAmong(value: Value | undefined, own: Value | undefined): boolean {
  if (typeof value === 'object' && typeof own === 'object')
    return value.every((number) => own.some((each) => isSameTypedNumber(number, each)));
  return fold(oneLine(String(value))) === fold(oneLine(String(own)));
}
