// A random directory, policy and caller, with a second opinion on what that caller may read.

import { defineRoleType, field } from '../../../src/index.js';
import { Catalog } from '../../../src/model/roles/catalog.js';
import { at, link } from '../../support/client.js';
import { remove, rename, set } from '../../support/history.js';

/** Every text comes from here, so that filters and searches often hit. */
export const WORDS = [
  'female',
  'male',
  'nl',
  'delft',
  'Leiden',
  '1980-04-05',
  '+31 20 555 0100',
  'Mr.',
  'work',
  'home',
];
export const USERS = ['ada', 'bo', 'cy', 'di', 'ed'];
export const ROLE_NAMES = ['work', 'Work 2', 'home', 'mobile'];
export const ATTRIBUTE_KEYS = ['salary', 'pet', 'title', 'photo'];
const GIF = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';

const badge = defineRoleType({
  type: 'badge',
  description: 'A pass.',
  collection: { type: 'wallet', name: 'badges' },
  fields: {
    serial: field.text('Its number.', { search: 'words', indexed: true }),
    site: field.reference('location', 'Where it works.'),
    label: field.derived('What is printed on it.'),
  },
  derive: ({ user, references }) => ({ label: `${user?.language} ${references.site?.city}` }),
});
export const catalog = new Catalog([badge], { shoe: field.text('A size.', { search: 'words' }) });

const PUBLIC = ['nickname', 'firstName', 'initials', 'prefix', 'surname', 'titles', 'fullName', 'active'];
const isSettable = ({ kind, writable, attribute }) =>
  kind === 'list' || kind === 'reference' || (writable && !attribute);
const fieldsOf = ({ fields }) => Object.keys(fields).filter((name) => isSettable(fields[name]));
const USER_FIELDS = [...fieldsOf(catalog.user), 'manager'];
const ATTRIBUTE_SUBJECTS = { title: 'user.jobTitle', photo: 'user.photo' };

export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return ((state ^ (state >>> 15)) >>> 0) / 2 ** 32;
  };
  const pick = (list) => list[Math.floor(next() * list.length)];
  return { pick, chance: (share) => next() < share, some: (list, share) => list.filter(() => next() < share) };
}

export function randomWorld(random) {
  const { pick, chance, some } = random;
  const caller = chance(0.85) ? pick(USERS) : undefined;
  const policy = randomPolicy(random);
  const managers = Object.fromEntries(USERS.map((name, index) => [name, pick(USERS.slice(0, index))]));
  const members = { club: some(USERS, 0.5), secret: some(USERS, 0.3) };
  let serial = 0;

  function randomValue(roleType, name, owner) {
    if (name === 'manager')
      return USERS[0] === owner ? null : at(`users/${pick(USERS.slice(0, USERS.indexOf(owner)))}`);
    if (name === 'externalId' || name === 'subject') return `key-${++serial}`;
    const { kind } = roleType.fields[name];
    if (kind !== 'text') return kind === 'list' ? [pick(WORDS)] : pick(ROLE_NAMES);
    const special = {
      address: `${pick(['delft', 'nl'])}@example.org`,
      domain: 'example.net',
      countryCode: pick(['NL', 'GB']),
    };
    return special[name] ?? pick(WORDS);
  }
  const values = (roleType, names, owner) =>
    Object.fromEntries(names.map((name) => [name, randomValue(roleType, name, owner)]));
  const attribute = (key) => ({
    key,
    values: [key === 'photo' ? `${GIF.slice(0, -2)}${pick(['w=', 'A='])}` : pick(WORDS)],
  });
  const role = (roleType, name) => ({
    name,
    ...values(roleType, some(fieldsOf(roleType), 0.5)),
    attributes: some(['pet'], 0.3).map(attribute),
  });

  const roles = USERS.flatMap((owner) =>
    catalog.held.flatMap((roleType) => some(ROLE_NAMES, 0.4).map((name) => ({ owner, roleType, name }))),
  );
  const pathOf = ({ owner, roleType, name }) => `users/${owner}/${roleType.collection.name}/${name}`;
  const add = ({ owner, roleType, name }) => ({
    addRole: { to: at(`users/${owner}`), collection: roleType.type, role: { [roleType.type]: role(roleType, name) } },
  });
  const emails = roles.filter(({ roleType }) => roleType.type === 'email');
  const office = (name) => ({ location: role(catalog.named('location'), name) });
  const group = (name, more) => ({
    addCollection: { type: 'user', name, roles: members[name].map((user) => link(`users/${user}`)), ...more },
  });
  const steps = [
    ...USERS.map((name) => ({
      createUser: {
        name,
        ...values(catalog.user, some(fieldsOf(catalog.user), 0.6), name),
        manager: managers[name] && at(`users/${managers[name]}`),
        attributes: some(ATTRIBUTE_KEYS, 0.6).map(attribute),
      },
    })),
    ...roles.map(add),
    ...USERS.map((name) => ({
      addCollection: { to: at(`users/${name}`), type: 'location', name: 'old', roles: [office('work')] },
    })),
    group('club'),
    group('secret', { private: true }),
    { addCollection: { to: at('secret'), type: 'location', name: 'rooms', roles: [office('vault')] } },
    { addCollection: { type: 'location', name: 'offices', roles: [office('main')] } },
    { addCollection: { type: 'email', name: 'news', roles: some(emails, 0.6).map((email) => link(pathOf(email))) } },
    ...some(USERS, 0.4).map((name) => ({
      addRole: {
        to: at(`users/${name}`),
        collection: 'location',
        role: link(pick(['secret/rooms/vault', 'offices/main'])),
      },
    })),
  ];

  const isBelow = (name) => managers[name] !== undefined && (managers[name] === caller || isBelow(managers[name]));
  function mayRead(owner, subject) {
    const [kind, name = ''] = subject.split(':');
    const patterns = ['*', subject, ...(name ? [`${kind}:*`, `${kind}:${name.toLowerCase().replace(' 2', '')}`] : [])];
    const audiences = [
      'everyone',
      owner === caller && 'self',
      isBelow(owner) && 'managers',
      members.club.includes(caller) && 'group:club',
    ];
    const rule = policy.rules.find(({ match }) => match.some((pattern) => patterns.includes(pattern)));
    return (
      PUBLIC.includes(subject.replace('user.', '')) ||
      (rule?.read.some((audience) => audiences.includes(audience)) ?? false)
    );
  }
  const isHidden = ({ owner, roleType, name }) => !mayRead(owner, `${roleType.type}:${name}`);
  // Who is below the caller decides their own rights.
  const decidesRights = (name) => name === 'manager' && policy.rules.some(({ read }) => read.includes('managers'));
  const hiddenFields = (owner) => USER_FIELDS.filter((name) => !mayRead(owner, `user.${name}`) && !decidesRights(name));
  const hiddenKeys = (owner) =>
    ATTRIBUTE_KEYS.filter((key) => !mayRead(owner, ATTRIBUTE_SUBJECTS[key] ?? `attribute:${key}`));
  const seesSecret = members.secret.includes(caller);
  const removeRole = ({ owner, roleType, name }) => remove(`users/${owner}/${roleType.collection.name}`, name);

  /** Writes that touch only what the caller may not read. */
  function hiddenWrites() {
    const writes = USERS.flatMap((owner) => {
      const patch = values(catalog.user, some(hiddenFields(owner), 0.7), owner);
      for (const name of some(Object.keys(patch), 0.3)) patch[name] = null;
      const attributes = hiddenKeys(owner).map((key) => (chance(0.3) ? { key, values: [] } : attribute(key)));
      const nested = {
        addCollection: {
          to: at(`users/${owner}`),
          type: 'location',
          name: pick(['old', 'older']),
          replace: true,
          roles: [office(pick(ROLE_NAMES))],
        },
      };
      return [set(`users/${owner}`, 'user', { ...patch, attributes }), ...(mayRead(owner, '*') ? [] : [nested])];
    });
    for (const owner of USERS) {
      for (const roleType of catalog.held) {
        for (const name of ROLE_NAMES.filter((each) => isHidden({ owner, roleType, name: each }))) {
          const one = { owner, roleType, name };
          const spare = `${name} 7`.replace(' 2', '');
          const exists = roles.some((other) => pathOf(other) === pathOf(one));
          const renamed = rename(`users/${owner}/${roleType.collection.name}`, name, spare);
          if (chance(0.7)) writes.push(exists ? pick([add(one), removeRole(one), renamed]) : add(one));
        }
        // A default collection that holds only hidden roles is hidden too. One of locations may link a visible office.
        const held = roles.filter((each) => each.owner === owner && each.roleType === roleType);
        if (held.length > 0 && held.every(isHidden) && roleType.type !== 'location' && chance(0.5))
          writes.push({ removeCollection: { collection: at(`users/${owner}/${roleType.collection.name}`) } });
      }
    }
    const others = USERS.filter((name) => name !== caller);
    // This one is hidden in every world, so something is always written.
    writes.push({
      addCollection: { type: 'user', name: 'newer', private: true, roles: [link(`users/${pick(others)}`)] },
    });
    const secret = [
      { addRole: { to: at('secret'), role: link(`users/${pick(others)}`) } },
      set('secret/rooms/vault', 'location', { city: pick(WORDS), organization: pick(WORDS) }),
      pick([
        { removeCollection: { collection: at('secret') } },
        { updateCollection: { collection: at('secret'), name: 'covert' } },
      ]),
    ];
    return [...writes, ...(seesSecret ? [] : secret)];
  }

  /** Writes that take away all that the caller may not read. */
  const withoutHidden = () => [
    ...USERS.flatMap((owner) => [
      set(`users/${owner}`, 'user', {
        ...Object.fromEntries(hiddenFields(owner).map((name) => [name, null])),
        attributes: hiddenKeys(owner).map((key) => ({ key, values: [] })),
      }),
      ...(mayRead(owner, '*')
        ? mayRead(owner, 'location:work')
          ? []
          : [remove(`users/${owner}/old`, 'work')]
        : [{ removeCollection: { collection: at(`users/${owner}/old`) } }]),
    ]),
    ...roles.filter(isHidden).map(removeRole),
    ...(seesSecret ? [] : [{ removeCollection: { collection: at('secret') } }]),
  ];

  /** Writes that the caller tries on what they cannot see. */
  const guesses = USERS.flatMap((owner) => [
    ...some(hiddenFields(owner), 0.2).map((name) =>
      set(`users/${owner}`, 'user', { [name]: chance(0.5) ? null : randomValue(catalog.user, name, owner) }),
    ),
    ...some(hiddenKeys(owner), 0.3).map((key) => set(`users/${owner}`, 'user', { attributes: [attribute(key)] })),
    ...some(
      roles.filter((each) => each.owner === owner && isHidden(each)),
      0.3,
    ).flatMap((each) => [add(each), removeRole(each), set(pathOf(each), each.roleType.type, {})]),
    // The person may have no such role, or no collection for it, until the hidden writes.
    ...catalog.held.flatMap((roleType) =>
      ROLE_NAMES.every((name) => isHidden({ owner, roleType, name })) ? add({ owner, roleType, name: 'home' }) : [],
    ),
  ]);
  const paths = [
    ...USERS.map((name) => `users/${name}`),
    ...roles.map(pathOf),
    'club',
    'secret',
    'news',
    'offices',
    'users/bo/old',
    'users/cy/locations',
  ];
  return {
    caller,
    policy,
    steps,
    paths,
    hiddenWrites,
    withoutHidden,
    guesses,
    hidesManager: USERS.some((owner) => !mayRead(owner, 'user.manager')),
  };
}

function randomPolicy({ pick, chance, some }) {
  const patterns = [
    ...[...USER_FIELDS, 'jobTitle', 'photo'].map((name) => `user.${name}`),
    ...['salary', 'pet', '*'].map((key) => `attribute:${key}`),
    ...catalog.held.flatMap(({ type }) => ['work', 'home', '*'].map((name) => `${type}:${name}`)),
  ];
  const audiences = () => (chance(0.4) ? ['everyone'] : some(['self', 'managers', 'group:club'], 0.4));
  const rule = (match) => ({ match, read: audiences(), write: audiences() });
  const rules = Array.from({ length: 5 }, () => rule([pick(patterns), ...some(patterns, 0.15)]));
  return { maintainers: [], rules: [...rules, ...(chance(0.7) ? [rule(['*'])] : [])] };
}
