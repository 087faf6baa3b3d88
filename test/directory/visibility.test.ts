import { expect, test } from 'vitest';
import { andThen } from '../../src/model/maybe-promise.js';
import { at } from '../support/client.js';
import { onEveryStore } from '../support/stores.js';

const SECRET = 'Hidden Vale';

/** Blanks one text in whatever it is given. A read that goes around it shows the text. */
function blanked(value) {
  if (typeof value === 'string') return value.replaceAll(SECRET, 'nowhere');
  if (Array.isArray(value)) return value.map(blanked);
  if (value instanceof Map) return new Map(blanked([...value]));
  if (typeof value !== 'object' || value === null) return value;
  // A store's own items keep their parts in getters.
  const parts = 'kind' in value && 'position' in value ? [...ITEM_PARTS, ...Object.keys(value)] : Object.keys(value);
  return Object.fromEntries(parts.filter((part) => part !== 'bytes').map((part) => [part, blanked(value[part])]));
}

const ITEM_PARTS =
  'key id kind type name parent user position version createdAt updatedAt given derived hasAttributes held'.split(' ');

const blanking = {
  restrict: (reader) =>
    new Proxy(reader, {
      get:
        (target, read) =>
        (...args) =>
          andThen(target[read](...args), blanked),
    }),
  showItem: blanked,
  showChange: blanked,
};
const everything = { restrict: (reader) => reader, showItem: (item) => item, showChange: (change) => change };

const USER = 'surname attributes { values } locations { city user { surname } } emails { location { city } }';
const READS = {
  user: `{ user(name: "ada") { ${USER} } }`,
  users: `{ users { nodes { ${USER} } } }`,
  roles: '{ collection(name: "users") { roles { nodes { ... on User { surname } } } } }',
  find: '{ directory { find(name: "ada") { ... on User { surname } } } }',
  item: '{ item(ref: { path: ["users", "ada", "locations", "home"] }) { ... on Location { city } } }',
  viewer: '{ viewer { user { surname } } }',
  changes: '{ changes { nodes { fields { after } item { ... on User { surname } } } } }',
  export: '{ export(format: VCARD) }',
  backup: '{ export(format: BACKUP) }',
  write: `mutation { updateRole(input: { role: { path: ["users", "ada"] }, set: { user: {} } }) { role { ... on User { surname } } } }`,
  apply: `mutation { apply(input: { steps: [{ updateRole: { role: { path: ["users", "ada"] }, set: { user: {} } } }] }) { items { ... on User { surname } } } }`,
};

onEveryStore((open) => {
  test("every kind of read passes the caller's visibility, in the lane too", async () => {
    const ada = {
      name: 'ada',
      surname: SECRET,
      attributes: [{ key: 'town', values: [SECRET] }],
      locations: [{ name: 'home', city: SECRET }],
      emails: [{ name: 'home' }],
    };
    const visibilityOf = ({ name }) => (name === 'restricted' ? blanking : everything);
    const api = await open([{ createUser: ada }], { visibilityOf, inLane: true });
    const shown = {};
    for (const name of ['free', 'restricted']) {
      const client = api.as(await api.directory.tokens.create({ name, scope: 'admin', user: 'ada' }));
      shown[name] = [];
      for (const [kind, query] of Object.entries(READS))
        if (JSON.stringify(await client.ask(query)).includes(SECRET)) shown[name].push(kind);
      const { history } = api.directory.as({ name, scope: 'admin' });
      const { changes } = await history.changes({ under: at('users/ada'), first: 1 });
      const stream = await history.follow({ after: (await history.changes({ first: 0 })).resumeCursor });
      if ([changes[0], (await stream.next()).value].every(({ change }) => JSON.stringify(change).includes(SECRET)))
        shown[name].push('stream');
      await stream.return();
    }
    expect(shown).toEqual({ free: [...Object.keys(READS), 'stream'], restricted: [] });
    const metrics = await api.fetch('http://localhost/metrics', {
      headers: { authorization: `Bearer ${await api.directory.tokens.create({ name: 'metrics', scope: 'read' })}` },
    });
    // All but the exports, which the lane leaves to Yoga.
    expect(await metrics.text()).toContain(`rolebook_compiled_queries_total ${2 * (Object.keys(READS).length - 2)}`);
  });
});
