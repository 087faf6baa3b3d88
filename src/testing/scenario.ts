import { createHash } from 'node:crypto';
import type { Step } from '../directory/index.js';
import type { ItemRef } from '../model/item/item.js';

// The data of the directory checks. Values repeat on purpose, so that orders have ties and filters match.

/** Their order by code point differs from that of any locale, and from that of UTF-16. */
export const TEXTS = [
  'a',
  'Ab',
  'ab',
  'ÁB',
  'ß',
  'ss',
  '%',
  'a_',
  '"\\\'',
  'İ',
  '\uff5e',
  '😀',
  '山田',
  'a ',
  '007',
  '',
];

const at = (path: string): ItemRef => ({ path: path.split('/') });
const link = (path: string): { link: ItemRef } => ({ link: at(path) });
const text = (index: number): string => TEXTS[index % TEXTS.length] ?? '';
const NAMES = ['ada', 'bo', 'cy', 'Ada', 'Zoë', 'zoe', '😀', '\uff5e', 'a b', 'a-b', '10', '9', 'É', 'di', 'ed', 'fay'];

function person(name: string, index: number): Step {
  const location = { name: 'home', city: text(index + 3), phones: [text(index), text(index + 1)].slice(0, index % 3) };
  return {
    createUser: {
      name,
      surname: index % 5 === 4 ? null : text(index >> 1),
      titles: index % 7 === 6 ? null : text(index),
      externalId: index % 2 === 0 ? `Key${index}` : null,
      dateOfBirth: ['1990-01-01', '1966', null][index % 3],
      attributes: [{ key: index % 4 === 0 ? 'K' : 'k', values: [text(index), text(index + 5)].slice(0, index % 3) }],
      locations: index % 4 === 3 ? [] : [location],
      emails: ['work', 'home'].slice(index % 3).map((role) => ({ name: role, address: `${role}${index}@example.org` })),
    },
  };
}

/** Text that tests the size limits of an index: its characters take four bytes each, or fold to several letters. */
function bulky(length: number, first = 0x20000, count = 256): string {
  const bytes = createHash('shake256', { outputLength: length }).digest();
  return String.fromCodePoint(...Array.from(bytes, (byte) => first + (byte % count)));
}

const LONGEST = { name: bulky(255), externalId: bulky(512), surname: bulky(200, 0x3300, 88) };

export const INITIAL_STEPS: readonly Step[] = [
  ...NAMES.map(person),
  { createUser: { ...LONGEST, firstName: LONGEST.surname, attributes: [{ key: bulky(255), values: [bulky(5000)] }] } },
  {
    addCollection: {
      type: 'user',
      name: 'team',
      roles: ['zoe', 'ada', '😀', 'bo', LONGEST.name].map((name) => link(`users/${name}`)),
    },
  },
  {
    addCollection: {
      to: at('team'),
      type: 'user',
      name: 'sub',
      roles: ['cy', 'ada', '\uff5e'].map((name) => link(`users/${name}`)),
    },
  },
  {
    addCollection: {
      type: 'email',
      name: 'list',
      roles: [link('users/bo/emails/home'), { email: { address: 'guest@example.org' } }, link('users/ada/emails/home')],
    },
  },
  { addCollection: { to: at('list'), type: 'email', name: 'more', roles: [link('list/guest@example.org')] } },
  { addRole: { to: at('users/cy'), collection: 'email', role: link('users/ada/emails/work') } },
];

const rename = (name: string, newName: string): Step => ({ renameRole: { collection: at('users'), name, newName } });
const update = (name: string, user: Record<string, unknown>): Step => ({
  updateRole: { role: at(`users/${name}`), set: { user } },
});

/** Writes of every kind, to apply after `INITIAL_STEPS`. */
export const TRANSACTIONS: readonly (readonly Step[])[] = [
  // A name or key that one step gives up is free for the next.
  [rename('ada', 'x'), rename('bo', 'ada'), rename('x', 'bo'), rename('zoe', 'al'), person('zoe', 21)],
  [
    update('cy', { externalId: null, surname: 'Quill' }),
    update('ada', { externalId: 'Key2', attributes: [{ key: 'k', values: ['ÁB'] }] }),
  ],
  [
    { moveItem: { item: at('users/bo/emails/home'), to: at('list/more') } },
    { moveItem: { item: at('users/Ada/emails/work'), to: at('users/Zoë/emails') } },
    { moveItem: { item: at('team/sub'), to: at('users/di') } },
    { renameRole: { collection: at('users/bo/locations'), name: 'home', newName: 'away' } },
  ],
  [
    { removeRole: { collection: at('team'), name: 'al' } },
    { removeRole: { collection: at('users'), name: 'bo' } },
    { addCollection: { type: 'location', name: 'list', replace: true, roles: [link('users/cy/locations/home')] } },
  ],
];

export function addressBook(city: string): string {
  const card = (name: string): string =>
    `BEGIN:VCARD\nVERSION:4.0\nUID:${name}\nFN:${name} Ink\nEMAIL:${name}@example.org\nADR:;;;${city};;;\nCATEGORIES:team\nX-PET:cat\nEND:VCARD\n`;
  return ['gus', 'hal', 'ivy'].map(card).join('');
}
