// A user as an identity provider sees one: a flat record of what was given, without any derived value.

import { type Attribute, type Item, textOf } from '../../model/item/item.js';
import { type SourceKey, sourceKeysOf } from '../../model/person/source-keys.js';
import { isActive } from '../../model/roles/status.js';
import { joinFilled } from '../../model/text.js';
import type { UntypedObject } from '../../model/untyped-values.js';
import { type Contact, storedContactsOf } from './contacts.js';
import { receiptOf } from './receipt.js';

/** The source of the keys that an identity provider gives. */
export const PROVIDER = 'scim';

/** The source of a key that names a manager who is not in the directory yet. */
export const AWAITED_MANAGER = '~manager';

export const PROFILE_FIELDS = [
  'firstName',
  'surname',
  'fullName',
  'formalName',
  'courtesy',
  'titles',
  'nickname',
  'language',
  'organization',
] as const;

export type ProfileField = (typeof PROFILE_FIELDS)[number];

export interface Profile {
  readonly name: string;
  /** The provider's own key for this person. */
  readonly key?: string;
  /** A write without it leaves the person as they are. */
  readonly active?: boolean;
  /** The manager's id. A write may also give their key, name or address, even before they exist. */
  readonly manager?: string;
  /** `surname` includes the prefix. */
  readonly fields: Readonly<Partial<Record<ProfileField, string>>>;
  /** The first value of each attribute. A write concerns only the keys that are in the map. */
  readonly attributes: ReadonlyMap<string, string | undefined>;
  readonly contacts: readonly Contact[];
  /** What the model has no place for. It is kept as it is, and shown only in a profile. */
  readonly extras?: UntypedObject;
}

export function profileOf(user: Item, attributes: readonly Attribute[]): Profile {
  const { given } = user;
  const receipt = receiptOf(user);
  const fields: Partial<Record<ProfileField, string>> = {};
  for (const field of PROFILE_FIELDS) fields[field] = given[field] as string | undefined;
  if (fields.surname && given.prefix) fields.surname = joinFilled([textOf(user, 'prefix'), fields.surname]);
  return {
    name: user.name,
    key: keyFrom(PROVIDER, user),
    active: isActive(user),
    manager: textOf(user, 'manager') ?? keyFrom(AWAITED_MANAGER, user),
    fields,
    attributes: new Map(attributes.map(({ key, values }) => [key, values[0]])),
    contacts: storedContactsOf(user, receipt).map(({ contact }) => contact),
    extras: receipt?.extras,
  };
}

export function keyFrom(source: string, item: Item): string | undefined {
  return sourceKeysOf(item).find((key) => key.source === source)?.value;
}

/** Replaces the key of one source. It leaves the list alone if its first key of that source is `value` already. */
export function withKey(keys: readonly SourceKey[], source: string, value: string | undefined): readonly SourceKey[] {
  if (keys.find((key) => key.source === source)?.value === value) return keys;
  return [...keys.filter((key) => key.source !== source), ...(value === undefined ? [] : [{ source, value }])];
}
