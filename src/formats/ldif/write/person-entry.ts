import type { Attribute } from '../../../model/item/item.js';
import { isFilled, joinFilled, oneLine } from '../../../model/text.js';
import type { ExportedPerson, ExportedRole } from '../../exported-record.js';
import {
  attributeValues,
  companyOf,
  emailAddressOf,
  firstNameOf,
  listIn,
  photoUri,
  rolesOfType,
  shownNameOf,
  surnameOf,
  textIn,
} from '../../person/exported.js';
import { HOME, labelOf, MOBILE, PAGER } from '../../person/naming.js';
import {
  attributeKey,
  DN_ATTRIBUTES,
  imageTypeOf,
  POSIX_ATTRIBUTES,
  SUPPLEMENT,
  TEXT_ATTRIBUTES,
} from '../vocabulary.js';
import { EntryBuilder } from './entry-builder.js';
import { asciiAddress, asciiText, postalAddress, printableNumber, strictDn } from './syntax.js';

const CLASSES: readonly string[] = ['top', 'person', 'organizationalPerson', 'inetOrgPerson'];

const PHONE_ATTRIBUTES: ReadonlyMap<string, string> = new Map([
  [HOME, 'homePhone'],
  [MOBILE, 'mobile'],
  [PAGER, 'pager'],
]);
const ADDRESS_PARTS = { street: 'street', poBox: 'postOfficeBox', postalCode: 'postalCode', city: 'l', state: 'st' };
const TEXT_NAMES: ReadonlyMap<string, string> = new Map(
  TEXT_ATTRIBUTES.map((name) => [attributeKey(name.toLowerCase()), name]),
);

/** A person in the attributes of the stock schemas. */
export function personEntry(person: ExportedPerson, dn: string, uid: string, managerDn?: string): EntryBuilder {
  const account = rolesOfType(person, 'system').find((system) => isPosixAccount(system, uid));
  const entry = new EntryBuilder(dn, account ? [...CLASSES, 'posixAccount'] : CLASSES);
  const { given } = person;
  const shown = shownNameOf(person);
  entry.add('uid', uid);
  entry.add('cn', shown);
  if (attributeValues(person, 'cn').length > 0) entry.add('displayName', shown);
  // The schema requires a surname.
  entry.add('sn', surnameOf(person) ?? shown);
  entry.add('givenName', firstNameOf(person));
  entry.add('initials', textIn(given, 'initials'));
  for (const email of rolesOfType(person, 'email')) entry.add('mail', asciiAddress(emailAddressOf(email) ?? ''));
  entry.add('o', companyOf(person));
  addLocations(entry, rolesOfType(person, 'location'));
  entry.add('preferredLanguage', textIn(given, 'language'));
  entry.add('description', textIn(given, 'description'));
  if (account) for (const name of POSIX_ATTRIBUTES) entry.add(name, asciiText(attributeValues(account, name)[0] ?? ''));
  entry.add('manager', managerDn);
  for (const attribute of person.attributes)
    if (attribute.key !== 'manager' || managerDn === undefined) addAttribute(entry, attribute);
  return entry;
}

function isPosixAccount(system: ExportedRole, uid: string): boolean {
  const has = (name: string, pattern: RegExp): boolean => pattern.test(attributeValues(system, name)[0] ?? '');
  const hasNumbers = ['uidNumber', 'gidNumber'].every((name) => has(name, /^(?:0|[1-9]\d{0,9})$/));
  return system.given.username === uid && hasNumbers && has('homeDirectory', /^[!-~][ -~]*$/);
}

function addLocations(entry: EntryBuilder, locations: readonly ExportedRole[]): void {
  let hasParts = false;
  for (const location of locations) {
    const { name, given } = location;
    const label = labelOf(name);
    const lines = addressLines(location);
    entry.add(label === HOME ? 'homePostalAddress' : 'postalAddress', postalAddress(lines));
    // The schema has attributes for the parts of only one address.
    if (label !== HOME && lines.length > 0 && !hasParts) {
      for (const [field, attribute] of Object.entries(ADDRESS_PARTS)) entry.add(attribute, textIn(given, field));
      hasParts = true;
    }
    for (const phone of listIn(given, 'phones'))
      entry.add(PHONE_ATTRIBUTES.get(label) ?? 'telephoneNumber', printableNumber(phone));
    for (const fax of listIn(given, 'faxes')) entry.add('facsimileTelephoneNumber', printableNumber(fax));
  }
}

/** The lines of a postal label, with every part that was given. */
function addressLines({ given, values }: ExportedRole): string[] {
  const [street, poBox, postalCode, city, state] = Object.keys(ADDRESS_PARTS).map((field) => textIn(given, field));
  const town = joinFilled(state === undefined ? [postalCode, city] : [city, state, postalCode]);
  return [...(street?.split('\n') ?? []), poBox ?? '', town, textIn(values, 'country') ?? '']
    .map(oneLine)
    .filter(isFilled);
}

/** Any attribute for which the schemas have no sure place is left to the supplement. */
function addAttribute(entry: EntryBuilder, { key, values }: Attribute): void {
  const [, base = key, language = ''] = /^(\w+)(;lang(?:-[a-z\d]{1,8}){1,4})$/.exec(key) ?? [];
  const name = TEXT_NAMES.get(base);
  if (key === 'employeeNumber') entry.add(key, values[0]);
  for (const value of values) {
    if (name !== undefined && key !== SUPPLEMENT) entry.add(name + language, value);
    else if (DN_ATTRIBUTES.includes(key)) entry.add(key, strictDn(value));
    else if (key === 'photo') addPhoto(entry, photoUri(value));
  }
}

function addPhoto(entry: EntryBuilder, uri: string): void {
  const start = /^data:[\w/.+-]*;base64,/.exec(uri)?.[0];
  const data = start === undefined ? '' : uri.slice(start.length);
  if (imageTypeOf(data) !== undefined) entry.addBinary('jpegPhoto', Buffer.from(data, 'base64').toString('base64'));
}
