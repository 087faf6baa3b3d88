import type { Attribute } from '../../../model/item/item.js';
import type { ExportedGroup, ExportedPerson, FormatWriter, LeaveOut } from '../../exported-record.js';
import { exactRecord, OTHER_COLLECTIONS } from '../../person/exported.js';
import { supplementFor } from '../../person/supplement/create.js';
import { readBack } from '../../person/supplement/read-back.js';
import type { RecordContent } from '../../person/supplement/record-cells.js';
import { ldif } from '../format.js';
import { parseDescription } from '../read/attribute-description.js';
import { SUPPLEMENT } from '../vocabulary.js';
import { EntryBuilder } from './entry-builder.js';
import { personEntry } from './person-entry.js';
import { checkBaseDn, containerEntry, DnAllocator } from './tree.js';

/** There is no `version:` line, since `slapadd` takes it for a faulty entry. */
export const writeLdif: FormatWriter = async function* (records, leaveOut, { baseDn = 'dc=example,dc=org' }) {
  const base = checkBaseDn(baseDn);
  const people = new DnAllocator('uid', `ou=people,${base}`);
  const groups = new DnAllocator('cn', `ou=groups,${base}`);
  yield [base, people.dn, groups.dn].map((dn) => `${containerEntry(dn)}\n`).join('');
  for await (const record of records()) {
    if (record.kind === 'person') yield personText(withoutSecrets(record, leaveOut), people, leaveOut);
    else if (record.kind === 'group') yield groupText(record, groups, people, leaveOut);
    else leaveOut(OTHER_COLLECTIONS);
  }
};

function withoutSecrets(person: ExportedPerson, leaveOut: LeaveOut): ExportedPerson {
  const isSecret = ({ key }: Attribute): boolean => parseDescription(key)?.isSecret === true;
  if (!person.attributes.some(isSecret)) return person;
  leaveOut('attributes that are named like passwords');
  return { ...person, attributes: person.attributes.filter((attribute) => !isSecret(attribute)) };
}

function personText(person: ExportedPerson, people: DnAllocator, leaveOut: LeaveOut): string {
  const uid = people.add(person.name);
  const entry = personEntry(person, people.dnOf(person.name), uid);
  addSupplement(entry, { ...exactRecord(person, leaveOut), groups: [] }, leaveOut);
  return `${entry}\n`;
}

function groupText(
  { name, description, members }: ExportedGroup,
  groups: DnAllocator,
  people: DnAllocator,
  leaveOut: LeaveOut,
): string {
  const cn = groups.add(name);
  const entry = new EntryBuilder(groups.dnOf(name), ['top', 'groupOfNames']);
  entry.add('cn', cn);
  entry.add('description', description);
  addSupplement(entry, { name, description }, leaveOut);
  for (const member of new Set(members.map((person) => person.name))) entry.addUnchecked('member', people.dnOf(member));
  // The schema requires a member. The empty DN names nobody.
  if (members.length === 0) entry.addUnchecked('member', '');
  return `${entry}\n`;
}

function addSupplement(entry: EntryBuilder, exact: RecordContent, leaveOut: LeaveOut): void {
  const read = readBack(ldif, entry.toString(), leaveOut);
  // The DN changes with the base, and a server adds an entryUUID, so neither can stand for our key.
  const supplement = read && supplementFor(exact, { ...read, key: undefined });
  if (supplement !== undefined) entry.addUnchecked(SUPPLEMENT, supplement);
}
