import { at, link } from './client.js';

export const ada = {
  name: 'ada',
  firstName: 'Ada',
  surname: 'Quill',
  locations: [
    { name: 'home', street: 'Kade 3', city: 'Utrecht', countryCode: 'NL' },
    { name: 'work', organization: 'Example Works', city: 'Delft' },
  ],
  emails: [
    { name: 'home', address: 'ada@example.net' },
    { name: 'work', address: 'ada@example.org', location: 'work' },
  ],
  systems: [{ name: 'laptop', location: 'work' }],
};

/** The tree that docs/model.md draws. */
export const company = [
  { createUser: ada },
  { createUser: { name: 'bo', emails: [{ name: 'work', address: 'bo@example.org' }] } },
  { createUser: { name: 'cy' } },
  { addCollection: { type: 'people', name: 'engineering', roles: [link('users/ada'), link('users/bo')] } },
  { addCollection: { to: at('engineering'), type: 'people', name: 'platform', roles: [link('users/cy')] } },
  {
    addCollection: {
      type: 'mailgroup',
      name: 'announce',
      roles: [link('users/ada/emails/work'), { email: { address: 'guest@example.com' } }],
    },
  },
];

export const usersNamed = (...names) => names.map((name) => ({ createUser: { name } }));
export const numbered = (count, prefix) =>
  Array.from({ length: count }, (_, index) => `${prefix}${String(index).padStart(4, '0')}`);

/** A vCard with these lines. */
export const card = (...lines) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');
