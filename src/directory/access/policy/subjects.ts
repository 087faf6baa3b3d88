// The names by which a policy's rules match values. Each value of a user has exactly one.

import { PARAMETERS_SUFFIX } from '../../../formats/person/record-values.js';
import { isNameAttribute } from '../../../model/person/other-names.js';
import { SOURCE_KEYS } from '../../../model/person/source-keys.js';

/** Such as `user.gender`, `attribute:salary` or `email:work`. */
export type Subject = string;

/** All that a user owns and that has no subject of its own. As a pattern, it matches every subject. */
export const ALL_ELSE: Subject = '*';

/** The parts of a name that are fields. They derive only from each other. */
export const NAME_FIELDS: readonly string[] = [
  'nickname',
  'firstName',
  'initials',
  'prefix',
  'surname',
  'titles',
  'fullName',
];

/** Fields that go with another. */
export const FOLLOWERS: ReadonlyMap<string, string> = new Map([
  ['birth', 'dateOfBirth'],
  ['age', 'dateOfBirth'],
  ['isMale', 'gender'],
  ['isFemale', 'gender'],
  ['photoUrl', 'photo'],
  [SOURCE_KEYS, 'externalId'],
]);

/** Attributes that go with a field. */
const ATTRIBUTE_FIELDS: ReadonlyMap<string, string> = new Map([
  ['title', 'jobTitle'],
  ['department', 'department'],
  ['photo', 'photo'],
]);

const ATTRIBUTE = 'attribute:';
const PUBLIC_FIELDS = new Set(['name', 'active', ...NAME_FIELDS].map(fieldSubject));
const MAINTAINED_FIELDS = new Set(['name', 'active', 'externalId', 'subject'].map(fieldSubject));

export function fieldSubject(field: string): Subject {
  return `user.${FOLLOWERS.get(field) ?? field}`;
}

/** What a file said about an attribute, such as a photo's media type, goes with that attribute. */
export function attributeSubject(key: string): Subject {
  const described = key.endsWith(PARAMETERS_SUFFIX) ? key.slice(0, -PARAMETERS_SUFFIX.length) : key;
  const field = ATTRIBUTE_FIELDS.get(described);
  return field === undefined ? ATTRIBUTE + described : fieldSubject(field);
}

export function roleSubject({ type, name }: { readonly type: string; readonly name: string }): Subject {
  return `${type}:${name.toLowerCase()}`;
}

/** The patterns that match a subject. */
export function patternsOf(subject: Subject): string[] {
  if (subject === ALL_ELSE || subject.startsWith('user.')) return [subject, ALL_ELSE];
  const anyName = `${subject.slice(0, subject.indexOf(':'))}:*`;
  // Imports call a second work address "work 2".
  const unnumbered = subject.startsWith(ATTRIBUTE) ? subject : subject.replace(/ \d+$/, '');
  return [subject, unnumbered, anyName, ALL_ELSE];
}

/** Every caller reads these, whatever the rules say. */
export function isPublic(subject: Subject): boolean {
  return (
    PUBLIC_FIELDS.has(subject) || (subject.startsWith(ATTRIBUTE) && isNameAttribute(subject.slice(ATTRIBUTE.length)))
  );
}

/** No rule lets anyone but a maintainer write these, since they say who a person is and whether they may sign in. */
export function isMaintained(subject: Subject): boolean {
  return MAINTAINED_FIELDS.has(subject);
}
