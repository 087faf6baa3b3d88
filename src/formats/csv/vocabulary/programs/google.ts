import type { Program } from '../types.js';

/** Both layouts. Their numbered columns are in columns/numbered.ts. */
export const googleContacts: Program = {
  mark: /^(?:groupmembership|phoneticfirstname|(?:email|phone)\d+value|address\d+formatted)$/,
  origin: 'google',
  groupSeparator: ':::',
  headers: {
    company: 'Organization 1 - Name',
    groups: 'Group Membership',
    'attribute:title': 'Organization Title, Organization 1 - Title',
    'attribute:department': 'Organization Department, Organization 1 - Department',
  },
};

/** The admin console's download of users, and its template for a bulk upload. */
export const googleWorkspace: Program = {
  mark: /^orgunitpath/,
  ownHeaders: {
    attribute: 'New Primary Email [UPLOAD ONLY], New Status [UPLOAD ONLY]',
    'attribute:title': 'Employee Title',
  },
};
