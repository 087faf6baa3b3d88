import { badInput, quote } from '../../../model/errors.js';
import type { Attribute } from '../../../model/item/item.js';
import { truncate } from '../../../model/text.js';
import type { ExportedGroup, ExportedPerson, FormatWriter, LeaveOut } from '../../exported-record.js';
import { exactRecord, OTHER_COLLECTIONS } from '../../person/exported.js';
import { UniqueNames } from '../../person/naming.js';
import { readBack, supplementFor } from '../../person/supplement/create.js';
import type { RecordContent } from '../../person/supplement/record-cells.js';
import { escapeDnValue, parseDn } from '../dn.js';
import { parseDescription } from '../read/attribute-description.js';
import { ldif } from '../read/reader.js';
import { SUPPLEMENT } from '../vocabulary.js';
import { EntryBuilder } from './entry-builder.js';
import { personEntry } from './person-entry.js';
import { equalityKey, NAMING_CLASSES, strictDn } from './syntax.js';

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
  const entry = personEntry(person, people.dnOf(person.name), uid, person.manager && people.dnOf(person.manager.name));
  addSupplement(entry, { ...exactRecord(person, leaveOut), groups: [] }, leaveOut);
  return `${entry}\n`;
}

function groupText(group: ExportedGroup, groups: DnAllocator, people: DnAllocator, leaveOut: LeaveOut): string {
  const { name, description, members } = group;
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

/** OpenLDAP keeps a relative name twice, as written and as compared, in a database key of 511 bytes. */
const NAME_BYTES = 440;
/** A server writes each of these as three bytes. */
const ESCAPED = /["+,;<>\\=#]/g;

/** Whether a name is short enough for OpenLDAP's database key. */
function fits(name: string): boolean {
  return Buffer.byteLength((name + name.normalize('NFKD')).replace(ESCAPED, '\\00')) <= NAME_BYTES;
}

function checkBaseDn(typed: string): string {
  const dn = strictDn(typed);
  // `parseDn` takes a stray separator or equals sign for text. In a base DN, it is a typing error.
  const isWellFormed = typed
    .replace(/\\./g, 'x')
    .split(',')
    .every((name) => /^[^=;+]+=[^=;+\\]+$/.test(name));
  if (dn !== undefined && isWellFormed && fits(dn)) return dn;
  const types = [...NAMING_CLASSES.keys()].join(', ');
  const advice = `Give a short name such as dc=example,dc=org, made of the types ${types}`;
  throw badInput(`Cannot use ${quote(typed)} as the base DN. ${advice}.`);
}

/** The entry for a DN that holds others. */
function containerEntry(dn: string): string {
  const { type = '', value } = parseDn(dn)[0]?.[0] ?? {};
  const entry = new EntryBuilder(dn, [NAMING_CLASSES.get(type) ?? 'top']);
  entry.add(type, value);
  return entry.toString();
}

/** Names the entries under one container. A name that is too long, or that LDAP holds equal to another, is changed. */
class DnAllocator {
  private readonly names = new UniqueNames(equalityKey);
  private readonly values = new Map<string, string>();

  constructor(
    private readonly type: string,
    readonly dn: string,
  ) {}

  /** Returns the value that names the entry. */
  add(name: string): string {
    // A manager is named before their own entry is written.
    const known = this.values.get(name);
    if (known !== undefined) return known;
    let stem = name;
    while (!fits(stem)) stem = truncate(stem, Math.floor([...stem].length * 0.9)).trim();
    const value = this.names.next(stem);
    this.values.set(name, value);
    return value;
  }

  dnOf(name: string): string {
    return `${this.type}=${escapeDnValue(this.add(name))},${this.dn}`;
  }
}
