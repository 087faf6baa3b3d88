import { createHash } from 'node:crypto';
import { limits } from '../../../model/limits.js';
import { user } from '../../../model/roles/user.js';
import { isLongerThan, isStorable, joinFilled } from '../../../model/text.js';
import { nameOf, UNNAMED_GROUP } from '../../person/naming.js';
import { RecordValues } from '../../person/record-values.js';
import { withSupplement } from '../../person/supplement/apply.js';
import type { GroupMemberRef, GroupRecord, PersonRecord, Warn } from '../../record.js';
import { normalDn, parseDn } from '../dn.js';
import { keyOfServerId, SERVER_IDS } from '../server-id.js';
import { loginAlias, MEMBER_ATTRIBUTES } from '../vocabulary.js';
import { type LdifEntry, type LdifValue, UnreadValues } from './entry.js';
import { readPerson } from './person.js';

const PERSON_CLASS = /person(?:alpha|obsolete)?$|^(?:user|contact|posixaccount)$/;
const GROUP_CLASS = /^(?:group|groupof(?:names|uniquenames|members|entries)|posixgroup)$/;
const PERSON_ATTRIBUTES: readonly string[] = ['sn', 'givenname', 'mail'];

/** Undefined for an entry that is neither a person nor a group. */
export function recordOf(entry: LdifEntry, warn: Warn): PersonRecord | GroupRecord | undefined {
  const standard = readerFor(entry)?.(entry, warn);
  if (!standard) return undefined;
  const record = entry.supplement === undefined ? standard : withSupplement(standard, entry.supplement, warn);
  const dn = normalDn(entry.dn);
  const keyBefore = record.key ?? asKey(entry.uuid ?? (isSyntheticDn(dn, entry) ? undefined : dn));
  const key = ((record.key ?? entry.uuid) ? undefined : serverIdOf(entry)) ?? keyBefore;
  const aliasesFor = (own?: string): string[] => [...(dn === '' || dn === own ? [] : [dn]), ...(record.aliases ?? [])];
  if (key !== keyBefore) {
    const inRelease1 = { ...record.inRelease1, key: keyBefore, aliases: aliasesFor(keyBefore) };
    Object.assign(record, { inRelease1 });
  }
  const aliases = aliasesFor(key);
  // Spreading the record into a new one would add a tenth to the time of a read.
  return Object.assign(record, key === undefined ? { aliases } : { key, aliases });
}

function serverIdOf({ values }: LdifEntry): string | undefined {
  const ids = values.filter(({ name }) => SERVER_IDS.includes(name));
  ids.sort((left, right) => SERVER_IDS.indexOf(left.name) - SERVER_IDS.indexOf(right.name));
  return ids.map(({ text }) => keyOfServerId(text)).find(Boolean);
}

function readerFor({ classes, values }: LdifEntry): typeof readPerson | typeof readGroup | undefined {
  // In Active Directory a computer is a kind of user.
  if (classes.includes('computer')) return undefined;
  if (classes.some((name) => PERSON_CLASS.test(name))) return readPerson;
  if (classes.some((name) => GROUP_CLASS.test(name))) return readGroup;
  if (classes.some((name) => name !== 'top')) return undefined;
  if (values.some(({ name }) => MEMBER_ATTRIBUTES.includes(name))) return readGroup;
  return values.some(({ name }) => PERSON_ATTRIBUTES.includes(name)) ? readPerson : undefined;
}

/** The bits that a `uniqueMember` may have after its name (RFC 4517, section 3.3.21). */
const UNIQUE_SUFFIX = /#'[01]*'B$/;

/** What a server keeps about every group. Nobody misses it, so it gives no warning. */
const GROUP_BOOKKEEPING: ReadonlySet<string> = new Set([
  ...SERVER_IDS,
  'name',
  'objectsid',
  'grouptype',
  'samaccountname',
  'samaccounttype',
]);

export function memberKey({ name, text }: LdifValue): string {
  return name === 'memberuid' ? loginAlias(text) : normalDn(text.replace(UNIQUE_SUFFIX, ''));
}

/** The group in an entry's standard attributes, without a key. */
export function readGroup(entry: LdifEntry, warn: Warn): GroupRecord {
  const keys = new Set<string>();
  const others = entry.values.filter((value) => {
    const { name, options } = value;
    if (!MEMBER_ATTRIBUTES.includes(name)) return !GROUP_BOOKKEEPING.has(name);
    if (/;range=\d+-\d/.test(options)) warn('The server gave only a range of this group, so members may be missing.');
    keys.add(memberKey(value));
    return false;
  });
  const unread = new UnreadValues(others);
  const name = nameOf(unread.take('cn') ?? parseDn(entry.dn)[0]?.[0]?.value ?? '') || UNNAMED_GROUP;
  // A group's description follows the same rules as a user's.
  const values = new RecordValues(user, warn);
  const description = values.check('description', joinFilled(unread.takeAll('description'), '\n\n'));
  values.keepAll(unread.rest());
  const members = [...keys].filter((key) => key !== '').map((key): GroupMemberRef => ({ key }));
  return { kind: 'group', line: entry.line, name, description, members, attributes: values.attributes() };
}

/**
 * Whether an address book made the DN of the name and email. Such a DN is no key: it changes, and namesakes share it.
 */
function isSyntheticDn(dn: string, { classes }: LdifEntry): boolean {
  if (/,(?:dc|o|ou|c)=/.test(dn)) return false;
  return !/[^\\],/.test(dn) || dn.includes(',mail=') || classes.some((name) => name.startsWith('mozillaab'));
}

function asKey(text: string | undefined): string | undefined {
  if (text === undefined || (isStorable(text) && !isLongerThan(text, limits.externalIdLength))) return text;
  return `sha256:${createHash('sha256').update(text).digest('hex')}`;
}
