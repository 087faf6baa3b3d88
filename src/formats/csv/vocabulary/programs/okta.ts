import type { Program } from '../types.js';

/** Okta's template for importing users, and its reports of users. */
export const okta: Program = {
  mark: /^(?:honorificprefix|secondemail|userlogin)$/,
  headers: {
    login: 'user.login',
  },
  ownHeaders: {
    serverId: 'user.id',
  },
};
