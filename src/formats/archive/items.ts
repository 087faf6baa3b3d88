import { quote } from '../../model/errors.js';
import { limits } from '../../model/limits.js';
import { email } from '../../model/roles/email.js';
import type { RoleType } from '../../model/roles/role-type.js';
import { user } from '../../model/roles/user.js';
import { fileLimits } from '../limits.js';
import { getOrAdd } from '../maps.js';
import { nameOf, UniqueNames } from '../person/naming.js';
import type { CollectionRecord, Emit, PersonRecord, RoleLink, RoleRecord } from '../record.js';
import { spellingOf } from '../text/words.js';
import { ItemValues } from './item-values.js';
import type { OutlineNode } from './outline.js';
import { readLink, readValue } from './values.js';
import { ACTIVE, GROUP, itemHint, LIST, MANAGER, NAME, opensItem, roleTypeOf } from './vocabulary.js';

/** Thrown to abandon one top-level node. It is no Error, since a damaged file may throw one for every line. */
class UnreadableNode {
  constructor(
    readonly node: OutlineNode,
    readonly message: string,
  ) {}
}

type RolesAndLinks = Pick<CollectionRecord, 'roles' | 'links'>;

/** Emits the record for a top-level node, or the reason why the node cannot be read. */
export function emitItem(node: OutlineNode, emit: Emit): void {
  try {
    emit(readTopLevel(node, emit));
  } catch (error) {
    if (!(error instanceof UnreadableNode)) throw error;
    emit({ kind: 'invalid', line: error.node.line, message: error.message });
  }
}

function readTopLevel(node: OutlineNode, emit: Emit): PersonRecord | CollectionRecord {
  const roleType = roleTypeOf(node.word);
  if (!opensItem(node.word)) {
    const advice = 'Start with user, email, location, system or list, or indent the line if it is a field.';
    throw new UnreadableNode(node, `${quote(node.word)} opens no item. ${advice}`);
  }
  if (roleType && roleType.type !== user.type) {
    return { kind: 'collection', line: node.line, type: roleType.type, ...readMembers([node], [], emit) };
  }
  if (readLink(node.rest)) throw new UnreadableNode(node, 'Only an email, location or system can be a link.');
  return roleType ? readUser(node, emit) : readList(node, emit);
}

const ACTIVE_WORDS: ReadonlyMap<string, boolean> = new Map(
  Object.entries({ true: true, yes: true, 1: true, false: false, no: false, 0: false }),
);

function readUser(node: OutlineNode, emit: Emit): PersonRecord {
  const items = node.children.filter(isItem);
  const lines = node.children.filter((child) => !isItem(child));
  const groups = new Set(lines.filter(isWord(GROUP)).map(({ rest }) => nameOf(readValue(rest))));
  groups.delete('');
  if (groups.size > fileLimits.groupsOfPerson) {
    throw new UnreadableNode(node, `A record lists at most ${fileLimits.groupsOfPerson} groups.`);
  }
  const [manager, active] = [MANAGER, ACTIVE].map((word) => lines.find(isWord(word)));
  const isActive = ACTIVE_WORDS.get(active?.rest.toLowerCase() ?? '');
  const read = [manager, isActive === undefined ? undefined : active];
  const own = readRole(
    user,
    { ...node, children: lines.filter((child) => !isWord(GROUP)(child) && !read.includes(child)) },
    emit,
  );
  const { roles, links } = readMembers(items, [user.type], emit);
  const all = [...roles, ...links];
  for (const type of new Set(all.map((role) => role.type))) {
    if (all.filter((role) => role.type === type).length <= limits.rolesInDefaultCollection) continue;
    const rule = `A person has at most ${limits.rolesInDefaultCollection} roles of the type ${type}.`;
    throw new UnreadableNode(node, rule);
  }
  const { externalId: key, ...fields } = own.fields;
  return {
    kind: 'person',
    line: node.line,
    ...(typeof key === 'string' && { key }),
    name: own.name,
    fields,
    attributes: own.attributes,
    roles,
    groups: [...groups],
    links,
    ...(manager?.rest && { manager: readValue(manager.rest) }),
    ...(isActive !== undefined && { active: isActive }),
    origin: 'archive',
  };
}

function readList(node: OutlineNode, emit: Emit): CollectionRecord {
  const items = node.children.filter(isItem);
  const notEmail = items.find(({ word }) => roleTypeOf(word)?.type !== email.type);
  if (notEmail) throw new UnreadableNode(notEmail, `A ${LIST} holds only emails, and no ${quote(notEmail.word)}.`);
  const values = new ItemValues(email, emit);
  for (const child of node.children.filter((child) => !isItem(child))) {
    if (isWord('description')(child)) values.add(child);
    else if (!isWord(NAME)(child)) {
      const message = `The ${LIST} has no field ${quote(child.word)}. It is left out.${itemHint(child.word)}`;
      emit({ kind: 'warning', line: child.line, message });
    }
  }
  const { description } = values.fields;
  return {
    kind: 'collection',
    line: node.line,
    type: email.type,
    name: itemName(node),
    ...(typeof description === 'string' && { description }),
    ...readMembers(items, [], emit),
  };
}

function isItem({ word, rest, children }: OutlineNode): boolean {
  return children.length > 0 || (opensItem(word) && readLink(rest) !== undefined);
}

function isWord(wanted: string): (node: OutlineNode) => boolean {
  return ({ word }) => spellingOf(word) === wanted;
}

function misplaced(node: OutlineNode): UnreadableNode {
  const fault = opensItem(node.word)
    ? 'cannot open an item here. Move it to a shallower level.'
    : 'has deeper lines under it, but opens no item. Check their indentation and tabs.';
  return new UnreadableNode(node, `${quote(node.word)} ${fault}`);
}

function readMembers(nodes: readonly OutlineNode[], barredTypes: readonly string[], emit: Emit): RolesAndLinks {
  const members = { roles: [] as RoleRecord[], links: [] as RoleLink[] };
  const namesByType = new Map<string, UniqueNames>();
  for (const node of nodes) {
    const roleType = roleTypeOf(node.word);
    if (!roleType || barredTypes.includes(roleType.type)) throw misplaced(node);
    const link = linkOf(node, roleType, emit);
    if (link) {
      members.links.push(link);
      continue;
    }
    const role = readRole(roleType, node, emit);
    const name = getOrAdd(namesByType, role.type, () => new UniqueNames()).next(role.name);
    if (name !== role.name) {
      const message = `There is another ${role.type} ${quote(role.name)}, so this one is named ${quote(name)}.`;
      emit({ kind: 'warning', line: node.line, message });
    }
    members.roles.push({ ...role, name });
  }
  return members;
}

function linkOf(node: OutlineNode, { type }: RoleType, emit: Emit): RoleLink | undefined {
  const found = readLink(node.rest);
  if (!found) return undefined;
  const link = { line: node.line, user: nameOf(found.link?.user ?? ''), type, name: nameOf(found.link?.name ?? '') };
  if (found.link?.type !== type || !link.user || !link.name || node.children.length > 0) {
    const advice = `Write a link as "${type} NAME = user(NAME).${type}(NAME)", with no lines under it.`;
    throw new UnreadableNode(node, advice);
  }
  if (found.name !== '' && nameOf(found.name) !== link.name) {
    const message = `A linked role keeps its own name, so this is ${quote(link.name)} and not ${quote(found.name)}.`;
    emit({ kind: 'warning', line: node.line, message });
  }
  return link;
}

function readRole(roleType: RoleType, node: OutlineNode, emit: Emit): RoleRecord {
  const values = new ItemValues(roleType, emit);
  for (const child of node.children) {
    if (isItem(child)) throw misplaced(child);
    if (!isWord(NAME)(child)) values.add(child);
  }
  const { fields } = values;
  // Each value has passed its field's check, so it has the type that the definition expects.
  const fallback = roleType.defaultName?.(fields as Parameters<NonNullable<RoleType['defaultName']>>[0]);
  return { type: roleType.type, name: itemName(node, fallback), fields, attributes: values.attributes() };
}

function itemName(node: OutlineNode, fallback = ''): string {
  const typed = node.children.find(isWord(NAME))?.rest || node.rest;
  const name = nameOf(readValue(typed)) || nameOf(fallback);
  if (name === '')
    throw new UnreadableNode(node, `The ${node.word.toLowerCase()} has no name. Write one after the word.`);
  return name;
}
