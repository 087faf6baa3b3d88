import type { Program } from '../types.js';

/** Entra's download of users and its template for bulk creation, and the same two of the Microsoft 365 admin center. */
export const entra: Program = {
  mark: /userprincipalname|^blockcredential$/,
  headers: {
    serverId: 'Object Id',
    principalName: 'User principal name, UPN',
    inactive: 'Block sign in, Block sign in (Yes/No) [accountEnabled] Required, Block credential, Sign-in blocked',
    proxyAddresses: 'Proxy addresses',
    'phone:work': 'businessPhones',
  },
};
