// RFC 7643, section 4.2.

import { attribute, complex, READ_ONLY, reference, resourceType } from './attribute.js';

export const MEMBERS = complex(
  'members',
  'The users whom the group links, active or not. A group cannot be a member.',
  [
    attribute('value', "The user's id.", { mutability: 'immutable', caseExact: true }),
    reference('$ref', "The user's URL.", 'User', READ_ONLY),
    attribute('display', "The user's displayName, else their userName.", READ_ONLY),
    attribute('type', 'Always `User`.', { ...READ_ONLY, canonicalValues: ['User'] }),
  ],
  { multiValued: true },
);

export const GROUP = resourceType('Groups', {
  id: 'urn:ietf:params:scim:schemas:core:2.0:Group',
  name: 'Group',
  description: 'A group of people.',
  attributes: [attribute('displayName', "The group's `name`.", { required: true }), MEMBERS],
});
