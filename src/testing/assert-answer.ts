import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { type Item, withDerived } from '../model/item/item.js';

/** Deep equality as the directory needs it: an item may be of any class, and an undefined member counts as missing. */
export function assertAnswer(actual: unknown, expected: unknown, call: string): void {
  const [got, wanted] = [comparable(actual), comparable(expected)];
  if (isDeepStrictEqual(got, wanted)) return;
  try {
    assert.deepEqual(got, wanted);
  } catch (error) {
    if (error instanceof Error) error.message = `Wrong answer to ${call.slice(0, 1000)}\n${error.message}`;
    throw error;
  }
}

function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, comparable);
  if (typeof value !== 'object' || value === null) return value;
  const parts = Object.entries('given' in value ? plainItem(value as Item) : value);
  return Object.fromEntries(parts.flatMap(([name, part]) => (part === undefined ? [] : [[name, comparable(part)]])));
}

/** Turns an item's fields into lists of entries, since their order counts. */
function plainItem(stored: Item): object {
  const [given, derived, held] = [stored.given, stored.derived, stored.held].map(
    (part) => part && Object.entries(part),
  );
  return { ...withDerived(stored, {}, undefined), given, derived, held };
}
