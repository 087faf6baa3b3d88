import { user } from '../../../model/roles/user.js';
import { nameOf, UNNAMED_GROUP } from '../../person/naming.js';
import { RecordValues } from '../../person/record-values.js';
import type { GroupMemberRef, GroupRecord, Warn } from '../../record.js';
import { DROPPED, extraOf } from '../extras.js';
import { keyOfUid, mailtoAddress, percentDecoded } from '../uris.js';
import { plainText, splitEscaped } from './escapes.js';
import { type Property, textOf } from './property.js';

/** Apple gives vCard 3.0 the groups of 4.0 under names of its own. */
export const GROUP_PROPERTIES = {
  '4.0': { kind: 'kind', member: 'member' },
  '3.0': { kind: 'x-addressbookserver-kind', member: 'x-addressbookserver-member' },
} as const;
const KINDS: readonly string[] = Object.values(GROUP_PROPERTIES).map(({ kind }) => kind);
const MEMBERS: readonly string[] = Object.values(GROUP_PROPERTIES).map(({ member }) => member);
const READ: readonly string[] = [...KINDS, 'fn', 'n', 'note', 'uid'];

export function isGroup(properties: readonly Property[]): boolean {
  return properties.some((property) => KINDS.includes(property.name) && textOf(property).toLowerCase() === 'group');
}

export function readGroup(properties: readonly Property[], line: number, warn: Warn): GroupRecord {
  const named = (name: string): Property[] => properties.filter((property) => property.name === name);
  const firstPart = (name: string): string => plainText(splitEscaped(named(name)[0]?.escaped ?? '', ';', 2)[0] ?? '');
  // A group's description and key follow the same rules as a user's.
  const values = new RecordValues(user, warn);
  const isOwnExport = /rolebook/i.test(textOf(named('prodid')[0]));
  const members: GroupMemberRef[] = [];
  for (const property of properties) {
    if (MEMBERS.includes(property.name)) members.push(...memberOf(textOf(property), isOwnExport));
    else if (!READ.includes(property.name) && !DROPPED.has(property.name)) values.keep(extraOf(property));
  }
  const description = values.check('description', named('note').map(textOf).join('\n\n'));
  const key = values.check('externalId', keyOfUid(textOf(named('uid')[0])), 'uid');
  const names = [textOf(named('fn')[0]), firstPart('n'), firstPart('org')].map(nameOf);
  const name = names.find((each) => each !== '') ?? UNNAMED_GROUP;
  return { kind: 'group', line, name, description, key, members, attributes: values.attributes() };
}

function memberOf(text: string, isEncoded: boolean): GroupMemberRef[] {
  const uri = text.replaceAll('\0', '');
  const address = mailtoAddress(uri)?.trim();
  if (address !== undefined) return address === '' ? [] : [{ address }];
  const key = (isEncoded && /^urn:uuid:/.test(uri) ? percentDecoded(keyOfUid(uri)) : keyOfUid(uri)).trim();
  return key === '' ? [] : [{ key }];
}
