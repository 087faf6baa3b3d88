// Between a SCIM user and the directory's profile of one.

import type { Contact, ContactKind, Profile, ProfileField, ProvisionedUser } from '../../directory/index.js';
import type { Resource } from '../schema/attribute.js';
import { type AttributePath, resolvePath, valuesAt } from '../schema/paths.js';
import { ENTERPRISE, USER } from '../schema/user.js';
import { metaOf, requiredText, type StoredResource } from './endpoint.js';

export const FIELDS: Readonly<Record<string, ProfileField>> = {
  'name.formatted': 'formalName',
  'name.familyName': 'surname',
  'name.givenName': 'firstName',
  'name.honorificPrefix': 'courtesy',
  'name.honorificSuffix': 'titles',
  displayName: 'fullName',
  nickName: 'nickname',
  preferredLanguage: 'language',
  organization: 'organization',
};

const UNDER_OWN_NAME = 'title department profileUrl userType locale timezone employeeNumber costCenter division';

/** The keys of the user's attributes. */
export const ATTRIBUTES: Readonly<Record<string, string>> = {
  'name.middleName': 'middle-name',
  ...Object.fromEntries(UNDER_OWN_NAME.split(' ').map((name) => [name, name])),
};

interface ContactList {
  readonly name: string;
  /** The contact's values, by the part of an entry that holds each. */
  readonly values: Readonly<Record<string, string>>;
  /** The part that the model has no place for. */
  readonly extra: string;
}

export const CONTACT_LISTS: Readonly<Record<ContactKind, ContactList>> = {
  email: { name: 'emails', values: { value: 'address' }, extra: 'display' },
  phone: { name: 'phoneNumbers', values: { value: 'number' }, extra: 'display' },
  address: {
    name: 'addresses',
    values: {
      streetAddress: 'street',
      locality: 'city',
      region: 'state',
      postalCode: 'postalCode',
      country: 'country',
    },
    extra: 'formatted',
  },
};

const KEPT_LISTS = ['ims', 'photos', 'entitlements', 'roles', 'x509Certificates'];

const pathOf = (name: string): AttributePath => resolvePath(USER, name) as AttributePath;
const FIELD_PATHS = Object.entries(FIELDS).map(([name, field]) => [field, pathOf(name)] as const);
const ATTRIBUTE_PATHS = Object.entries(ATTRIBUTES).map(([name, key]) => [key, pathOf(name)] as const);
const MANAGER = pathOf('manager');
const MANAGER_ID = pathOf('manager.value');

export function resourceOf(user: ProvisionedUser, base: string): StoredResource {
  const { item, profile, manager, groups } = user;
  const schemas = [USER.schema.id];
  const resource: Resource = { schemas, id: item.id, externalId: profile.key, userName: profile.name };
  for (const [field, path] of FIELD_PATHS) put(resource, path, profile.fields[field]);
  for (const [key, path] of ATTRIBUTE_PATHS) put(resource, path, profile.attributes.get(key));
  resource.active = profile.active;

  for (const { kind, label, primary, values, extras } of profile.contacts) {
    const list = CONTACT_LISTS[kind];
    const entry: Resource = {};
    for (const part in list.values) entry[part] = values[list.values[part] as string] || undefined;
    resource[list.name] ??= [];
    (resource[list.name] as Resource[]).push(Object.assign(entry, extras, { type: label, primary }));
  }
  for (const name of profile.extras ? KEPT_LISTS : []) resource[name] = profile.extras?.[name];

  if (groups.length > 0)
    resource.groups = groups.map(({ id, name }) => ({
      value: id,
      $ref: `${base}/Groups/${id}`,
      display: name,
      type: 'direct',
    }));
  const known = manager && { $ref: `${base}/Users/${manager.id}`, displayName: manager.given.fullName };
  put(resource, MANAGER, profile.manager && { value: profile.manager, ...known });
  if (resource[ENTERPRISE]) schemas.push(ENTERPRISE);
  return Object.assign(resource, { meta: metaOf(USER, base, item, user) });
}

/** The resource must be made of checked operations, so that its values have their attributes' types. */
export function profileOf(resource: Resource): Profile {
  const textAt = (path: AttributePath): string | undefined => valuesAt(resource, path)[0] as string | undefined;
  const entriesOf = (name: string): Resource[] => (resource[name] as Resource[] | undefined) ?? [];
  const kept = KEPT_LISTS.map((name) => [name, entriesOf(name).filter(({ value }) => value !== undefined)] as const);
  const filled = kept.filter(([, entries]) => entries.length > 0);
  return {
    name: requiredText(resource, 'userName'),
    key: resource.externalId as string | undefined,
    active: resource.active as boolean | undefined,
    manager: textAt(MANAGER_ID),
    fields: Object.fromEntries(FIELD_PATHS.map(([field, path]) => [field, textAt(path)])),
    attributes: new Map(ATTRIBUTE_PATHS.map(([key, path]) => [key, textAt(path)])),
    contacts: Object.entries(CONTACT_LISTS).flatMap(([kind, list]) =>
      entriesOf(list.name).flatMap((entry) => contactOf(kind as ContactKind, list, entry) ?? []),
    ),
    extras: filled.length > 0 ? Object.fromEntries(filled) : undefined,
  };
}

/** Undefined for an entry that has lost its content, as after a removal of `emails[type eq "work"].value`. */
function contactOf(kind: ContactKind, list: ContactList, entry: Resource): Contact | undefined {
  const texts = entry as Record<string, string | undefined>;
  const values = Object.fromEntries(Object.entries(list.values).map(([part, name]) => [name, texts[part]]));
  const extra = texts[list.extra];
  if (!Object.values(values).some(Boolean) && !(kind === 'address' && extra)) return undefined;
  const extras = extra === undefined ? undefined : { [list.extra]: extra };
  return { kind, label: texts.type, primary: entry.primary as boolean | undefined, values, extras };
}

/** The path has one or two steps. Blank text, as a form leaves it, counts as no value. */
function put(resource: Resource, [first, second]: AttributePath, value: unknown): void {
  if (!first || !value) return;
  resource[first.name] = second ? Object.assign(resource[first.name] ?? {}, { [second.name]: value }) : value;
}
