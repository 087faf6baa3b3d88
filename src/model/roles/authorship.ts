// Anyone who may edit their own profile can give themselves a colleague's name and address. So a role remembers which of
// its values were last written by someone who is no maintainer, and those never decide who a person is.

import { fieldValue, type Item, isSame, textsOf, type Values, withDerived, withGiven } from '../item/item.js';
import type { RoleType } from './role-type.js';

/** The derived list of those fields. No own field can have this name. */
export const UNVERIFIED = '_unverified';

export function unverifiedFields(role: Item): readonly string[] {
  return textsOf(role, UNVERIFIED);
}

export function withUnverified(role: Item, fields: readonly string[] | undefined): Item {
  if (!fields?.length && role.derived[UNVERIFIED] === undefined) return role;
  const { [UNVERIFIED]: _, ...derived } = role.derived;
  return withDerived(role, fields?.length ? { ...derived, [UNVERIFIED]: fields } : derived, role.held);
}

/** Notes who wrote the values that differ from `before`, be they given or derived. */
export function withAuthor({ fields }: RoleType, before: Item | undefined, after: Item, isMaintainer: boolean): Item {
  const marked = before ? unverifiedFields(before) : [];
  if (isMaintainer && marked.length === 0) return after;
  const isChanged = (field: string): boolean => !isSame(before && fieldValue(before, field), fieldValue(after, field));
  // A maintainer who gives the value that was only a default vouches for it.
  const stays = (field: string): boolean =>
    marked.includes(field) && !(isMaintainer && field in after.given && !(field in (before?.given ?? {})));
  const unverified = Object.keys(fields).filter((field) => (isChanged(field) ? !isMaintainer : stays(field)));
  return withUnverified(
    after,
    unverified.filter((field) => fieldValue(after, field) !== undefined),
  );
}

/** The role without those values. For a user, their held roles lose them too. Match people by this, and never store it. */
export function verifiedPart(role: Item): Item {
  const marked = unverifiedFields(role);
  const lists = Object.entries(role.held ?? {});
  if (marked.length === 0 && lists.every(([, roles]) => roles.every((held) => unverifiedFields(held).length === 0)))
    return role;
  const without = (values: Values): Values =>
    Object.fromEntries(Object.entries(values).filter(([field]) => !marked.includes(field)));
  const held = role.held && Object.fromEntries(lists.map(([name, roles]) => [name, roles.map(verifiedPart)]));
  return withDerived(withGiven(role, without(role.given)), without(role.derived), held);
}
