import type { Program } from '../types.js';

/** Rolebook's own export: Google's layout, and these. */
export const rolebook: Program = {
  mark: /^rolebookname$/,
  origin: 'rolebook',
  groupSeparator: ':::',
  headers: {
    login: 'Rolebook Name',
    id: 'Rolebook Key',
    birthAsTyped: 'Birthday As Typed',
    ownOrganization: 'Rolebook Organization',
    ownManager: 'Rolebook Manager',
    ownActive: 'Rolebook Active',
  },
};
