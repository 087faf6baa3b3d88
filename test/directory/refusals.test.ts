import { expect, test } from 'vitest';
import { at, link } from '../support/client.js';
import { company } from '../support/people.js';
import { onEveryStore } from '../support/stores.js';

const [ada, emails, users, announce] = ['users/ada', 'users/ada/emails', 'users', 'announce'].map(at);
const email = (fields) => ({ to: emails, role: { email: { name: 'new', ...fields } } });

/** The code, the mutation, its input, words that the message must hold, and the field at fault. */
const REFUSALS = [
  ['NAME_REQUIRED', 'createUser', { name: ' \t' }, 'needs a name', 'name'],
  ['NAME_REQUIRED', 'addRole', { to: emails, role: { email: { username: 'x' } } }, 'needs a name', 'name'],
  ['NAME_REQUIRED', 'addCollection', { type: 'email', name: '' }, 'needs a name', 'name'],
  ['NAME_REQUIRED', 'renameRole', { collection: users, name: 'ada', newName: ' ' }, 'needs a name', 'newName'],
  ['NAME_TAKEN', 'createUser', { name: 'ada' }, '"ada" already exists'],
  ['NAME_TAKEN', 'createUser', { name: 'di', emails: [{ name: 'a' }, { name: ' a' }] }, '"a" twice'],
  [
    'NAME_TAKEN',
    'createUser',
    {
      name: 'di',
      emails: [
        { name: 'a', externalId: '1' },
        { name: 'b', externalId: '1' },
      ],
    },
    'the new email "a" has it',
    'externalId',
  ],
  ['NAME_TAKEN', 'addRole', { ...email({ name: 'work' }), replace: false }, 'users/ada/emails'],
  ['NAME_TAKEN', 'addRole', { to: users, role: { user: { name: 'ada' } } }, 'replace: true'],
  ['NAME_TAKEN', 'addRole', { to: announce, role: { email: { address: 'guest@example.com' } } }, 'replace: true'],
  ['NAME_TAKEN', 'addRole', { to: at('engineering'), role: { user: { name: 'cy' } }, replace: true }, 'Link that user'],
  ['NAME_TAKEN', 'addCollection', { type: 'people' }, '"users" already exists'],
  ['NAME_TAKEN', 'addCollection', { to: emails, type: 'email', name: 'work', replace: true }, '"work" already exists'],
  [
    'NAME_TAKEN',
    'addCollection',
    { type: 'email', roles: [{ email: { name: 'a' } }, { email: { name: 'a' } }] },
    '"a" already exists',
  ],
  ['NAME_TAKEN', 'updateCollection', { collection: announce, name: 'engineering' }, 'in the directory'],
  [
    'NAME_TAKEN',
    'renameRole',
    { collection: at('users/ada/locations'), name: 'work', newName: 'home' },
    'Cannot rename "work" to "home" in users/ada/locations: "home" already exists. Remove it first, or pick another name.',
  ],
  ['NAME_TAKEN', 'renameRole', { collection: at('engineering'), name: 'ada', newName: 'cy' }, 'in users:'],
  ['NAME_TAKEN', 'moveItem', { item: at('users/bo/emails/work'), to: emails }, '"work" already exists'],
  ['NOT_FOUND', 'addRole', { ...email(), to: at('users/nobody') }, 'users/nobody'],
  ['NOT_FOUND', 'addRole', { to: announce, role: { link: { id: 'gone' } } }, '"gone"'],
  ['NOT_FOUND', 'updateRole', { role: at('users/nobody'), set: { user: {} } }, 'users/nobody'],
  ['NOT_FOUND', 'renameRole', { collection: users, name: 'nobody', newName: 'x' }, '"nobody" in users'],
  ['NOT_FOUND', 'removeRole', { collection: at('nowhere'), name: 'ada' }, 'nowhere'],
  [
    'AMBIGUOUS_NAME',
    'removeRole',
    { collection: announce, name: 'work' },
    'users/ada/emails/work and users/bo/emails/work',
  ],
  ['AMBIGUOUS_NAME', 'renameRole', { collection: announce, name: 'work', newName: 'x' }, 'Give the id'],
  ['AMBIGUOUS_NAME', 'updateRole', { role: at('announce/work'), set: { email: {} } }, 'Give the id'],
  ['NOT_A_COLLECTION', 'addRole', { ...email(), to: ada }, 'users/ada is a role'],
  ['NOT_A_COLLECTION', 'removeCollection', { collection: ada }, 'users/ada is a role'],
  ['NOT_A_COLLECTION', 'updateCollection', { collection: at(''), name: 'x' }, 'the root'],
  ['NOT_A_COLLECTION', 'moveItem', { item: at('users/ada/emails/home'), to: at('users/bo') }, 'users/bo'],
  ['NO_COLLECTION', 'addRole', { ...email(), to: ada, collection: 'aliases' }, '"aliases" in users/ada'],
  ['COLLECTION_TYPE_REQUIRED', 'addCollection', { name: 'x' }, 'user, email, location, system'],
  ['UNKNOWN_COLLECTION_TYPE', 'addCollection', { type: 'pets' }, 'email, emails, mailgroup'],
  ['INVALID_COLLECTION', 'addCollection', { type: 'email', name: 'a\nb' }, 'control characters', 'name'],
  ['INVALID_COLLECTION', 'addCollection', { type: 'email', description: 'a\0' }, 'NUL', 'description'],
  [
    'INVALID_COLLECTION',
    'addCollection',
    { to: at('users/cy'), type: 'system', name: 'emails' },
    'type email, not system',
    'name',
  ],
  ['WRONG_ROLE_TYPE', 'addRole', { to: emails, role: { system: { name: 'x' } } }, /system.*email/],
  ['WRONG_ROLE_TYPE', 'addRole', { to: announce, role: link('users/ada') }, /user.*email/],
  ['WRONG_ROLE_TYPE', 'addRole', { to: announce, role: link('users/ada/emails') }, /collection.*email/],
  [
    'WRONG_ROLE_TYPE',
    'addRole',
    { to: at('users/cy'), collection: 'email', role: { system: { name: 'x' } } },
    /system.*email/,
  ],
  ['WRONG_ROLE_TYPE', 'updateRole', { role: ada, set: { email: {} } }, /email.*user/],
  ['WRONG_ROLE_TYPE', 'moveItem', { item: at('users/ada/systems/laptop'), to: announce }, /system.*email/],
  ['INVALID_ROLE', 'createUser', { name: 'x'.repeat(256) }, '255', 'name'],
  ['INVALID_ROLE', 'createUser', { name: 'di', surname: 'a\0b' }, 'NUL', 'surname'],
  ['INVALID_ROLE', 'createUser', { name: 'di', titles: 'a\ud800' }, 'broken Unicode', 'titles'],
  ['INVALID_ROLE', 'createUser', { name: 'di', attributes: [{ key: '', values: ['x'] }] }, 'key', 'attributes'],
  [
    'INVALID_ROLE',
    'createUser',
    { name: 'di', locations: [{ name: 'x', countryCode: 'ZZ' }] },
    'ISO 3166',
    'countryCode',
  ],
  ['INVALID_ROLE', 'addRole', email({ address: 'Ada <ada@example.org>' }), 'bare address', 'address'],
  ['INVALID_ROLE', 'addRole', email({ address: 'ada@example.org\r\nBcc: bo@example.org' }), 'bare address', 'address'],
  ['VERSION_CONFLICT', 'updateRole', { role: ada, set: { user: {} }, ifVersion: 2 }, 'version 1, not 2'],
  ['VERSION_CONFLICT', 'renameRole', { collection: users, name: 'ada', newName: 'x', ifVersion: 0 }, 'users/ada'],
  ['VERSION_CONFLICT', 'removeRole', { collection: users, name: 'ada', ifVersion: 2 }, 'users/ada'],
  ['VERSION_CONFLICT', 'updateCollection', { collection: announce, name: 'x', ifVersion: 2 }, 'announce'],
  ['VERSION_CONFLICT', 'removeCollection', { collection: announce, ifVersion: 2 }, 'announce'],
  ['VERSION_CONFLICT', 'moveItem', { item: announce, to: ada, ifVersion: 2 }, 'announce'],
  ['BAD_USER_INPUT', 'removeCollection', { collection: users }, 'Cannot remove the collection "users"'],
  ['BAD_USER_INPUT', 'updateCollection', { collection: users, name: 'folk' }, 'Cannot rename'],
  ['BAD_USER_INPUT', 'addCollection', { type: 'people', replace: true }, 'Cannot replace'],
  ['BAD_USER_INPUT', 'moveItem', { item: users, to: announce }, 'Cannot move'],
  ['BAD_USER_INPUT', 'moveItem', { item: at(''), to: announce }, 'the directory itself'],
  ['BAD_USER_INPUT', 'moveItem', { item: ada, to: at('engineering') }, 'Link them'],
  ['BAD_USER_INPUT', 'moveItem', { item: at('engineering'), to: at('engineering/platform') }, 'inside itself'],
  ['BAD_USER_INPUT', 'moveItem', { item: announce, to: announce }, 'inside itself'],
  ['BAD_USER_INPUT', 'removeRole', { collection: users }, 'name or the id'],
  ['BAD_USER_INPUT', 'addRole', { to: users, role: { user: { name: 'di' }, link: ada } }, /exactly one/i],
  ['BAD_USER_INPUT', 'addRole', { ...email(), to: { id: 'x', path: [] } }, /exactly one/i],
].map(([code, mutation, input, words, field]) => ({ code, mutation, input, words, field }));

onEveryStore((open) => {
  test.each(REFUSALS)('$code for $mutation: $words', async ({ code, mutation, input, words, field }) => {
    const api = await open([...company, { addRole: { to: announce, role: link('users/bo/emails/work') } }]);
    const before = await api.export('BACKUP');
    const refusal = await api[mutation](input).catch((error) => error);
    expect({ code: refusal.code, field: refusal.field }).toEqual({ code, field });
    expect(refusal.message).toMatch(words);
    expect(await api.export('BACKUP')).toBe(before);
    expect(api.log).toEqual([]);
  });
});
