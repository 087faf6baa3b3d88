import type { Key } from '../../model/item/item.js';
import { type Indexes, type TextRange, wordRange } from '../candidates.js';
import type { SortedIndex, Tuple } from './sorted-index.js';
import type { MemoryTables } from './tables.js';

/** A memory store's indexes, as `candidatesFor` asks them. */
export function memoryIndexes(tables: MemoryTables): Indexes {
  const { index, links } = tables;
  return {
    byField: (type, field, ranges, limit) =>
      tables.fieldIndexes.some((known) => known.type === type && known.field === field)
        ? inRanges(index.fields, [type, field], ranges, limit)
        : undefined,
    byIdentity: (type, field, ranges, limit) =>
      field === 'name'
        ? inRanges(index.typeOrders, [type, 'NAME'], ranges, limit)
        : inRanges(index.externalIds, [type], ranges, limit),
    byAttribute: (key, ranges, limit) => inRanges(index.attributeValues, [key], ranges, limit),
    byWords: (prefixes, limit) => inRanges(index.words, [], prefixes.map(wordRange), limit),
    usedPrefixes: (prefixes) =>
      prefixes.flatMap((prefix, place) => (inRanges(index.words, [], [wordRange(prefix)], 1).length > 0 ? place : [])),
    linkedBy(collections, limit) {
      const roles: Key[] = [];
      for (const collection of collections) {
        for (const [, link] of links.upward([collection])) if (roles.push(link.role) >= limit) return roles;
      }
      return roles;
    },
    holders: (roles) =>
      roles.flatMap((role) => [role, ...index.linkers.values([role])]).flatMap((key) => tables.item(key)?.user ?? []),
    subtrees(items, limit) {
      const keys = [...items];
      for (const parent of keys) {
        for (const [, child] of index.children.upward([parent])) if (keys.push(child) >= limit) return keys;
      }
      return keys;
    },
  };
}

function inRanges(index: SortedIndex<Key>, prefix: Tuple, ranges: readonly TextRange[], limit: number): Key[] {
  const keys: Key[] = [];
  for (const [from, to] of ranges) {
    for (const [, key] of index.upward([...prefix, from], [...prefix, to])) if (keys.push(key) >= limit) return keys;
  }
  return keys;
}
