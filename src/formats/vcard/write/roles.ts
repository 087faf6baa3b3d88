import type { ExportedPerson, ExportedRole } from '../../exported-record.js';
import { attributeValues, emailAddressOf, listIn, rolesOfType, textIn } from '../../person/exported.js';
import { HOME, labelOf, MOBILE, NO_LABEL, PAGER, WORK } from '../../person/naming.js';
import { PARAMETERS_SUFFIX } from '../../person/record-values.js';
import type { VcardParameter } from '../property-head.js';
import { keptParameters, parseKeptParameters } from './attributes.js';
import { type CardBuilder, escapeText, joinParts } from './card-builder.js';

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

/** A person's emails and locations as EMAIL, ADR and TEL. */
export function addRoles(card: CardBuilder, person: ExportedPerson): void {
  addAll(card, rolesOfType(person, 'email'), emailProperties);
  addAll(card, rolesOfType(person, 'location'), (location) => [
    ...addressProperties(location),
    ...phoneProperties(location),
  ]);
}

function addAll(
  card: CardBuilder,
  roles: readonly ExportedRole[],
  propertiesOf: (role: ExportedRole) => RoleProperty[],
): void {
  for (const role of roles) {
    const label = labelOf(role.name);
    propertiesOf(role).forEach(({ name, escaped, parameters }, index) => {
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
  return address === undefined
    ? []
    : [{ name: 'email', escaped: escapeText(address), parameters: keptParameters(email, 'email') }];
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
