import { FULL_DATE_LENGTH, parseBirth } from '../../../model/person/birth.js';
import { sexOf } from '../../../model/person/names.js';
import type { ExportedPerson, ExportedRole } from '../../exported-record.js';
import {
  attributeValues,
  companyOf,
  emailAddressOf,
  firstNameOf,
  listIn,
  rolesOfType,
  shownNameOf,
  surnameOf,
  textIn,
} from '../../person/exported.js';
import { HOME, labelOf, MOBILE, NO_LABEL, nameOf, PAGER, WORK } from '../../person/naming.js';
import { PARAMETERS_SUFFIX } from '../../person/record-values.js';
import { LOGIN } from '../extras.js';
import type { VcardParameter } from '../property-head.js';
import { uriOfKey } from '../uris.js';
import { addAttributes, keptParameters, parseKeptParameters } from './attributes.js';
import { CardBuilder, escapeText, joinParts, type VcardVersion } from './card-builder.js';

const AS_TEXT: VcardParameter = { name: 'VALUE', value: 'text' };
const APPLE_NO_YEAR = '1604';

/** A person in the standard properties. Of the derived values, only the shown name, addresses and countries are there. */
export function personCard(person: ExportedPerson, version: VcardVersion): CardBuilder {
  const card = new CardBuilder(version);
  const given = (field: string): string | undefined => textIn(person.given, field);
  // If an attribute holds more values of a property, the kept parameters are theirs, and the field's is preferred.
  const parametersOf = (name: string): VcardParameter[] => {
    if (attributeValues(person, name).length === 0) return keptParameters(person, name);
    return name === 'lang' || name === 'org' || name === 'nickname' ? [card.preferred] : [];
  };
  const shown = shownNameOf(person);
  const uri = uriOfKey(person.key);
  if (uri === undefined) card.addText('uid', person.key, version === '4.0' ? [AS_TEXT] : []);
  else card.add('uid', uri);
  card.addText('fn', shown, parametersOf('fn'));
  const middleName = attributeValues(person, 'middle-name')[0];
  const nameParts = [surnameOf(person), firstNameOf(person), middleName, given('courtesy'), given('titles')];
  card.add('n', joinParts(nameParts), parametersOf('n'));
  if (person.name !== nameOf(shown)) card.addText(LOGIN, person.name);
  card.addText('nickname', given('nickname'), parametersOf('nickname'));
  addBirthday(card, given('dateOfBirth'), parametersOf('bday'));
  if (version === '4.0') {
    addGender(card, given('gender'), attributeValues(person, 'gender-identity')[0]);
    card.addText('lang', given('language'), parametersOf('lang'));
  }
  const organization = [companyOf(person), ...attributeValues(person, 'department')];
  if (organization.some(Boolean)) card.add('org', joinParts(organization), parametersOf('org'));
  for (const type of ['email', 'location']) addRoles(card, rolesOfType(person, type));
  card.addText('note', given('description'));
  if (person.groups.length > 0) card.add('categories', joinParts(person.groups, ','));
  addAttributes(card, person);
  return card;
}

function addBirthday(card: CardBuilder, typed: string | undefined, parameters: readonly VcardParameter[]): void {
  const date = typed === undefined ? undefined : parseBirth(typed);
  if (card.version === '4.0') {
    if (date === undefined) card.addText('bday', typed, [AS_TEXT, ...parameters]);
    // The basic form of ISO 8601, in which only a year with a month keeps its hyphen.
    else card.add('bday', date.replace(/(?:(?<=\d)-|(?<=--))(\d\d)-(\d\d)$/, '$1$2'), parameters);
  } else if (date?.startsWith('--')) {
    card.add('bday', APPLE_NO_YEAR + date.slice(1), [
      { name: 'X-APPLE-OMIT-YEAR', value: APPLE_NO_YEAR },
      ...parameters,
    ]);
  } else if (date?.length === FULL_DATE_LENGTH) card.add('bday', date, parameters);
}

function addGender(card: CardBuilder, gender: string | undefined, identity: string | undefined): void {
  if (gender === undefined) return;
  const sex = sexOf({ gender });
  const letter = /^[MFONU]$/.test(gender) ? gender : sex && (sex === 'male' ? 'M' : 'F');
  if (letter === undefined) card.add('gender', joinParts(['', gender]));
  else card.add('gender', joinParts(identity === undefined ? [letter] : [letter, identity]));
}

interface RoleProperty {
  readonly name: 'email' | 'adr' | 'tel';
  readonly escaped: string;
  readonly parameters: readonly VcardParameter[];
}

const PHONE_TYPES: ReadonlyMap<string, string> = new Map([
  [MOBILE, 'cell'],
  [PAGER, PAGER],
]);
const FAX: VcardParameter = { name: 'TYPE', value: 'fax' };

/** Writes a person's emails as EMAIL, or their locations as ADR and TEL. */
function addRoles(card: CardBuilder, roles: readonly ExportedRole[]): void {
  for (const role of roles) {
    const label = labelOf(role.name);
    const properties =
      role.type === 'email' ? emailProperties(role) : [...addressProperties(role), ...phoneProperties(role)];
    properties.forEach(({ name, escaped, parameters }, index) => {
      const type = label === HOME || label === WORK ? label : name === 'tel' ? PHONE_TYPES.get(label) : undefined;
      const usage = [
        ...(type === undefined ? [] : [{ name: 'TYPE', value: type }]),
        ...(roles.length > 1 && role === roles[0] && index === 0 ? [card.preferred] : []),
      ];
      card.add(name, escaped, [...usage, ...parameters], type === undefined && label !== NO_LABEL ? label : undefined);
    });
  }
}

function emailProperties(email: ExportedRole): RoleProperty[] {
  const address = emailAddressOf(email);
  return address ? [{ name: 'email', escaped: escapeText(address), parameters: keptParameters(email, 'email') }] : [];
}

function addressProperties(location: ExportedRole): RoleProperty[] {
  const { given, values } = location;
  const [poBox, ...rest] = ['poBox', 'street', 'city', 'state', 'postalCode'].map((field) => textIn(given, field));
  const parts = [poBox, undefined, ...rest, textIn(values, 'country')];
  // With the attribute `adr`, the parameters belong to an ADR that was malformed.
  const kept = attributeValues(location, 'adr').length > 0 ? [] : keptParameters(location, 'adr');
  if (parts.every((part) => part === undefined) && !kept.some(({ name }) => name === 'LABEL')) return [];
  const code = textIn(given, 'countryCode');
  const parameters = [...(code === undefined ? [] : [{ name: 'CC', value: code }]), ...kept];
  return [{ name: 'adr', escaped: joinParts(parts), parameters }];
}

function phoneProperties(location: ExportedRole): RoleProperty[] {
  const kept = attributeValues(location, `tel${PARAMETERS_SUFFIX}`);
  const byNumber = new Map(attributeValues(location, 'tel').map((number, index) => [number, kept[index]]));
  const propertiesOf = (field: string, types: readonly VcardParameter[]): RoleProperty[] =>
    listIn(location.given, field)
      .filter((number) => number.trim() !== '')
      .map((number) => ({
        name: 'tel',
        escaped: escapeText(number),
        parameters: [...types, ...parseKeptParameters(byNumber.get(number))],
      }));
  return [...propertiesOf('phones', []), ...propertiesOf('faxes', [FAX])];
}
