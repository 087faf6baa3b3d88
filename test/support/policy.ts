import { PRESETS } from '../../src/directory/index.js';
import { at, link } from './client.js';

export const COMPANY = JSON.stringify(PRESETS.company);

const person = (name, manager, fields) => ({
  createUser: {
    name,
    surname: 'Quill',
    manager: manager && at(`users/${manager}`),
    jobTitle: 'Clerk',
    gender: 'female',
    language: 'nl',
    dateOfBirth: '1980-04-05',
    externalId: `E-${name}`,
    attributes: [{ key: 'salary', values: ['50000'] }],
    emails: [
      { name: 'home', address: `${name}@home.example.org` },
      { name: 'work', address: `${name}@example.org` },
    ],
    locations: [
      { name: 'home', city: 'Delft', organization: 'Kitchen Table' },
      { name: 'mobile', phones: ['+31 6 5555 0100'] },
      { name: 'Work 2', city: 'Leiden' },
    ],
    ...fields,
  },
});

/** ada manages bo, who manages cy. hr is a maintainer, di owns the group chess, and bo is in the private group board. */
export const staff = [
  person('ada'),
  person('bo', 'ada'),
  person('cy', 'bo'),
  person('di'),
  person('hr'),
  {
    addCollection: { type: 'user', name: 'directory-maintainers', roles: [link('users/hr')], owners: [at('users/di')] },
  },
  { addCollection: { type: 'user', name: 'chess', owners: [at('users/di')], roles: [link('users/ada')] } },
  { addCollection: { type: 'user', name: 'board', private: true, roles: [link('users/bo')] } },
  {
    addCollection: {
      type: 'email',
      name: 'news',
      roles: [link('users/ada/emails/home'), link('users/ada/emails/work')],
    },
  },
];

/** Opens `staff` under a policy. `as(name)` gives the client of a writer who is bound to that user. */
export async function openStaff(open, policy = COMPANY, options = {}) {
  const api = await open(staff, options);
  await api.directory.policy.set(policy);
  const admin = api.as(await api.directory.tokens.create({ name: 'root', scope: 'admin' }));
  const as = async (user) => api.as(await api.directory.tokens.create({ name: user, scope: 'write', user }));
  return { api, admin, as };
}

/** `done`, or the code of the refusal. */
export const outcomeOf = (request) =>
  request.then(
    () => 'done',
    ({ code, message }) => code ?? message,
  );

export const add = (to, collection, role) => ({ addRole: { to: at(to), collection, role } });
