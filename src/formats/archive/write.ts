import { email } from '../../model/roles/email.js';
import type { ExportedCollection, ExportedPerson, ExportedRole, FormatWriter, LeaveOut } from '../exported-record.js';
import { leaveOutGroupDetails } from '../person/exported.js';
import { nameOf } from '../person/naming.js';
import { writeAttribute, writeLink, writeValue } from './values.js';
import { ACTIVE, ATTRIBUTE, GROUP, LIST, MANAGER, NAME, roleTypeOf, SIGNATURE, wordOf } from './vocabulary.js';

const INDENT = '   ';

export const writeArchive: FormatWriter = async function* (records, leaveOut) {
  // Nothing is indented with tabs. This line marks the file as an archive, whatever follows.
  yield `${SIGNATURE}\ntabstop = 8\n`;
  for await (const record of records()) {
    if (record.kind === 'person') yield `\n${personText(record, leaveOut)}`;
    else if (record.kind === 'collection') yield* collectionText(record, leaveOut);
    else leaveOutGroupDetails(record, leaveOut);
  }
};

function personText(person: ExportedPerson, leaveOut: LeaveOut): string {
  const own = { ...person, given: { ...person.given, externalId: person.key } };
  return [
    roleText(own, '', leaveOut),
    person.manager ? `${INDENT}${MANAGER} ${writeValue(person.manager.key)}\n` : '',
    person.active === false ? `${INDENT}${ACTIVE} false\n` : '',
    ...person.groups.map((name) => `${INDENT}${GROUP} ${nameText(name, leaveOut)}\n`),
    ...person.roles.map((role) => roleText(role, INDENT, leaveOut)),
  ].join('');
}

function* collectionText({ type, name, description, roles }: ExportedCollection, leaveOut: LeaveOut): Iterable<string> {
  if (name === roleTypeOf(type)?.collection.name) {
    if (description !== undefined) leaveOut('descriptions of default collections');
    for (const role of roles) yield `\n${roleText(role, '', leaveOut)}`;
  } else if (type === email.type) {
    yield `\n${LIST} ${nameText(name, leaveOut)}\n`;
    if (description !== undefined) yield `${INDENT}description ${writeValue(description)}\n`;
    for (const role of roles) yield roleText(role, INDENT, leaveOut);
  } else leaveOut(`named collections of the type ${type}`);
}

function roleText({ type, name, given, attributes, link }: ExportedRole, indent: string, leaveOut: LeaveOut): string {
  if (!roleTypeOf(type)) {
    leaveOut(`roles of the type ${type}`);
    return '';
  }
  if (link) return `${indent}${type} ${writeLink(link)}\n`;
  const lines = [
    ...Object.entries(given).flatMap(([field, value]) =>
      [value].flat().map((text) => `${wordOf(field)} ${writeValue(text)}`),
    ),
    ...attributes.flatMap(({ key, values }) => values.map((value) => `${ATTRIBUTE} ${writeAttribute(key, value)}`)),
  ];
  const shown = nameText(name, leaveOut);
  // An item with no line under it would be read as a field.
  if (lines.length === 0) lines.push(`${NAME} ${shown}`);
  return `${indent}${type} ${shown}\n${lines.map((line) => `${indent}${INDENT}${line}\n`).join('')}`;
}

function nameText(name: string, leaveOut: LeaveOut): string {
  if (nameOf(name) !== name) leaveOut('unusual blanks in names, and the ends of very long names');
  return writeValue(name);
}
