import type { Directory } from '../directory/directory.js';
import { RolebookError } from '../model/errors.js';
import type { Item } from '../model/item.js';
import { limits } from '../model/limits.js';
import { typeNameOf } from './item.js';

export interface EntityKeys {
  /** The type's name without a prefix. */
  readonly type: string;
  /** The first of these that a representation holds is used. */
  readonly keys: readonly ('id' | 'name')[];
}

type Entities = ReadonlyMap<string, EntityKeys>;

/** Answers a gateway's `_entities`. The reads start together, so the directory joins them. Each fails on its own. */
export function loadEntities(
  directory: Directory,
  entities: Entities,
  representations: readonly unknown[],
): Promise<Item | undefined>[] {
  if (representations.length > limits.pageSize) {
    throw new RolebookError(
      'LIMIT_EXCEEDED',
      `Ask for at most ${limits.pageSize} entities at once, not ${representations.length}. Use smaller pages.`,
    );
  }
  return representations.map((representation) => loadEntity(directory, entities, Object(representation)));
}

async function loadEntity(
  { items }: Directory,
  entities: Entities,
  representation: Readonly<Record<string, unknown>>,
): Promise<Item | undefined> {
  const { __typename: name } = representation;
  const entity = typeof name === 'string' ? entities.get(name) : undefined;
  if (!entity) throw malformed(`one of these as its __typename: ${[...entities.keys()].join(', ')}`);
  const key = entity.keys.find((field) => (representation[field] ?? null) !== null);
  const value = key && representation[key];
  if (typeof value !== 'string') throw malformed(`the ${name}'s ${entity.keys.join(' or ')}, as a string`);
  const item = await (key === 'name' ? items.user(value) : items.at({ id: value }));
  return item && typeNameOf(item) === entity.type ? item : undefined;
}

function malformed(need: string): RolebookError {
  return new RolebookError('BAD_USER_INPUT', `A representation needs ${need}.`);
}
