import { user } from '../../../model/roles/user.js';
import { joinFilled } from '../../../model/text.js';
import { nameOf, UNNAMED_GROUP } from '../../person/naming.js';
import { RecordValues, type Warn } from '../../person/record-values.js';
import type { GroupMemberRef, GroupRecord } from '../../record.js';
import { normalDn, parseDn } from '../dn.js';
import { loginAlias, MEMBER_ATTRIBUTES } from '../vocabulary.js';
import type { LdifEntry } from './entry.js';
import { UnreadValues } from './unread-values.js';

/** The bits that a `uniqueMember` may have after its name (RFC 4517, section 3.3.21). */
const UNIQUE_SUFFIX = /#'[01]*'B$/;

/** The group in an entry's standard attributes, without a key. */
export function readGroup(entry: LdifEntry, warn: Warn): GroupRecord {
  const keys = new Set<string>();
  const others = entry.values.filter(({ name, options, text }) => {
    if (!MEMBER_ATTRIBUTES.includes(name)) return true;
    if (/;range=\d+-\d/.test(options)) warn('The server gave only a range of this group, so members may be missing.');
    keys.add(name === 'memberuid' ? loginAlias(text) : normalDn(text.replace(UNIQUE_SUFFIX, '')));
    return false;
  });
  const unread = new UnreadValues(others);
  const name = nameOf(unread.take('cn') ?? parseDn(entry.dn)[0]?.[0]?.value ?? '') || UNNAMED_GROUP;
  // A group's description follows the same rules as a user's.
  const values = new RecordValues(user, warn);
  const description = values.check('description', joinFilled(unread.takeAll('description'), '\n\n'));
  values.keepAll(unread.rest());
  const members = [...keys].filter((key) => key !== '').map((key): GroupMemberRef => ({ key }));
  return {
    kind: 'group',
    line: entry.line,
    name,
    ...(description !== undefined && { description }),
    members,
    attributes: values.attributes(),
  };
}
