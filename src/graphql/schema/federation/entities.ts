import type { DirectoryView } from '../../../directory/index.js';
import { RolebookError } from '../../../model/errors.js';
import type { Item } from '../../../model/item/item.js';
import { limits } from '../../../model/limits.js';
import { typeNameOf } from '../builder.js';

type KeyField = 'id' | 'name' | 'externalId';

export interface EntityKeys {
  /** The type's name without a prefix. */
  readonly type: string;
  /** The first of these that a representation holds is used. */
  readonly keys: readonly KeyField[];
}

type Entities = ReadonlyMap<string, EntityKeys>;

interface EntityReference {
  readonly type: string;
  readonly key: KeyField;
  readonly value: string;
}

/** Answers a gateway's `_entities` with one read for each kind of key. A malformed representation fails on its own. */
export async function loadEntities(
  { items, lookups }: DirectoryView,
  entities: Entities,
  representations: readonly unknown[],
): Promise<(Item | Error | undefined)[]> {
  if (representations.length > limits.pageSize) {
    throw new RolebookError(
      'LIMIT_EXCEEDED',
      `Ask for at most ${limits.pageSize} entities at once, not ${representations.length}. Use smaller pages.`,
    );
  }
  const references = representations.map((representation) => referenceOf(entities, Object(representation)));
  const valuesOf = (key: KeyField): string[] =>
    references
      .filter((one): one is EntityReference => !(one instanceof Error) && one.key === key)
      .map(({ value }) => value);
  const [ids, names, keys] = [valuesOf('id'), valuesOf('name'), valuesOf('externalId')];
  const [withId, withName, withKey] = await Promise.all([
    ids.length > 0 ? lookups.withIds(ids) : [],
    names.length > 0 ? lookups.users(names) : [],
    keys.length > 0 ? items.usersWithKeys(keys) : [],
  ]);
  const found = { id: withId.values(), name: withName.values(), externalId: withKey.values() };
  return references.map((reference) => {
    if (reference instanceof Error) return reference;
    const item = found[reference.key].next().value;
    if (item instanceof Error) return item;
    return item && typeNameOf(item) === reference.type ? item : undefined;
  });
}

function referenceOf(entities: Entities, representation: Readonly<Record<string, unknown>>): EntityReference | Error {
  const { __typename: name } = representation;
  const entity = typeof name === 'string' ? entities.get(name) : undefined;
  if (!entity) return malformed(`one of these as its __typename: ${[...entities.keys()].join(', ')}`);
  const key = entity.keys.find((field) => (representation[field] ?? null) !== null);
  const value = key && representation[key];
  if (!key || typeof value !== 'string') return malformed(`the ${name}'s ${entity.keys.join(' or ')}, as a string`);
  return { type: entity.type, key, value };
}

function malformed(need: string): RolebookError {
  return new RolebookError('BAD_USER_INPUT', `A representation needs ${need}.`);
}
