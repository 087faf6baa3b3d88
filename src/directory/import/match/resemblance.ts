// How a record compares with a stored user. Apart from keys, these are the only stored values that decide a match,
// and only if a maintainer wrote them.

import { fieldValue, type Item, isSame, textOf, type Values } from '../../../model/item/item.js';
import type { Condition } from '../../../model/query/condition.js';
import { verifiedPart } from '../../../model/roles/authorship.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { fold } from '../../../model/text.js';
import type { Tree } from '../../read/tree.js';
import type { Draft } from '../../write/drafts.js';
import { draftAddresses, withoutKey } from '../record-drafts.js';

export function addressesOf(user: Item): string[] {
  return (verifiedPart(user).held?.[email.collection.name] ?? []).flatMap((role) => textOf(role, 'address') ?? []);
}

export function sharesAddress(user: Item, draft: Draft): boolean {
  return sharesAny(addressesOf(user), draftAddresses(draft));
}

export function sharesName(user: Item, draft: Draft): boolean {
  return sharesAny([user.name, textOf(verifiedPart(user), 'fullName')], [draft.name, draft.given.fullName]);
}

export function sharesFirstName(user: Item, draft: Draft): boolean {
  const first = ({ firstName, fullName }: Values): string => String(firstName ?? fullName).split(' ')[0] ?? '';
  return sharesAny([first(verifiedPart(user).given)], [first(draft.given)]);
}

export function hasName({ name, given: { fullName } }: Draft): Condition {
  const shown = typeof fullName === 'string' ? [sameText('fullName', [fullName])] : [];
  return { is: 'any', of: [sameText('name', [name]), ...shown] };
}

export function holdsAddress(addresses: readonly string[]): Condition {
  return { is: 'holds', collection: email.collection.name, type: email.type, where: sameText('address', addresses) };
}

/** Whether the user has all that the record says, and no other emails or locations. */
export async function isIdentical(tree: Tree, user: Item, draft: Draft): Promise<boolean> {
  const verified = verifiedPart(user);
  if (!hasSameRoles(verified, draft) || !hasAllValues(verified, withoutKey(draft).given)) return false;
  const attributes = await tree.attributesOf(user);
  return draft.attributes.every((attribute) => attributes.some((own) => isSame(own, attribute)));
}

export function hasAllValues(role: Item, given: Values): boolean {
  return Object.entries(given).every(([field, value]) => isSame(fieldValue(role, field), value));
}

export function sameText(field: string, texts: readonly string[]): Condition {
  return { is: 'text', field, tests: [{ op: 'in', operand: texts.map(fold), folded: true }] };
}

function sharesAny(left: readonly unknown[], right: readonly unknown[]): boolean {
  const folded = (all: readonly unknown[]): string[] => all.filter((text) => typeof text === 'string').map(fold);
  const known = new Set(folded(left));
  return folded(right).some((text) => known.has(text));
}

function hasSameRoles(found: Item, draft: Draft): boolean {
  const held = Object.values(found.held ?? {})
    .flat()
    .filter((role) => role.user === found.key);
  const types = new Set(draft.held.map(({ roleType }) => roleType.type));
  // A format that has no place for systems or for own types cannot be expected to list them.
  const comparable = held.filter(({ type }) => types.has(type) || type === email.type || type === location.type);
  return (
    comparable.length === draft.held.length &&
    draft.held.every((role) =>
      comparable.some((own) => own.type === role.roleType.type && hasAllValues(own, role.given)),
    )
  );
}
