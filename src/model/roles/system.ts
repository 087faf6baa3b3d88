import { reference, secret, text } from './fields.js';
import { location } from './location.js';
import { createRoleType } from './role-type.js';

export const system = createRoleType({
  type: 'system',
  description: 'An account on a computer or service.',
  collection: { type: 'network', name: 'systems' },
  fields: {
    hostname: text('Where the account is. Default: `localhost`.', { always: true, indexed: true }),
    username: text('The login on that host.', { indexed: true }),
    password: secret('The password of the account.'),
    os: text('The operating system.'),
    location: reference(location, "The one of the user's locations where the machine stands."),
  },
  derive: () => ({ hostname: 'localhost' }),
});
