import type { Program } from '../types.js';

/** The names of LDAP attributes, as `csvde` and PowerShell's `Get-ADUser` write them. */
export const activeDirectory: Program = {
  mark: /^(?:dn|distinguishedname|samaccountname|objectclass|objectguid)$/,
  // Alone, `S/N` is a serial number.
  marksTogether: ['givenname', 'sn'],
  headers: {
    serverId: 'objectGUID, entryUUID, nsUniqueId, ipaUniqueID',
    login: 'sAMAccountName',
    accountControl: 'userAccountControl',
    'fax:work': 'facsimileTelephoneNumber',
  },
  ownHeaders: {
    dn: 'DN, distinguishedName',
    objectClass: 'objectClass',
    targetAddress: 'targetAddress',
    commonName: 'cn',
    surname: 'sn',
    courtesy: 'personalTitle',
    titles: 'generationQualifier',
    company: 'o',
    groups: 'memberOf',
    attribute: 'countryCode, mailNickname, msRTCSIP-PrimaryUserAddress',
    'attribute:title': 'title',
    'phone:work': 'telephoneNumber, otherTelephone',
    'street:work': 'street, streetAddress',
    'city:work': 'l, City',
    'state:work': 'st, State',
    'postalCode:work': 'postalCode',
    'poBox:work': 'postOfficeBox',
    'country:work': 'co, Country',
    'countryCode:work': 'c',
  },
};
