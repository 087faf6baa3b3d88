import type { Attribute } from '../../../model/item/item.js';
import { postalLabel } from '../../../model/person/postal-label.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { system } from '../../../model/roles/system.js';
import { isFilled, joinFilled } from '../../../model/text.js';
import type { ExportedPerson, ExportedRole, LeaveOut } from '../../exported-record.js';
import { appendTo } from '../../maps.js';
import { emailAddressOf, LINKED_ROLES, listIn, rolesOfType, shownNameOf } from '../../person/exported.js';
import { isVisible, UniqueNames, WORK } from '../../person/naming.js';
import { PARAMETERS_SUFFIX } from '../../person/record-values.js';
import type { RecordFields } from '../../record.js';
import { faxLocationLabel, writeLabel, writeList } from '../cells.js';
import { ATTRIBUTE_SERIES, type ColumnSeries, SERIES, type SeriesEntry } from '../columns/numbered.js';

/** A person's cells, before it is known which columns the file has. */
export interface PersonRow {
  readonly cells: Map<string, string | undefined>;
  readonly entries: Map<ColumnSeries, SeriesEntry[]>;
}

/** Google's headers for the attributes that it has a column for. */
const ATTRIBUTE_HEADERS: ReadonlyMap<string, string> = new Map([
  ['middle-name', 'Middle Name'],
  ['title', 'Organization Title'],
  ['department', 'Organization Department'],
  ['photo', 'Photo'],
]);

/** `mayBeHeader` says whether an attribute gets a column of its own. If not, it is a custom field. */
export function rowOf(person: ExportedPerson, mayBeHeader: (key: string) => boolean, leaveOut: LeaveOut): PersonRow {
  const given = textsOf(person.given);
  const { birth } = textsOf(person.values);
  const cells = new Map(
    Object.entries({
      'First Name': given.firstName,
      'Last Name': isFilled(given.surname) ? joinFilled([given.prefix?.trim(), given.surname.trim()]) : undefined,
      'Name Prefix': given.courtesy,
      'Name Suffix': given.titles,
      Nickname: given.nickname,
      Birthday: birth ?? given.dateOfBirth,
      Notes: given.description,
      Labels: writeList(person.groups.map(writeLabel)),
      Name: shownNameOf(person),
      'Rolebook Name': person.name,
      'Rolebook Key': person.key,
      'Rolebook Manager': person.manager?.key,
      'Rolebook Active': person.active === false ? 'false' : undefined,
      'Organization Name': given.organization,
      'Rolebook Organization': given.organization,
      'Surname Prefix': given.prefix,
      Initials: given.initials,
      'Formal Name': given.formalName,
      Gender: given.gender,
      Language: given.language,
      Charset: given.charset,
      'Birthday As Typed': birth !== undefined && birth !== given.dateOfBirth ? given.dateOfBirth : undefined,
    }),
  );
  const row: PersonRow = { cells, entries: new Map() };
  addRoles(row, person, leaveOut);
  addAttributes(row, person.attributes, mayBeHeader, leaveOut);
  return row;
}

function textsOf(fields: RecordFields): Record<string, string | undefined> {
  const texts: Record<string, string> = {};
  for (const name in fields) if (typeof fields[name] === 'string') texts[name] = fields[name];
  return texts;
}

function addRoles(row: PersonRow, person: ExportedPerson, leaveOut: LeaveOut): void {
  for (const role of person.roles) {
    const { type, name, given, link, attributes } = role;
    if (link) leaveOut(LINKED_ROLES);
    if (attributes.length > 0) leaveOut('attributes of emails, locations and systems');
    // A copy cannot have the key of the role that it copies.
    const entry = { ...textsOf(given), ...(link && { externalId: undefined }), label: writeLabel(name) };
    if (type === email.type) appendTo(row.entries, SERIES.emails, { ...entry, value: emailAddressOf(role) });
    else if (type === system.type) appendTo(row.entries, SERIES.systems, entry);
    else if (type !== location.type) leaveOut(`roles of the type ${type}`);
  }
  addLocations(row, rolesOfType(person, location.type));
}

function addLocations(row: PersonRow, locations: readonly ExportedRole[]): void {
  // A linked location may have the name of another, and the label is all that ties a phone to its location.
  const names = new UniqueNames();
  const addresses: SeriesEntry[] = [];
  let needed = 0;
  for (const role of locations) {
    const name = names.next(role.name);
    const label = writeLabel(name);
    const given = textsOf(role.given);
    const values = textsOf(role.values);
    const phones = listIn(role.given, 'phones');
    const faxes = listIn(role.given, 'faxes');
    const kind = faxLocationLabel(name) === undefined ? undefined : 'phone';
    for (const value of phones) appendTo(row.entries, SERIES.phones, { label, value, kind });
    for (const value of faxes) appendTo(row.entries, SERIES.phones, { label: writeLabel(`${name} Fax`), value });
    // An organization that was given to the person takes the column, and the location's own gets another.
    if (name === WORK && !isFilled(row.cells.get('Rolebook Organization'))) {
      row.cells.set('Organization Name', given.organization);
      given.organization = undefined;
    }
    const formatted = postalLabel({ ...values, organization: undefined });
    addresses.push({
      ...given,
      ...(role.link && { externalId: undefined }),
      label,
      formatted,
      country: values.country,
    });
    // An import makes a location for each phone label, so trailing locations with only phones need no address.
    if (Object.values(given).some(isFilled) || ![...phones, ...faxes].some(isVisible)) needed = addresses.length;
  }
  row.entries.set(SERIES.addresses, addresses.slice(0, needed));
}

function addAttributes(
  row: PersonRow,
  attributes: readonly Attribute[],
  mayBeHeader: (key: string) => boolean,
  leaveOut: LeaveOut,
): void {
  const parameters = new Map(attributes.map(({ key, values }) => [key, values]));
  for (const { key, values } of attributes) {
    const series = ATTRIBUTE_SERIES.get(key);
    if (key.endsWith(PARAMETERS_SUFFIX)) {
      const areLabels = ATTRIBUTE_SERIES.has(key.slice(0, -PARAMETERS_SUFFIX.length));
      if (!areLabels || values.some((text) => text && !labelIn(text))) leaveOut('parameters of attributes');
      continue;
    }
    values.forEach((value, index) => {
      if (/^data:[\w/+.-]*;base64,/.test(value)) leaveOut('photos and other binary data');
      else if (series) {
        const label = labelIn(parameters.get(key + PARAMETERS_SUFFIX)?.[index]);
        appendTo(row.entries, series, { label: label && writeLabel(label), value });
      } else {
        const header = index === 0 && (ATTRIBUTE_HEADERS.get(key) ?? (mayBeHeader(key) && key));
        if (header) row.cells.set(header, value);
        else appendTo(row.entries, SERIES.customFields, { label: key, value });
      }
    });
  }
}

/** The label, if that is all that a value's vCard parameters say. */
function labelIn(parameters = ''): string | undefined {
  const [, bare, quoted] = /^(?:X-ABLABEL|TYPE)=(?:([^";^]+)|"([^"^]+)")$/.exec(parameters) ?? [];
  return bare ?? quoted;
}
