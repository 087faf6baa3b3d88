import { createHash } from 'node:crypto';
import { limits } from '../../../model/limits.js';
import { isLongerThan, isStorable } from '../../../model/text.js';
import type { Warn } from '../../person/record-values.js';
import { withSupplement } from '../../person/supplement/apply.js';
import type { GroupRecord, PersonRecord } from '../../record.js';
import { normalDn } from '../dn.js';
import { MEMBER_ATTRIBUTES } from '../vocabulary.js';
import type { LdifEntry } from './entry.js';
import { readGroup } from './group.js';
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
  const key = record.key ?? asKey(entry.uuid ?? (isSyntheticDn(dn, entry) ? undefined : dn));
  const aliases = [...(dn === '' || dn === key ? [] : [dn]), ...(record.aliases ?? [])];
  // Spreading the record into a new one would add a tenth to the time of a read.
  return Object.assign(record, key === undefined ? { aliases } : { key, aliases });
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
