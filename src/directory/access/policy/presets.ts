import type { PolicyDocument } from './policy.js';

const maintainers = ['group:directory-maintainers'];

export const PRESETS = {
  /** Staff see each other at work. Only maintainers change what HR decides. */
  company: {
    maintainers,
    rules: [
      { match: ['user.nickname', 'user.photo', 'user.description'], read: ['everyone'], write: ['self'] },
      {
        match: [
          'user.jobTitle',
          'user.department',
          'user.organization',
          'user.manager',
          'email:work',
          'email:other',
          'location:work',
        ],
        read: ['everyone'],
        write: [],
      },
      { match: ['location:mobile'], read: ['self', 'managers'], write: ['self'] },
      { match: ['user.dateOfBirth', 'user.gender', 'email:*', 'location:*'], read: ['self'], write: ['self'] },
      { match: ['*'], read: ['self'], write: [] },
    ],
  },
  /**
   * Members see how to reach each other, and keep their own details. A location is shown whole, so only those are
   * public whose name says that they hold a number, not an address.
   */
  club: {
    maintainers,
    rules: [
      {
        match: [
          ...['nickname', 'firstName', 'initials', 'prefix', 'surname', 'titles', 'fullName'].map(
            (name) => `user.${name}`,
          ),
          ...['user.photo', 'user.description', 'email:*', 'location:mobile', 'location:phone'],
        ],
        read: ['everyone'],
        write: ['self'],
      },
      { match: ['user.jobTitle', 'user.department', 'user.manager'], read: ['everyone'], write: [] },
      {
        match: ['user.dateOfBirth', 'user.gender', 'user.language', 'user.organization', 'location:*'],
        read: ['self'],
        write: ['self'],
      },
      { match: ['*'], read: ['self'], write: [] },
    ],
  },
} as const satisfies Readonly<Record<string, PolicyDocument>>;
