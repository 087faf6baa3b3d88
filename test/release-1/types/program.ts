// Only type-checked, by package.test.ts. A program for release 1, with the inference and callbacks that comparison.ts
// cannot see. Like the files in frozen/, it is never edited to suit a later version.

import { createServer } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import type { DerivedField, Email, ListField, ReferenceField, RoleOf, RoleType, TextField, User } from 'rolebook';
import { defineRoleType, field, openDirectory, RolebookError } from 'rolebook';
import { createHandler, createSchema } from 'rolebook/server';
import { repositoryChecks } from 'rolebook/testing';
import { mapStore } from '../frozen/own-store/map-store.js';

const serial: TextField<true> = field.text('', { required: true, indexed: true, check: (text) => text.trim() });
const doors: ListField = field.list('', { search: 'words' });
const label: DerivedField = field.derived('', { search: 'digits' });
const site: ReferenceField<'location'> = field.reference('location', '');
const badge = defineRoleType({
  type: 'badge',
  description: '',
  collection: { type: 'wallet', name: 'badges' },
  fields: { serial, doors, label, site, mail: field.reference('email', ''), host: field.reference('system', '') },
  version: 2,
  derive: ({ name, given, user, references }) => ({
    label: [name, given.serial, user?.nickname, user?.fullName, user?.language, user?.charset].join(),
    doors: [references.site?.city ?? '', references.mail?.address ?? '', references.host?.hostname ?? ''],
  }),
});
badge satisfies RoleType;

const ada = { path: ['users', 'ada'] };
const directory = await openDirectory({ db: mapStore(), roleTypes: [badge], limits: { depth: 10 } });

(await directory.addRole({ to: ada, role: { badge: { serial: '1' } } })).role satisfies RoleOf<typeof badge>;
(await directory.updateRole({ role: ada, set: { email: { phrase: null } } })).role satisfies Email;
(await directory.find(ada, 'emails', (email, { name }) => email.domain === name)) satisfies Email | undefined;
(await directory.find(ada, null, 'work'))?.explicit satisfies readonly string[] | undefined;
(await directory.findRandom({ path: [] }, 'users')) satisfies User<typeof badge> | undefined;
directory.findAll(ada, 'badges', { badge: { serial: { eq: '1' } } }) satisfies AsyncIterable<RoleOf<typeof badge>>;
directory.findAll(ada, 'email') satisfies AsyncIterable<Email>;
directory.list('users', { search: 'ada', orderBy: 'SURNAME' }) satisfies AsyncIterable<User>;
directory.list('emails', { where: { user: { age: { gt: 17 } } }, orderBy: 'NAME' }) satisfies AsyncIterable<Email>;

try {
  const item = await directory.get(ada);
  if (item?.type === 'user') item.badges[0]?.site?.city satisfies string | undefined;
  if (item?.type === 'wallet') item.itemType satisfies string;
} catch (error) {
  if (error instanceof RolebookError && error.code === 'NOT_FOUND') error.details.step satisfies number | undefined;
}

const handler = createHandler(directory, {
  authenticate: async ({ headers }) => (headers.from ? { scope: 'write', user: { subject: headers.from } } : null),
  logger: console,
});
createServer(handler).on('upgrade', handler.upgrade);

const plain = await openDirectory({ db: 'memory' });
createHandler(plain);
createSchema(plain) satisfies GraphQLSchema;
createSchema(directory, { typePrefix: 'Hr' });
repositoryChecks({ open: async (_name) => mapStore(), durable: false, shared: false });
