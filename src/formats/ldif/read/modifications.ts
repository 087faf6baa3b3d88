import type { Emit, GroupRecord } from '../../record.js';
import { normalDn } from '../dn.js';
import { MEMBER_ATTRIBUTES } from '../vocabulary.js';
import { parseDescription } from './attribute-description.js';
import type { LdifEntry, LdifValue } from './entry.js';
import { memberKey } from './records.js';

interface Modification {
  readonly operation: string;
  readonly attribute: string;
  readonly values: LdifValue[];
}

const OPERATIONS: readonly string[] = ['add', 'replace', 'delete'];
/** Links between entries that mean nothing here. */
const OTHER_LINKS: readonly string[] = ['managedby', 'directreports', 'managedobjects', 'primarygroupid'];

/**
 * `ldifde -m` writes the links between entries after all of them, as `changetype: modify`, since a server refuses a
 * link to an entry that it does not have yet. So the groups of such a file wait here for its end.
 */
export class Modifications {
  /** Their members by key, by DN. */
  private readonly groups = new Map<string, { readonly record: GroupRecord; readonly members: Set<string> }>();
  private readonly leftOut = new Set<string>();

  constructor(private readonly emit: Emit) {}

  holdGroup({ dn }: LdifEntry, record: GroupRecord): void {
    const members = new Set(record.members.flatMap((member) => ('key' in member ? member.key : [])));
    this.release(normalDn(dn));
    this.groups.set(normalDn(dn), { record, members });
  }

  /** Notes an entry that is neither a person nor a group. */
  leaveOut({ dn }: LdifEntry): void {
    this.leftOut.add(normalDn(dn));
  }

  /** Returns false, and applies nothing, if the entry changes more than the links of this file's entries. */
  apply(entry: LdifEntry): boolean {
    const dn = normalDn(entry.dn);
    if (this.leftOut.has(dn)) return true;
    const members = this.groups.get(dn)?.members;
    const wanted = modificationsOf(entry)?.filter(({ attribute }) => !isIgnored(attribute));
    const isLink = ({ attribute }: Modification): boolean =>
      members ? MEMBER_ATTRIBUTES.includes(attribute) : attribute === 'manager';
    if (!wanted?.every(isLink)) return false;
    for (const modification of wanted) {
      if (members) modifyMembers(members, modification);
      else {
        const manager = modification.operation === 'delete' ? undefined : modification.values[0]?.text;
        this.emit({ kind: 'manager', line: entry.line, person: dn, manager });
      }
    }
    return true;
  }

  end(): void {
    for (const dn of this.groups.keys()) this.release(dn);
  }

  private release(dn: string): void {
    const held = this.groups.get(dn);
    if (held) this.emit({ ...held.record, members: [...held.members].map((key) => ({ key })) });
    this.groups.delete(dn);
  }
}

function isIgnored(attribute: string): boolean {
  return OTHER_LINKS.includes(attribute) || attribute === 'memberof';
}

/** Undefined if there are none, or if a value belongs to none. */
function modificationsOf({ values }: LdifEntry): Modification[] | undefined {
  const modifications: Modification[] = [];
  for (const value of values) {
    const last = modifications.at(-1);
    if (OPERATIONS.includes(value.name))
      modifications.push({ operation: value.name, attribute: parseDescription(value.text)?.name ?? '', values: [] });
    else if (last?.attribute === value.name) last.values.push(value);
    else return undefined;
  }
  return modifications.length > 0 ? modifications : undefined;
}

function modifyMembers(members: Set<string>, { operation, values }: Modification): void {
  if (operation === 'replace' || (operation === 'delete' && values.length === 0)) members.clear();
  for (const key of values.map(memberKey)) {
    if (operation === 'delete') members.delete(key);
    else members.add(key);
  }
}
