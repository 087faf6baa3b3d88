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
import { LOGIN, MANAGER } from '../extras.js';
import type { VcardParameter } from '../property-head.js';
import { plainText } from '../read/escapes.js';
import { uriOfKey } from '../uris.js';
import { addAttributes, keptParameters, parseKeptParameters } from './attributes.js';
import { CardBuilder, joinParts } from './card-builder.js';
import { AS_TEXT, dateValue, languageTag, type VcardVersion } from './version-rules.js';

const PREFERRED: VcardParameter = { name: 'PREF', value: '1' };
const APPLE_NO_YEAR = '1604';

/** A person in the standard properties. Of the derived values, only the shown name, addresses and countries are there. */
export function personCard(person: ExportedPerson, version: VcardVersion): CardBuilder {
  const card = new CardBuilder(version);
  const given = (field: string): string | undefined => textIn(person.given, field);
  // If an attribute holds more values of a property, the kept parameters are theirs, and the field's is preferred.
  const parametersOf = (name: string): VcardParameter[] => {
    if (attributeValues(person, name).length === 0) return keptParameters(person, name);
    return name === 'lang' || name === 'org' || name === 'nickname' ? [PREFERRED] : [];
  };
  const shown = shownNameOf(person);
  const uri = uriOfKey(person.key);
  if (uri === undefined) card.addText('uid', person.key, version === '4.0' ? [AS_TEXT] : []);
  else card.add('uid', uri);
  card.addText('fn', shown, parametersOf('fn'));
  const middleName = attributeValues(person, 'middle-name')[0];
  const nameParts = [surnameOf(person), firstNameOf(person), middleName, given('courtesy'), given('titles')];
  addName(card, joinParts(nameParts), parametersOf('n'), attributeValues(person, 'sort-string')[0]);
  if (person.name !== nameOf(shown)) card.addText(LOGIN, person.name);
  card.addText('nickname', given('nickname'), parametersOf('nickname'));
  addBirthday(card, given('dateOfBirth'), parametersOf('bday'));
  if (version === '4.0') {
    addGender(card, given('gender'), attributeValues(person, 'gender-identity')[0]);
    card.addText('lang', languageTag(given('language')), parametersOf('lang'));
  }
  const organization = [companyOf(person), ...attributeValues(person, 'department')];
  if (organization.some(Boolean)) card.add('org', joinParts(organization), parametersOf('org'));
  for (const type of ['email', 'location']) addRoles(card, rolesOfType(person, type));
  card.addText('note', given('description'));
  if (person.groups.length > 0) card.add('categories', joinParts(person.groups, ','));
  card.addText(MANAGER, person.manager?.fullName);
  addAttributes(card, person);
  return card;
}

/** What 3.0 has as the property SORT-STRING, 4.0 has as the parameter SORT-AS. */
function addName(card: CardBuilder, escaped: string, kept: readonly VcardParameter[], sortString?: string): void {
  const sortAs = kept.find(({ name }) => name === 'SORT-AS')?.value;
  const lacksSortAs = sortAs === undefined && sortString !== undefined;
  card.add('n', escaped, lacksSortAs ? [...kept, { name: 'SORT-AS', value: sortString }] : kept);
  if (card.version === '3.0' && sortString === undefined) card.addText('sort-string', sortAs?.replaceAll(',', ' '));
}

function addBirthday(card: CardBuilder, typed: string | undefined, parameters: readonly VcardParameter[]): void {
  const date = typed === undefined ? undefined : parseBirth(typed);
  if (card.version === '4.0') {
    if (typed !== undefined) card.addTyped('bday', dateValue(typed), parameters);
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
  readonly name: 'email' | 'adr' | 'label' | 'tel';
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
      role.type === 'email'
        ? emailProperties(card, role)
        : [...addressProperties(card, role), ...phoneProperties(card, role)];
    properties.forEach(({ name, escaped, parameters }, index) => {
      const type = label === HOME || label === WORK ? label : name === 'tel' ? PHONE_TYPES.get(label) : undefined;
      const usage = [
        ...(type === undefined ? [] : [{ name: 'TYPE', value: type }]),
        ...(roles.length > 1 && role === roles[0] && index === 0 ? [PREFERRED] : []),
      ];
      card.add(name, escaped, [...usage, ...parameters], type === undefined && label !== NO_LABEL ? label : undefined);
    });
  }
}

function emailProperties(card: CardBuilder, email: ExportedRole): RoleProperty[] {
  const address = emailAddressOf(email);
  return address ? [{ name: 'email', escaped: card.escape(address), parameters: keptParameters(email, 'email') }] : [];
}

function addressProperties(card: CardBuilder, location: ExportedRole): RoleProperty[] {
  const { given, values } = location;
  const [poBox, ...rest] = ['poBox', 'street', 'city', 'state', 'postalCode'].map((field) => textIn(given, field));
  const parts = [poBox, undefined, ...rest, textIn(values, 'country')];
  // With the attribute `adr`, the parameters belong to an ADR that was malformed.
  const kept = attributeValues(location, 'adr').length > 0 ? [] : keptParameters(location, 'adr');
  if (parts.every((part) => part === undefined) && !kept.some(({ name }) => name === 'LABEL')) return [];
  const code = textIn(given, 'countryCode');
  const parameters = [...(code === undefined ? [] : [{ name: 'CC', value: code }]), ...kept];
  const address: RoleProperty = { name: 'adr', escaped: joinParts(parts), parameters };
  // What 4.0 has as a parameter, 3.0 has as a property.
  const label = card.version === '3.0' ? kept.find(({ name }) => name === 'LABEL')?.value : undefined;
  return label ? [address, { name: 'label', escaped: card.escape(plainText(label)), parameters: [] }] : [address];
}

function phoneProperties(card: CardBuilder, location: ExportedRole): RoleProperty[] {
  const kept = attributeValues(location, `tel${PARAMETERS_SUFFIX}`);
  const byNumber = new Map(attributeValues(location, 'tel').map((number, index) => [number, kept[index]]));
  const propertiesOf = (field: string, types: readonly VcardParameter[]): RoleProperty[] =>
    listIn(location.given, field)
      .filter((number) => number.trim() !== '')
      .map((number) => ({
        name: 'tel',
        escaped: card.escape(number),
        parameters: [...types, ...parseKeptParameters(byNumber.get(number))],
      }));
  return [...propertiesOf('phones', []), ...propertiesOf('faxes', [FAX])];
}
