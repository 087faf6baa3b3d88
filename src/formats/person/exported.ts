import { splitAddress } from '../../model/person/mailbox.js';
import { photoIn } from '../../model/person/photo.js';
import { isFilled, joinFilled } from '../../model/text.js';
import type { ExportedGroup, ExportedPerson, ExportedRole, LeaveOut } from '../exported-record.js';
import type { RecordFields, RoleRecord } from '../record.js';
import { isVisible, UniqueNames, WORK } from './naming.js';
import type { RecordContent } from './supplement/record-cells.js';
import { ROLE_TYPES } from './supplement/supplement.js';

// What the writers of several formats need to know about an exported person.

export const OTHER_COLLECTIONS = 'collections other than groups of people';
export const LINKED_ROLES = 'links to the roles of others, which are written as copies';

/** Reports what is lost of a group in a format that only lists each person's groups. */
export function leaveOutGroupDetails({ members, description }: ExportedGroup, leaveOut: LeaveOut): void {
  if (members.length === 0) leaveOut('empty groups');
  else if (description !== undefined) leaveOut('descriptions of groups');
}

/** The record that importing an exported person should give: what was given, the shown name and email addresses. */
export function exactRecord(person: ExportedPerson, leaveOut: LeaveOut): RecordContent {
  for (const { type, link, given } of person.roles) {
    if (!ROLE_TYPES.has(type)) leaveOut(`roles of the type ${type}`);
    else if (link) leaveOut(LINKED_ROLES);
    else if (given.externalId !== undefined) leaveOut('the externalId of emails, locations and systems');
  }
  const roles = [...ROLE_TYPES.keys()].flatMap((type) => {
    const names = new UniqueNames();
    return rolesOfType(person, type).map((role) => exactRole(role, names.next(role.name)));
  });
  const { name, key, groups, attributes, active } = person;
  const fields = { ...ownFields(person), fullName: shownNameOf(person) };
  return { name, key, groups, attributes, roles, fields, active, manager: person.manager?.key };
}

function exactRole(role: ExportedRole, name: string): RoleRecord {
  const address = emailAddressOf(role);
  const fields = { ...ownFields(role), ...(address && { address }) };
  return { type: role.type, name, fields, attributes: role.attributes };
}

function ownFields({ given: { externalId: _, ...fields } }: ExportedRole): RecordFields {
  return fields;
}

export function rolesOfType({ roles }: ExportedPerson, type: string): ExportedRole[] {
  return roles.filter((role) => role.type === type);
}

export function shownNameOf(person: ExportedPerson): string {
  const shown = textIn(person.values, 'fullName');
  return isVisible(shown) ? shown : person.name;
}

/** The given first name, unless it only stands in for an unknown one by repeating the shown name. */
export function firstNameOf(person: ExportedPerson): string | undefined {
  const firstName = textIn(person.given, 'firstName');
  return firstName === shownNameOf(person) ? undefined : firstName;
}

/** The surname with its prefix, for a format that has one place for both. */
export function surnameOf({ given }: ExportedPerson): string | undefined {
  const surname = textIn(given, 'surname');
  return surname && joinFilled([textIn(given, 'prefix'), surname]);
}

/** The user's organization, else that of the location `work`, else of the first location that has one. */
export function companyOf(person: ExportedPerson): string | undefined {
  const own = textIn(person.given, 'organization');
  if (own !== undefined) return own;
  const places = rolesOfType(person, 'location').filter(({ given }) => textIn(given, 'organization'));
  return textIn((places.find(({ name }) => name === WORK) ?? places[0])?.given ?? {}, 'organization');
}

/** A value of the attribute `photo` as a URI. Programs also store bare base64 there. */
export function photoUri(value: string): string {
  const text = value.trim();
  const mediaType = /^[\w+/=\s]+$/.test(text) ? photoIn([text])?.mediaType : undefined;
  return mediaType ? `data:${mediaType};base64,${text.replace(/\s+/g, '')}` : text;
}

export function emailAddressOf(role: ExportedRole): string | undefined {
  const address = textIn(role.values, 'address');
  return address !== undefined && splitAddress(address) ? address : undefined;
}

/** Undefined for blank text too. */
export function textIn(fields: RecordFields, field: string): string | undefined {
  const value = fields[field];
  return typeof value === 'string' && isFilled(value) ? value : undefined;
}

export function listIn(fields: RecordFields, field: string): readonly string[] {
  const value = fields[field];
  return typeof value === 'object' ? value : [];
}

export function attributeValues({ attributes }: Pick<ExportedRole, 'attributes'>, key: string): readonly string[] {
  return attributes.find((attribute) => attribute.key === key)?.values ?? [];
}
