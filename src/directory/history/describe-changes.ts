import { digest } from '../../model/digest.js';
import type { Attachment, Change, ChangeSide, Lineage } from '../../model/item/change.js';
import { type Attribute, type Item, isSame, type Key, type Link, type Values } from '../../model/item/item.js';
import { unverifiedFields } from '../../model/roles/authorship.js';
import type { Provenance } from '../../store/repository.js';
import type { ChangeWithAttachment } from './journal.js';

// Describes each kind of write as changes for the log.

/** The parts of a change that comparing the item before and after does not reveal. */
export interface ChangeDetails {
  readonly attributes?: { readonly before: readonly Attribute[]; readonly after: readonly Attribute[] };
  readonly namers?: readonly Key[];
}

function changeOf(kind: Change['kind'], item: Item, at: Lineage, before?: ChangeSide, after?: ChangeSide): Change {
  return { kind, id: item.id, type: item.type, keys: at.keys, path: at.path, before, after };
}

export function added(
  item: Item,
  lineage: Lineage,
  attributes: readonly Attribute[] | undefined,
): ChangeWithAttachment {
  const after = item.kind === 'role' || Object.keys(item.given).length > 0 ? { given: item.given } : undefined;
  return [changeOf('ADDED', item, lineage, undefined, after), attributes?.length ? { after: attributes } : undefined];
}

export function removed(
  item: Item,
  lineage: Lineage,
  attributes: readonly Attribute[],
  provenance?: Provenance,
): ChangeWithAttachment {
  const { given, position, version, createdAt } = item;
  const unverified = unverifiedFields(item).length > 0 ? unverifiedFields(item) : undefined;
  const isAttached = attributes.length > 0 || provenance || unverified;
  const attachment = isAttached ? { before: attributes, provenance, unverified } : undefined;
  return [changeOf('REMOVED', item, lineage, { given, position, version, createdAt }), attachment];
}

export function changed(
  before: Item,
  after: Item,
  from: Lineage,
  to: Lineage,
  { attributes, namers }: ChangeDetails = {},
): ChangeWithAttachment[] {
  const changes: ChangeWithAttachment[] = [];
  if (before.name !== after.name)
    changes.push([changeOf('RENAMED', after, to, { name: before.name, namers }, { name: after.name })]);
  if (before.position !== after.position)
    changes.push([changeOf('MOVED', after, to, { line: from, position: before.position })]);
  if (!attributes && before.type === after.type && isSame(before.given, after.given)) return changes;
  const sideOf = (own: Item, other: Item): ChangeSide => ({
    given: differing(own.given, other.given),
    type: own.type === other.type ? undefined : own.type,
  });
  const change = changeOf('UPDATED', after, to, sideOf(before, after), sideOf(after, before));
  return [...changes, [change, attributes && attachmentOf(attributes.before, attributes.after)]];
}

export function linked(collection: Item, lineage: Lineage, role: string, { position }: Link): ChangeWithAttachment {
  return [changeOf('LINKED', collection, lineage, undefined, { role, position })];
}

export function unlinked(collection: Item, lineage: Lineage, role: string, { position }: Link): ChangeWithAttachment {
  return [changeOf('UNLINKED', collection, lineage, { role, position })];
}

export function supplied(item: Item, before: Provenance | undefined, after: Provenance): ChangeWithAttachment {
  const change = changeOf('SUPPLIED', item, { keys: [item.key], path: [] }, undefined, { digest: digest(after) });
  return [change, before && { provenance: before }];
}

export function replaced(user: Item): ChangeWithAttachment {
  return [changeOf('REPLACED', user, { keys: [user.key], path: [] })];
}

function differing(own: Values, other: Values): Values {
  return Object.fromEntries(Object.entries(own).filter(([field, value]) => !isSame(value, other[field])));
}

function attachmentOf(before: readonly Attribute[], after: readonly Attribute[]): Attachment {
  const only = (own: readonly Attribute[], other: readonly Attribute[]): Attribute[] => {
    const others = valuesByKey(other);
    return own.filter(({ key, values }) => !isSame(values, others.get(key)));
  };
  return { before: only(before, after), after: only(after, before), order: before.map(({ key }) => key) };
}

export function valuesByKey(attributes: readonly Attribute[] = []): Map<string, readonly string[]> {
  return new Map(attributes.map(({ key, values }) => [key, values]));
}

export function changedAttributeKeys(before: readonly Attribute[], after: readonly Attribute[]): string[] {
  const { before: old = [], after: now = [] } = attachmentOf(before, after);
  return [...new Set([...old, ...now].map(({ key }) => key))];
}
