// Only compiled, by types.test.ts: a package that exports what it got from ours, and writes declarations.
import { defineRoleType, field, openDirectory } from 'rolebook';

export const badge = defineRoleType({
  type: 'badge',
  description: '',
  collection: { type: 'wallet', name: 'badges' },
  fields: {
    serial: field.text('', { required: true, check: (text) => text.trim() }),
    note: field.text(''),
    doors: field.list(''),
    site: field.reference('location', ''),
    label: field.derived(''),
  },
  derive: ({ given, references }) => ({ label: given.serial ?? references.site?.city }),
});

const root = { path: [] };
export const directory = await openDirectory({ db: 'memory', roleTypes: [badge] });
export const created = await directory.createUser({ name: 'ada' });
export const { attributes, emails, badges } = created.user;
export const results = {
  added: await directory.addRole({ role: { system: {} } }),
  applied: await directory.apply({ steps: [] }),
  report: await directory.importFile({ content: { text: '' } }),
  item: await directory.get(root),
  role: await directory.find(root, null, 'work'),
  collections: directory.listCollections(root),
  locations: directory.list('locations'),
};
