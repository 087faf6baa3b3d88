import { appendTo } from '../../maps.js';
import { nameOf } from '../../person/naming.js';
import type { Emit, GroupMemberRef } from '../../record.js';
import { normalDn, parseDn } from '../dn.js';
import type { LdifEntry } from './entry.js';

/** FreeIPA also lists a person's roles, permissions, rules and netgroups in `memberOf`. */
const NOT_A_GROUP = /,cn=(?:pbac|hbac|sudo|alt|roles,cn=accounts),/;

/**
 * The groups that people's `memberOf` names, for an export of people alone. A file with groups of its own shows which
 * ones its maker wanted, so there `memberOf` counts for nothing.
 */
export class ImpliedGroups {
  /** The people by their group's DN, as written. Undefined once the file has shown a group. */
  private members: Map<string, (GroupMemberRef & { readonly line: number })[]> | undefined = new Map();

  addPerson({ dn, line, memberOf }: LdifEntry): void {
    if (!this.members || memberOf.length === 0) return;
    const member = { key: normalDn(dn), line };
    for (const group of memberOf) appendTo(this.members, group, member);
  }

  discard(): void {
    this.members = undefined;
  }

  /** They get no key: with its DN as one, a file of a few people would empty a group that a whole dump has filled. */
  emitAll(emit: Emit): void {
    for (const [dn, members] of this.members ?? []) {
      const first = parseDn(dn)[0]?.[0];
      const name = first?.type === 'cn' && !NOT_A_GROUP.test(normalDn(dn)) && nameOf(first.value);
      if (name) emit({ kind: 'group', line: members[0]?.line ?? 1, name, members });
    }
  }
}
