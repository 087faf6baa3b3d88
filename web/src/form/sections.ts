// A person as the form sees them: a section for the user and for each role, whose values are all text.
import type { RoleBasicsFragment } from '../generated/graphql';
import type { Location, Person } from '../people/person';
import { ownPhotoUrl } from '../people/person-card';

export type SectionType = 'user' | 'email' | 'location' | 'system';
export type Values = Readonly<Record<string, string>>;

export interface Section {
  readonly id: string;
  readonly type: SectionType;
  /** Undefined for what is new, or has been removed elsewhere. */
  readonly stored?: RoleBasicsFragment;
  /** Such as an office, which the person only links. */
  readonly isShared?: boolean;
  readonly values: Values;
  /** The defaults that stand in for blank values. */
  readonly placeholders: Values;
}

export interface Phone {
  readonly label: string;
  readonly number: string;
}

export const USER = 'user';

export const FIELDS = {
  user: [
    'firstName',
    'surname',
    'jobTitle',
    'department',
    'organization',
    'dateOfBirth',
    'description',
    'courtesy',
    'prefix',
    'titles',
    'nickname',
    'fullName',
    'gender',
    'language',
    'externalId',
    'name',
  ],
  email: ['name', 'address'],
  location: ['name', 'organization', 'street', 'postalCode', 'city', 'state', 'country', 'poBox', 'faxes'],
  system: ['name', 'hostname', 'username', 'os'],
} as const;

/** `explicit` does not name these, or their default is what people take for the value. */
const ALWAYS_SHOWN = ['name', 'jobTitle', 'department', 'address', 'country', 'description', 'externalId'];

function sectionOf(type: SectionType, stored: RoleBasicsFragment, more: Values = {}): Section {
  const values: Record<string, string> = { ...more };
  const placeholders: Record<string, string> = {};
  for (const field of FIELDS[type]) {
    const text = [(stored as Record<string, unknown>)[field] ?? ''].flat().join('\n');
    (stored.explicit.includes(field) || ALWAYS_SHOWN.includes(field) ? values : placeholders)[field] = text;
  }
  return { id: type === 'user' ? USER : stored.id, type, stored, values, placeholders };
}

/** Such a location is only a label for numbers, so the form shows it under Phones. */
export function holdsOnlyPhones({ explicit, phones }: Location): boolean {
  return phones.length > 0 && explicit.every((field) => field === 'phones' || field === 'name');
}

export function sectionsOf(person: Person): Section[] {
  const { manager, phoneNumbers, photoUrl } = person;
  return [
    sectionOf('user', person, {
      manager: manager ? JSON.stringify({ id: manager.id, text: manager.fullName }) : '',
      phoneNumbers: phonesAsText(phoneNumbers),
      photo: ownPhotoUrl(photoUrl) ?? '',
    }),
    ...person.emails.map((email) => sectionOf('email', email)),
    ...person.locations
      .filter((each) => !holdsOnlyPhones(each))
      .map((location) => ({ ...sectionOf('location', location), isShared: location.user?.id !== person.id })),
    ...person.systems.map((system) => sectionOf('system', system)),
  ];
}

export function phonesAsText(phones: readonly Phone[]): string {
  return phones.length > 0 ? JSON.stringify(phones.map(({ label, number }) => ({ label, number }))) : '';
}

export function phonesIn(text: string): Phone[] {
  return JSON.parse(text || '[]');
}

export function managerIn(text: string): { id: string; text: string } | undefined {
  return text ? JSON.parse(text) : undefined;
}

export function mayEdit({ stored }: Section, field: string): boolean {
  return stored?.viewerCanEdit.includes(field) ?? true;
}
