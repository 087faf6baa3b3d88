import type { Anchor, Condition, Entry, Item, Place, Query, Search, TextTest } from 'rolebook/storage';
import { fold } from 'rolebook/storage';
import type { State } from './state.js';

/** UTF-8 sorts by code point. JavaScript's `<` does not. */
export function compareText(left: string, right: string): number {
  return Buffer.compare(Buffer.from(left), Buffer.from(right));
}

function comparePlaces(left: Place, right: Place): number {
  return compareText(left.text, right.text) || left.number - right.number;
}

export function list(state: State, query: Query, anchor: Anchor): Entry[] {
  const { where, search, order, after, before, backward, offset = 0, limit = Infinity } = query;
  const entries: Entry[] = [];
  const keys = new Set(anchor);
  for (const { item, listing } of state.rows.values()) {
    const added = numberInScope(state, query, keys, item);
    if (added === Infinity || (where && !matches(state, item, where))) continue;
    if (search !== undefined && !isFound(listing?.words ?? '', search)) continue;
    const place = {
      ADDED: { text: '', number: added },
      NAME: { text: item.name, number: item.key },
      SURNAME: { text: listing?.sortKey ?? '', number: item.key },
      RANDOM: { text: '', number: Math.random() },
    }[order];
    if ((after && comparePlaces(place, after) <= 0) || (before && comparePlaces(place, before) >= 0)) continue;
    entries.push({ item, place });
  }
  entries.sort((left, right) => (backward ? -1 : 1) * comparePlaces(left.place, right.place));
  return entries.slice(offset, offset + limit);
}

/** The item's number in the order `ADDED`, or Infinity if it is out of scope. */
function numberInScope(state: State, { scope, type }: Query, anchor: ReadonlySet<unknown>, item: Item): number {
  if (scope === 'type') return item.kind === 'role' && item.type === type ? item.key : Infinity;
  if (scope === 'keys') return anchor.has(item.key) ? item.key : Infinity;
  const owned = anchor.has(item.parent) ? item.position : Infinity;
  if (scope === 'collections') return item.kind === 'collection' ? owned : Infinity;
  const links = state.links.filter((link) => link.role === item.key && anchor.has(link.collection));
  return item.kind === 'role' ? Math.min(owned, ...links.map((link) => link.position)) : Infinity;
}

function isFound(words: string, search: Search): boolean {
  if (typeof search === 'string') return words.split(' ').some((word) => word.startsWith(search));
  return search.of[search.is === 'all' ? 'every' : 'some']((part) => isFound(words, part));
}

function matches(state: State, item: Item, condition: Condition): boolean {
  const valueIn = (field: string) => (field === 'name' ? item.name : (item.given[field] ?? item.derived[field]));
  switch (condition.is) {
    case 'all':
      return condition.of.every((part) => matches(state, item, part));
    case 'any':
      return condition.of.some((part) => matches(state, item, part));
    case 'not':
      return !matches(state, item, condition.of);
    case 'text': {
      const value = valueIn(condition.field);
      return typeof value === 'string' && passes(value, condition.tests);
    }
    case 'element': {
      const values = valueIn(condition.field);
      return Array.isArray(values) && values.some((value) => passes(value, condition.tests) === condition.passing);
    }
    case 'attribute': {
      const attribute = state.attributes.get(item.key)?.find(({ key }) => key === condition.key);
      return attribute?.values.some((value) => passes(value, condition.tests)) ?? false;
    }
    case 'linked':
      return state.links.some((link) => link.role === item.key && condition.collections.includes(link.collection));
    case 'typed':
      return item.type === condition.type && matches(state, item, condition.where);
    case 'related': {
      const key = condition.field === undefined ? item.user : item.derived[`${condition.field}Key`];
      const related = state.rows.get(Number(key));
      return related !== undefined && matches(state, related.item, condition.where);
    }
    case 'holds':
      return item.held?.[condition.collection]?.some((role) => matches(state, role, condition.where)) ?? false;
  }
}

function passes(stored: string, tests: readonly TextTest[]): boolean {
  return tests.every(({ op, operand, folded }) => {
    const value = folded ? fold(stored) : stored;
    if (op === 'in') return operand.includes(value);
    if (op === 'length') return [...value].length === operand;
    if (op === 'startsWith' || op === 'endsWith') return value[op](operand);
    if (op === 'contains') return value.includes(operand);
    const sign = compareText(value, operand);
    return { eq: sign === 0, lt: sign < 0, lte: sign <= 0, gt: sign > 0, gte: sign >= 0 }[op];
  });
}
