import { quote } from '../../model/errors.js';
import { limits } from '../../model/limits.js';
import { email } from '../../model/roles/email.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { user } from '../../model/roles/user.js';
import type { Emit } from '../format.js';
import { fileLimits } from '../limits.js';
import { nameOf, RoleNames } from '../person/naming.js';
import type { CollectionRecord, PersonRecord, RoleLink, RoleRecord } from '../record.js';
import { spellingOf } from '../text/words.js';
import { ItemValues } from './item-values.js';
import type { OutlineNode } from './outline.js';
import { readLink, readValue } from './values.js';
import { GROUP, LIST, NAME, opensItem, roleTypeOf } from './vocabulary.js';

/** Thrown to abandon one top-level node. It is no Error, since a damaged file may throw one for every line. */
class UnreadableNode {
  constructor(
    readonly entry: OutlineNode,
    readonly message: string,
  ) {}
}

interface RolesAndLinks {
  readonly roles: RoleRecord[];
  readonly links: RoleLink[];
}

/** Emits the record for a top-level node, or the reason why the node cannot be read. */
export function emitItem(entry: OutlineNode, emit: Emit): void {
  try {
    emit(readTopLevel(entry, emit));
  } catch (error) {
    if (!(error instanceof UnreadableNode)) throw error;
    emit({ kind: 'invalid', line: error.entry.line, message: error.message });
  }
}

function readTopLevel(entry: OutlineNode, emit: Emit): PersonRecord | CollectionRecord {
  const roleType = roleTypeOf(entry.word);
  if (!opensItem(entry.word)) {
    const advice = 'Start with user, email, location, system or list, or indent the line if it is a field.';
    throw new UnreadableNode(entry, `${quote(entry.word)} opens no item. ${advice}`);
  }
  if (roleType && roleType.type !== user.type) {
    return { kind: 'collection', line: entry.line, type: roleType.type, ...readMembers([entry], [], emit) };
  }
  if (readLink(entry.rest)) throw new UnreadableNode(entry, 'Only an email, location or system can be a link.');
  return roleType ? readUser(entry, emit) : readList(entry, emit);
}

function readUser(entry: OutlineNode, emit: Emit): PersonRecord {
  const items = entry.children.filter(isItem);
  const lines = entry.children.filter((child) => !isItem(child));
  const groups = new Set(lines.filter(isWord(GROUP)).map(({ rest }) => nameOf(readValue(rest))));
  groups.delete('');
  if (groups.size > fileLimits.groupsOfPerson) {
    throw new UnreadableNode(entry, `A record lists at most ${fileLimits.groupsOfPerson} groups.`);
  }
  const own = readRole(user, { ...entry, children: lines.filter((child) => !isWord(GROUP)(child)) }, emit);
  const { roles, links } = readMembers(items, [user.type], emit);
  const all = [...roles, ...links];
  for (const type of new Set(all.map((role) => role.type))) {
    if (all.filter((role) => role.type === type).length <= limits.rolesInDefaultCollection) continue;
    throw new UnreadableNode(
      entry,
      `A person has at most ${limits.rolesInDefaultCollection} roles of the type ${type}.`,
    );
  }
  const { externalId: key, ...fields } = own.fields;
  return {
    kind: 'person',
    line: entry.line,
    ...(typeof key === 'string' && { key }),
    name: own.name,
    fields,
    attributes: own.attributes,
    roles,
    groups: [...groups],
    links,
    origin: 'archive',
  };
}

function readList(entry: OutlineNode, emit: Emit): CollectionRecord {
  const items = entry.children.filter(isItem);
  const notEmail = items.find(({ word }) => roleTypeOf(word)?.type !== email.type);
  if (notEmail) throw new UnreadableNode(notEmail, `A ${LIST} holds only emails, and no ${quote(notEmail.word)}.`);
  const values = new ItemValues(email, emit);
  for (const child of entry.children) {
    if (isWord('description')(child) && !isItem(child)) values.add(child);
    else if (!isItem(child) && !isWord(NAME)(child)) {
      const hint = opensItem(child.word) ? ' To open an item, indent a field under it.' : '';
      const message = `The ${LIST} has no field ${quote(child.word)}. It is left out.${hint}`;
      emit({ kind: 'warning', line: child.line, message });
    }
  }
  const { description } = values.fields;
  return {
    kind: 'collection',
    line: entry.line,
    type: email.type,
    name: itemName(entry),
    ...(typeof description === 'string' && { description }),
    ...readMembers(items, [], emit),
  };
}

function isItem({ word, rest, children }: OutlineNode): boolean {
  return children.length > 0 || (opensItem(word) && readLink(rest) !== undefined);
}

function isWord(wanted: string): (entry: OutlineNode) => boolean {
  return ({ word }) => spellingOf(word) === wanted;
}

function misplaced(entry: OutlineNode): UnreadableNode {
  const word = quote(entry.word);
  if (opensItem(entry.word))
    return new UnreadableNode(entry, `${word} cannot open an item here. Move it to a shallower level.`);
  return new UnreadableNode(
    entry,
    `${word} has deeper lines under it, but opens no item. Check their indentation and tabs.`,
  );
}

function readMembers(entries: readonly OutlineNode[], barredTypes: readonly string[], emit: Emit): RolesAndLinks {
  const members: RolesAndLinks = { roles: [], links: [] };
  const namesByType = new Map<string, RoleNames>();
  for (const entry of entries) {
    const roleType = roleTypeOf(entry.word);
    if (!roleType || barredTypes.includes(roleType.type)) throw misplaced(entry);
    const link = linkOf(entry, roleType, emit);
    if (link) {
      members.links.push(link);
      continue;
    }
    const role = readRole(roleType, entry, emit);
    const names = namesByType.get(role.type) ?? new RoleNames();
    namesByType.set(role.type, names);
    const name = names.next(role.name);
    if (name !== role.name) {
      const message = `There is another ${role.type} ${quote(role.name)}, so this one is named ${quote(name)}.`;
      emit({ kind: 'warning', line: entry.line, message });
    }
    members.roles.push({ ...role, name });
  }
  return members;
}

function linkOf(entry: OutlineNode, { type }: RoleType, emit: Emit): RoleLink | undefined {
  const found = readLink(entry.rest);
  if (!found) return undefined;
  const link = { line: entry.line, user: nameOf(found.link?.user ?? ''), type, name: nameOf(found.link?.name ?? '') };
  if (found.link?.type !== type || !link.user || !link.name || entry.children.length > 0) {
    throw new UnreadableNode(
      entry,
      `Write a link as "${type} NAME = user(NAME).${type}(NAME)", with no lines under it.`,
    );
  }
  if (found.name !== '' && nameOf(found.name) !== link.name) {
    const message = `A linked role keeps its own name, so this is ${quote(link.name)} and not ${quote(found.name)}.`;
    emit({ kind: 'warning', line: entry.line, message });
  }
  return link;
}

function readRole(roleType: RoleType, entry: OutlineNode, emit: Emit): RoleRecord {
  const values = new ItemValues(roleType, emit);
  for (const child of entry.children) {
    if (isItem(child)) throw misplaced(child);
    if (!isWord(NAME)(child)) values.add(child);
  }
  const { fields } = values;
  // Each value has passed its field's check, so it has the type that the definition expects.
  const fallback = roleType.defaultName?.(fields as Parameters<NonNullable<RoleType['defaultName']>>[0]);
  return { type: roleType.type, name: itemName(entry, fallback), fields, attributes: values.attributes() };
}

function itemName(entry: OutlineNode, fallback = ''): string {
  const typed = entry.children.find(isWord(NAME))?.rest || entry.rest;
  const name = nameOf(readValue(typed)) || nameOf(fallback);
  if (name === '')
    throw new UnreadableNode(entry, `The ${entry.word.toLowerCase()} has no name. Write one after the word.`);
  return name;
}
