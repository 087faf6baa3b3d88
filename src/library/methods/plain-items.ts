import type { Directory } from '../../directory/directory.js';
import type { AnsweredItem } from '../../directory/read/removed-items.js';
import { isUser, textOf, textsOf } from '../../model/item/item.js';
import { utcToday, yearsSince } from '../../model/person/birth.js';
import { computedValue } from '../../model/roles/derive.js';
import type { Field } from '../../model/roles/fields.js';
import { capitalise } from '../../model/text.js';

/** An item as the library returns it. `types/items.ts` says which fields each type has. */
export type PlainItem = Record<string, unknown>;

/** Copies an item out of the store, with the values of its GraphQL fields. What would be null there is left out. */
export async function plainItem(directory: Directory, item: AnsweredItem): Promise<PlainItem> {
  const { id, type, name, version } = item;
  const own = item.kind === 'role' ? roleFields(directory, item) : {};
  const fields: PlainItem = {
    id,
    type,
    name,
    description: textOf(item, 'description'),
    path: directory.items.pathOf(item),
    ...(item.kind === 'collection' && { itemType: directory.catalog.of(item).type }),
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

export async function plainIfAny(directory: Directory, item: AnsweredItem | undefined): Promise<PlainItem | undefined> {
  return item && plainItem(directory, item);
}

export function plainItems(directory: Directory, items: readonly AnsweredItem[]): Promise<PlainItem[]> {
  return Promise.all(items.map((item) => plainItem(directory, item)));
}

function roleFields(directory: Directory, role: AnsweredItem): PlainItem {
  const { catalog, items, lists } = directory;
  const fields: PlainItem = {};
  // These come first since they may throw, and nobody would await the reads that had begun.
  const computed = Object.entries(catalog.of(role).computed ?? {}).map(([name, each]) => [
    name,
    computedValue(each, role),
  ]);
  for (const [name, field] of catalog.fieldsOf(role))
    fields[field.kind === 'secret' ? `has${capitalise(name)}` : name] = storedValue(directory, role, name, field);
  Object.assign(fields, Object.fromEntries(computed));
  for (const held of isUser(role) ? catalog.held : [])
    fields[held.collection.name] = Promise.resolve(lists.held(role, held)).then((all) => plainItems(directory, all));
  fields.attributes = items
    .attributesOf(role)
    .then((all) => all.map(({ key, values }) => ({ key, values: [...values] })));
  fields.explicit = Object.keys(role.given);
  return fields;
}

function storedValue(directory: Directory, role: AnsweredItem, name: string, field: Field): unknown {
  switch (field.kind) {
    case 'text':
      return textOf(role, name);
    case 'secret':
      return name in role.given;
    case 'list':
      return [...textsOf(role, name)];
    case 'years':
      return yearsSince(textOf(role, field.since) ?? '', utcToday());
    case 'reference':
      return directory.items.targetOf(role, name).then((target) => plainIfAny(directory, target));
    default:
      return field satisfies never;
  }
}
