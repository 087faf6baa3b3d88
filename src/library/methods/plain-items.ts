import type { DirectoryView, ReturnedItem } from '../../directory/index.js';
import { isPrivate } from '../../model/item/group.js';
import { isUser, textOf } from '../../model/item/item.js';
import { markOwn, nameBesideOwn, unmarked } from '../../model/own-types/own-mark.js';
import { readableFields } from '../../model/roles/field-values.js';
import { explicitFields } from '../../model/roles/given.js';

/** An item as the library returns it. `types/items.ts` says which fields each type has. */
export type PlainItem = Record<string, unknown>;

/** Copies an item out of the store, with the values of its GraphQL fields. What would be null there is left out. */
export async function plainItem(view: DirectoryView, item: ReturnedItem): Promise<PlainItem> {
  const { id, type, name, version } = item;
  const own = item.kind === 'role' ? roleFields(view, item) : {};
  const fields: PlainItem = {
    id,
    type,
    name,
    description: textOf(item, 'description'),
    path: view.items.pathOf(item),
    ...(item.kind === 'collection' && collectionFields(view, item)),
    ...own,
    version,
    createdAt: new Date(item.createdAt).toISOString(),
    updatedAt: new Date(item.updatedAt).toISOString(),
  };
  // Awaited together, so that the reads for a whole page go to the store as one.
  const values = await Promise.all(Object.values(fields));
  const plain: PlainItem = {};
  for (const [index, field] of Object.keys(fields).entries())
    if (values[index] !== undefined) plain[field] = values[index];
  return plain;
}

export async function plainIfAny(view: DirectoryView, item: ReturnedItem | undefined): Promise<PlainItem | undefined> {
  return item && plainItem(view, item);
}

export function plainItems(view: DirectoryView, items: readonly ReturnedItem[]): Promise<PlainItem[]> {
  return Promise.all(items.map((item) => plainItem(view, item)));
}

function collectionFields({ catalog, items }: DirectoryView, collection: ReturnedItem): PlainItem {
  const owners = items
    .ownersOf(collection)
    .then((users) => (users.length > 0 ? users.map(({ id, name }) => ({ id, name })) : undefined));
  return { itemType: catalog.of(collection).type, owners, private: isPrivate(collection) || undefined };
}

function roleFields(view: DirectoryView, role: ReturnedItem): PlainItem {
  const { catalog, items, lists } = view;
  const fields: PlainItem = {};
  const readable = readableFields(catalog.of(role));
  const keyOf = (name: string): string => (catalog.isOwnField(role, name) ? markOwn(name) : name);
  // Plain values first: if one throws after a read has begun, that read's rejection would go unhandled.
  for (const field of readable) if ('read' in field) fields[keyOf(field.name)] = field.read(role);
  if (isUser(role)) fields.photoUrl = view.photos.urlOf(role);
  for (const { name } of readable.filter((field) => 'target' in field))
    fields[keyOf(name)] = items.targetOf(role, name).then((target) =>
      // A whole manager would bring the whole chain of managers with each user.
      target && isUser(target) ? { id: target.id, name: target.name } : plainIfAny(view, target),
    );
  if (isUser(role)) {
    fields.phoneNumbers = view.phoneNumbersOf(role).map((phone) => {
      const { id, name } = phone.location;
      const e164 = phone.e164();
      return { label: name, number: phone.number, ...(e164 && { e164 }), location: { id, name } };
    });
  }
  for (const held of isUser(role) ? catalog.held : [])
    fields[catalog.own.includes(held) ? markOwn(held.collection.name) : held.collection.name] = Promise.resolve(
      lists.held(role, held),
    ).then((all) => plainItems(view, all));
  fields.attributes = items
    .attributesOf(role)
    .then((all) => all.map(({ key, values }) => ({ key, values: [...values] })));
  fields.explicit = explicitFields(catalog.of(role), role);
  return catalog.own.length > 0 || catalog.userFields ? withOwnNames(fields) : fields;
}

/** As in the schema, an own name stays, and the same name of ours takes a prefix. */
function withOwnNames(fields: PlainItem): PlainItem {
  const isOwn = (name: string): boolean => markOwn(name) in fields;
  const entries = Object.entries(fields);
  return Object.fromEntries(
    entries.map(([name, value]) => [isOwn(name) ? nameBesideOwn(name, isOwn) : unmarked(name), value]),
  );
}
