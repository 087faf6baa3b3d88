// RFC 7643, sections 4.1 and 4.3.

import { type Attribute, attribute, complex, READ_ONLY, reference, resourceType } from './attribute.js';

export const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

const PLACES = ['work', 'home', 'other'];
const KEPT = 'It is kept, and shown only here.';
const DISPLAY = attribute('display', 'How to show the value.');

function list(name: string, description: string, parts: readonly Attribute[], types?: readonly string[]): Attribute {
  const type = attribute('type', 'What the entry is for.', { canonicalValues: types });
  const primary = attribute('primary', 'True for at most one entry, the preferred one.', { type: 'boolean' });
  return complex(name, description, [...parts, type, primary], { multiValued: true });
}

function valueList(
  name: string,
  description: string,
  types?: readonly string[],
  value?: Partial<Attribute>,
): Attribute {
  return list(name, description, [attribute('value', 'An entry without it is dropped.', value), DISPLAY], types);
}

const CORE_ATTRIBUTES = [
  attribute('userName', "The user's `name`. Unique without regard to letter case.", {
    required: true,
    uniqueness: 'server',
  }),
  complex('name', 'The parts of the name.', [
    attribute('formatted', 'The field `formalName`.'),
    attribute('familyName', 'The fields `prefix` and `surname`.'),
    attribute('givenName', 'The field `firstName`.'),
    attribute('middleName', 'The attribute `middle-name`.'),
    attribute('honorificPrefix', 'The field `courtesy`.'),
    attribute('honorificSuffix', 'The field `titles`.'),
  ]),
  attribute('displayName', 'The field `fullName`.'),
  attribute('nickName', 'The field `nickname`.'),
  reference('profileUrl', 'The attribute `profileUrl`.', 'external'),
  attribute('title', 'The field `jobTitle`.'),
  attribute('userType', 'The attribute `userType`.'),
  attribute('preferredLanguage', 'The field `language`.'),
  attribute('locale', 'The attribute `locale`.'),
  attribute('timezone', 'The attribute `timezone`.'),
  attribute('active', 'False for someone who has left.', { type: 'boolean' }),
  attribute('password', 'Accepted, and never stored.', { mutability: 'writeOnly', returned: 'never' }),
  valueList('emails', "The user's emails, named by their type.", PLACES),
  valueList('phoneNumbers', 'The numbers of the locations of that type.', [...PLACES, 'mobile', 'fax', 'pager']),
  valueList('ims', `Chat addresses. ${KEPT}`, ['aim', 'gtalk', 'icq', 'xmpp', 'msn', 'skype', 'qq', 'yahoo']),
  list(
    'photos',
    `Links to photos. ${KEPT}`,
    [reference('value', 'Never fetched.', 'external'), DISPLAY],
    ['photo', 'thumbnail'],
  ),
  list(
    'addresses',
    "The user's locations, named by their type.",
    [
      attribute('formatted', `The whole address. ${KEPT}`),
      attribute('streetAddress', 'The field `street`.'),
      attribute('locality', 'The field `city`.'),
      attribute('region', 'The field `state`.'),
      attribute('postalCode', 'The field `postalCode`.'),
      attribute('country', 'The field `countryCode` or, if it is no code, `country`.'),
    ],
    PLACES,
  ),
  complex(
    'groups',
    'The groups that link the user. Change them through /Groups.',
    [
      attribute('value', "The group's id.", { ...READ_ONLY, caseExact: true }),
      reference('$ref', "The group's URL.", 'Group', READ_ONLY),
      attribute('display', "The group's name.", READ_ONLY),
      attribute('type', 'Always `direct`.', { ...READ_ONLY, canonicalValues: ['direct'] }),
    ],
    { ...READ_ONLY, multiValued: true },
  ),
  valueList('entitlements', `They grant nothing here. ${KEPT}`),
  valueList('roles', `They are no roles in Rolebook's sense, and grant nothing here. ${KEPT}`),
  valueList('x509Certificates', `Certificates in base64. ${KEPT}`, undefined, { type: 'binary', caseExact: true }),
];

const ENTERPRISE_ATTRIBUTES = [
  attribute('employeeNumber', 'The attribute `employeeNumber`.'),
  attribute('costCenter', 'The attribute `costCenter`.'),
  attribute('organization', 'The field `organization`.'),
  attribute('division', 'The attribute `division`.'),
  attribute('department', 'The field `department`.'),
  complex('manager', 'The field `manager`.', [
    attribute('value', "The manager's id. A write may also give their externalId, userName or email.", {
      caseExact: true,
    }),
    reference('$ref', "The manager's URL.", 'User', READ_ONLY),
    attribute('displayName', "The manager's displayName.", READ_ONLY),
  ]),
];

export const USER = resourceType(
  'Users',
  {
    id: 'urn:ietf:params:scim:schemas:core:2.0:User',
    name: 'User',
    description: 'A person.',
    attributes: CORE_ATTRIBUTES,
  },
  { id: ENTERPRISE, name: 'EnterpriseUser', description: 'A person at work.', attributes: ENTERPRISE_ATTRIBUTES },
);
