/** No stock schema has an attribute for the supplement, so it is a description in a private language (RFC 3866). */
export const SUPPLEMENT = 'description;lang-x-rolebook';

export const MEMBER_ATTRIBUTES: readonly string[] = ['member', 'uniquemember', 'memberuid'];

/** Attributes that other formats have too, under the keys that they have there. */
const SHARED_KEYS: Readonly<Record<string, string>> = {
  ou: 'department',
  labeledURI: 'url',
  jpegPhoto: 'photo',
};

/** The attributes of `inetOrgPerson` that take any text, and any number of values. */
export const TEXT_ATTRIBUTES: readonly string[] = [
  ...['cn', 'sn', 'givenName', 'initials', 'uid', 'o', 'ou', 'title', 'description', 'labeledURI', 'businessCategory'],
  ...['carLicense', 'departmentNumber', 'employeeType', 'roomNumber', 'physicalDeliveryOfficeName'],
];
export const DN_ATTRIBUTES: readonly string[] = ['manager', 'secretary', 'seeAlso'];
export const POSIX_ATTRIBUTES: readonly string[] = ['uidNumber', 'gidNumber', 'homeDirectory', 'loginShell', 'gecos'];

const KEYS: ReadonlyMap<string, string> = new Map(
  [...TEXT_ATTRIBUTES, ...DN_ATTRIBUTES, ...POSIX_ATTRIBUTES, 'employeeNumber', 'jpegPhoto'].map((name) => [
    name.toLowerCase(),
    SHARED_KEYS[name] ?? name,
  ]),
);

/** The key of our attribute for an LDAP attribute in lower case. It is the same however a file spells the name. */
export function attributeKey(name: string): string {
  return KEYS.get(name) ?? name;
}

/** The alias by which the `memberUid` of a `posixGroup` finds a person. */
export function loginAlias(login: string): string {
  return `uid:${login.normalize('NFC')}`;
}

/** The media type by the first bytes, since `jpegPhoto` often holds a PNG. */
export function imageTypeOf(base64: string): string | undefined {
  if (base64.startsWith('/9j/')) return 'image/jpeg';
  return base64.startsWith('iVBORw0K') ? 'image/png' : undefined;
}
