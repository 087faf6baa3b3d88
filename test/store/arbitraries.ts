import fc from 'fast-check';

// Few names and values, so that operations collide and filters match.
const of = (...values) => fc.constantFrom(...values);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const list = (element, maxLength = 3) => fc.array(element, { maxLength });
const oneKey = (fields) => fc.oneof(...Object.entries(fields).map(([key, value]) => fc.record({ [key]: value })));

const userName = of('ada', 'bo', 'Zoë', '😀');
const roleName = of('home', 'work', 'Ünï');
const text = of('', 'a', 'ab', 'Ab', 'ÁB', 'ß', 'ss', '%', '"\\', 'İ', '\uff5e', '😀', '山田', 'a b', '007');
const externalId = of('1', '2', 'É', '3', '4', '5');

const userPath = userName.map((name) => ['users', name]);
const heldPath = (name) => userPath.map((path) => [...path, name]);
const groupPath = of(['team'], ['team', 'sub'], ['team', 'sub', 'sub'], ['sub']);
const holding = {
  user: fc.oneof(groupPath, groupPath, of(['users'])),
  email: fc.oneof(heldPath('emails'), of(['list'], ['list', 'list']), heldPath('list')),
  location: heldPath('locations'),
  system: heldPath('systems'),
};
const ref = (paths) => paths.map((path) => ({ path }));
const nameOf = (type) => (type === 'user' ? userName : roleName);
const roleRef = (type) =>
  ref(type === 'user' ? userPath : fc.tuple(holding[type], roleName).map(([path, name]) => [...path, name]));
export const collectionRef = ref(fc.oneof(...Object.values(holding)));
const ownerRef = fc.oneof(of({ path: [] }), ref(userPath), collectionRef, roleRef('email'));

const common = {
  description: text,
  externalId,
  attributes: list(fc.record({ key: of('k', 'K'), values: list(text, 2) }), 2),
};
const FIELDS = {
  user: {
    ...common,
    nickname: text,
    firstName: text,
    surname: text,
    gender: of('m', 'f'),
    language: of('nl', 'de'),
    dateOfBirth: of('1990-01-01', '31.12.2000', '1966', '--04-05', '2999-01-01', '?'),
  },
  email: {
    ...common,
    address: of('a@example.org', 'Á@example.net'),
    domain: of('example.org', 'EXAMPLE.org'),
    phrase: text,
    location: roleName,
  },
  location: {
    ...common,
    organization: text,
    city: text,
    country: of('Nederland', 'Atlantis'),
    phones: list(of('+31 555 01', '007', 'É'), 2),
  },
  system: { ...common, hostname: text, username: text, location: roleName },
};
const TYPES = Object.keys(FIELDS);

const sparse = (fields) => fc.array(oneKey(fields), { maxLength: 4 }).map((parts) => Object.assign({}, ...parts));
const input = (type) => fc.tuple(sparse(FIELDS[type]), nameOf(type)).map(([fields, name]) => ({ ...fields, name }));
const held = (type) => fc.uniqueArray(input(type), { maxLength: 3, selector: ({ name }) => name });
const userInput = fc
  .tuple(input('user'), fc.record({ emails: held('email'), locations: held('location'), systems: held('system') }))
  .map(([user, roles]) => ({ ...user, ...roles }));
const patch = (type) =>
  sparse(
    Object.fromEntries(Object.entries(FIELDS[type]).map(([name, value]) => [name, fc.option(value, { freq: 3 })])),
  );

const roleStep = (type) =>
  oneKey({
    addRole: fc.record({
      to: ref(holding[type]),
      role: oneKey({ [type]: type === 'user' ? userInput : input(type), link: roleRef(type) }),
      replace: of(true, null),
    }),
    updateRole: fc.record({ role: roleRef(type), set: fc.record({ [type]: patch(type) }) }),
    renameRole: fc.record({ collection: ref(holding[type]), name: nameOf(type), newName: nameOf(type) }),
    removeRole: fc.record({ collection: ref(holding[type]), name: nameOf(type) }),
    moveItem: fc.record({ item: roleRef(type), to: ref(holding[type]) }),
  });
const linkStep = (type) =>
  fc.record({ addRole: fc.record({ to: ref(holding[type]), role: fc.record({ link: roleRef(type) }) }) });
const collectionName = of('team', 'sub', 'list', 'emails', 'locations');
const collectionStep = oneKey({
  addCollection: fc.record({ to: ownerRef, type: of('user', 'email'), name: collectionName, replace: fc.boolean() }),
  updateCollection: fc.record({ collection: collectionRef, name: collectionName }),
  removeCollection: fc.record({ collection: collectionRef }),
  moveItem: fc.record({ item: collectionRef, to: ownerRef }),
});
const step = fc.oneof(
  ...TYPES.map(roleStep),
  ...TYPES.map(linkStep),
  collectionStep,
  fc.record({ createUser: userInput }),
);

const groups = [
  [[], 'user', 'team'],
  [['team'], 'user', 'sub'],
  [[], 'email', 'list'],
  [['list'], 'email', 'list'],
].map(([path, type, name]) => [{ addCollection: { to: { path }, type, name } }]);

/** Transactions, each a list of steps. It starts with some people, so that the rest has something to work on. */
export const history = fc
  .tuple(
    fc.array(userInput, { minLength: 5, maxLength: 6 }),
    fc.array(fc.array(step, { minLength: 1, maxLength: 2 }), { minLength: 60, maxLength: 90 }),
  )
  .map(([users, rest]) => [...groups, ...users.map((createUser) => [{ createUser }]), ...rest]);

const operand = fc.oneof(
  text,
  userName,
  roleName,
  externalId,
  of('example.org', 'a@', 'Netherlands', 'NL', '1990', 'en', 'localhost', '+31'),
);
const operators = (fields, extra = fc.constant({})) =>
  fc
    .tuple(fc.array(oneKey({ ...fields, isNull: fc.boolean() }), { minLength: 1, maxLength: 2 }), extra)
    .map(([parts, more]) => Object.assign({}, ...parts, more));
const stringFilter = operators(
  {
    ...Object.fromEntries(
      ['eq', 'startsWith', 'endsWith', 'contains', 'lt', 'lte', 'gt', 'gte'].map((name) => [name, operand]),
    ),
    in: list(operand, 5),
  },
  fc.record({ insensitive: fc.boolean() }),
);
const age = fc.oneof(fc.integer({ min: -1, max: 70 }), of(2 ** 31 - 1, -(2 ** 31)));
const intFilter = operators({ eq: age, lt: age, lte: age, gt: age, gte: age, in: list(age, 30) });
const quantified = (filter) => oneKey({ some: filter, every: filter, none: filter });
const strings = (names) => Object.fromEntries(names.split(' ').map((name) => [name, stringFilter]));

export const filters = fc.letrec((tie) => {
  const filter = (type, flat, nested) =>
    fc.oneof(
      { maxDepth: 3, depthIdentifier: 'filter' },
      oneKey({
        ...strings('name description externalId'),
        attribute: fc.tuple(of('k', 'K'), some({ value: stringFilter })).map(([key, rest]) => ({ key, ...rest })),
        memberOf: fc.record({ collection: collectionRef, deep: fc.boolean() }),
        ...flat,
      }),
      oneKey({ and: list(tie(type), 2), or: list(tie(type), 2), not: tie(type) }),
      oneKey(nested),
    );
  const user = tie('user');
  return {
    user: filter(
      'user',
      { ...strings('nickname firstName initials surname fullName formalName courtesy birth'), age: intFilter },
      { emails: quantified(tie('email')), locations: quantified(tie('location')), systems: quantified(tie('system')) },
    ),
    email: filter('email', strings('address username domain phrase comment organization language'), {
      user,
      location: tie('location'),
    }),
    location: filter(
      'location',
      { ...strings('organization city country countryCode'), phones: quantified(stringFilter) },
      { user },
    ),
    system: filter('system', strings('hostname username'), { user, location: tie('location') }),
    role: filter('role', {}, { user, email: tie('email'), location: tie('location'), system: tie('system') }),
  };
});

export const search = of(null, null, 'a', 'zoe', 'ab exam', 'ss', '田', '555', '007');
export const paging = fc.record({ size: fc.integer({ min: 1, max: 3 }), backward: fc.boolean(), deep: fc.boolean() });
