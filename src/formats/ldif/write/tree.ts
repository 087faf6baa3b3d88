import { quote, RolebookError } from '../../../model/errors.js';
import { numberedName } from '../../../model/item/names.js';
import { truncate } from '../../../model/text.js';
import { escapeDnValue, parseDn } from '../dn.js';
import { EntryBuilder } from './entry-builder.js';
import { equalityKey, NAMING_CLASSES, strictDn } from './syntax.js';

// The base DN, the container entries and the names of the entries under them.

/** OpenLDAP keeps a relative name twice, as written and as compared, in a database key of 511 bytes. */
const NAME_BYTES = 440;
/** A server writes each of these as three bytes. */
const ESCAPED = /["+,;<>\\=#]/g;

/** Whether a name is short enough for OpenLDAP's database key. */
function fits(name: string): boolean {
  return Buffer.byteLength((name + name.normalize('NFKD')).replace(ESCAPED, '\\00')) <= NAME_BYTES;
}

export function checkBaseDn(typed: string): string {
  const dn = strictDn(typed);
  // `parseDn` takes a stray separator or equals sign for text. In a base DN, it is a typing error.
  const isWellFormed = typed
    .replace(/\\./g, 'x')
    .split(',')
    .every((name) => /^[^=;+]+=[^=;+\\]+$/.test(name));
  if (dn !== undefined && isWellFormed && fits(dn)) return dn;
  const types = [...NAMING_CLASSES.keys()].join(', ');
  const advice = `Give a short name such as dc=example,dc=org, made of the types ${types}`;
  throw new RolebookError('BAD_USER_INPUT', `Cannot use ${quote(typed)} as the base DN. ${advice}.`);
}

/** The entry for a DN that holds others. */
export function containerEntry(dn: string): string {
  const { type = '', value } = parseDn(dn)[0]?.[0] ?? {};
  const entry = new EntryBuilder(dn, [NAMING_CLASSES.get(type) ?? 'top']);
  entry.add(type, value);
  return entry.toString();
}

/** Names the entries under one container. A name that is too long, or that LDAP holds equal to another, is changed. */
export class DnAllocator {
  private readonly counts = new Map<string, number>();
  private readonly changed = new Map<string, string>();

  constructor(
    private readonly type: string,
    readonly dn: string,
  ) {}

  /** Returns the value that names the entry. */
  add(name: string): string {
    let stem = name;
    while (!fits(stem)) stem = truncate(stem, Math.floor([...stem].length * 0.9)).trim();
    const stemKey = equalityKey(stem);
    let count = (this.counts.get(stemKey) ?? 0) + 1;
    while (count > 1 && this.counts.has(equalityKey(numberedName(stem, count)))) count++;
    const value = numberedName(stem, count);
    this.counts.set(stemKey, count);
    if (count > 1) this.counts.set(equalityKey(value), 1);
    if (value !== name) this.changed.set(name, value);
    return value;
  }

  dnOf(name: string): string {
    return `${this.type}=${escapeDnValue(this.changed.get(name) ?? name)},${this.dn}`;
  }
}
