// The cards of a profile. Together they show every stored value that the caller may see.
import type { ReactNode } from 'react';
import { graphql, type Operation } from '../api/documents';
import { useLive } from '../api/hooks';
import { settings } from '../api/settings';
import type { RoleBasicsFragment } from '../generated/graphql';
import { Card, Row } from '../widgets/layout';
import type { Person } from './person';
import { ownPhotoUrl } from './person-card';
import { addressOf, birthdayOf, EmailLink, labelOf, PhoneLink, Text } from './values';

const FurtherRoles = graphql(`
  query FurtherRoles($id: ID!) {
    item(ref: { id: $id }) { ... on Collection { roles { nodes {
      id name description
      ... on User { fullName }
      ... on Email { address }
      ... on Location { fullAddress phones }
      ... on System { hostname username }
    } } } }
  }
`);

const USER_FIELDS = [
  'nickname',
  'formalName',
  'initials',
  'titles',
  'gender',
  'language',
  'charset',
  'externalId',
  'subject',
] as const;
const EMAIL_FIELDS = ['phrase', 'comment', 'organization', 'language', 'charset', 'signature', 'pgpKey'] as const;
const BUILT_IN_TYPES = ['user', 'email', 'location', 'system'];
const DEFAULT_COLLECTIONS = ['emails', 'locations', 'systems'];

type Entry = readonly [field: string, text: string];

/** The fields that were given, since the others only repeat them. */
function givenValues<Role extends RoleBasicsFragment>(role: Role, fields: readonly (keyof Role & string)[]): Entry[] {
  return fields.flatMap((field) =>
    role.explicit.includes(field) && role[field] ? [[field, String(role[field])] as const] : [],
  );
}

function attributesOf({ attributes }: RoleBasicsFragment): Entry[] {
  return attributes.flatMap(({ key, values }) => values.map((value) => [key, value] as const));
}

function Extras<Role extends RoleBasicsFragment>({
  role,
  fields = [],
}: {
  role: Role;
  fields?: readonly (keyof Role & string)[];
}): ReactNode {
  const entries = [...givenValues(role, [...fields, 'description', 'externalId']), ...attributesOf(role)];
  return entries.map(([field, text]) => (
    <small key={field + text}>
      {labelOf(field)}: <Text>{text}</Text>
    </small>
  ));
}

export function ContactCards({ person }: { person: Person }): ReactNode {
  const { emails, phoneNumbers, locations, systems } = person;
  const faxes = locations.flatMap(({ name, faxes }) => faxes.map((number) => ({ name, number })));
  const places = locations.filter(
    (each) => addressOf(each) || each.description || each.externalId || each.attributes.length > 0,
  );
  return (
    <>
      {emails.length > 0 && (
        <Card title="Emails" icon="email">
          {emails.map((email) => (
            <Row key={email.id} label={email.name}>
              <EmailLink address={email.address} />
              <Extras role={email} fields={EMAIL_FIELDS} />
            </Row>
          ))}
        </Card>
      )}
      {phoneNumbers.length + faxes.length > 0 && (
        <Card title="Phones" icon="phone">
          {phoneNumbers.map(({ label, number, e164, location }) => (
            <Row key={location.id + number} label={label}>
              <PhoneLink number={number} e164={e164} />
            </Row>
          ))}
          {faxes.map(({ name, number }) => (
            <Row key={name + number} label={`${name} fax`}>
              {number}
            </Row>
          ))}
        </Card>
      )}
      {places.length > 0 && (
        <Card title="Addresses" icon="location">
          {places.map((place) => (
            <Row key={place.id} label={place.name}>
              {addressOf(place)}
              <Extras role={place} />
            </Row>
          ))}
        </Card>
      )}
      {systems.length > 0 && (
        <Card title="Accounts" icon="system">
          {systems.map((system) => (
            <Row key={system.id} label={system.name}>
              {[system.username, system.hostname].filter(Boolean).join(' on ')}
              <Extras role={system} fields={['os']} />
              {system.hasPassword && <small>It has a stored password.</small>}
            </Row>
          ))}
        </Card>
      )}
    </>
  );
}

/** Any value of a field that the app knows nothing of. */
function textOfValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOfValue).filter(Boolean).join('\n');
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  const { id: _, name, ...fields } = value as Record<string, unknown>;
  const lines = Object.entries(fields).flatMap(([field, each]) =>
    textOfValue(each) ? `${labelOf(field)}: ${textOfValue(each)}` : [],
  );
  return [name, ...lines].join('\n');
}

export function AboutCard({ person }: { person: Person }): ReactNode {
  const ownValues = settings.ownValues as unknown as Operation<{ item: object | null }, { id: string }>;
  const own = useLive(ownValues, { id: person.id }, settings.ownValues !== undefined).data?.item ?? {};
  const inHeading = (key: string, text: string): boolean =>
    key === 'photo'
      ? ownPhotoUrl(person.photoUrl) !== undefined
      : (key === 'title' && text === person.jobTitle) || (key === 'department' && text === person.department);
  const entries: Entry[] = [
    ['dateOfBirth', person.birth ? birthdayOf(person.birth) : (person.dateOfBirth ?? '')],
    ['description', person.description ?? ''],
    ...givenValues(person, USER_FIELDS),
    ...Object.entries(own).map(([field, value]) => [field, textOfValue(value)] as const),
    ...attributesOf(person).filter(([key, text]) => !inHeading(key, text)),
    ['userName', person.name],
  ];
  const further = person.collections.nodes.filter(({ name, itemType }) =>
    BUILT_IN_TYPES.includes(itemType) ? !DEFAULT_COLLECTIONS.includes(name) : !(name in own),
  );
  return (
    <Card title="About" icon="note">
      {entries.map(
        ([field, text]) =>
          text && (
            <Row key={field + text} label={labelOf(field)}>
              <Text>{text}</Text>
            </Row>
          ),
      )}
      {further.map(({ id, name }) => (
        <FurtherCollection key={id} id={id} name={name} />
      ))}
    </Card>
  );
}

function FurtherCollection({ id, name }: { id: string; name: string }): ReactNode {
  const item = useLive(FurtherRoles, { id }).data?.item;
  return item && 'roles' in item && <Row label={name}>{textOfValue(item.roles.nodes)}</Row>;
}
