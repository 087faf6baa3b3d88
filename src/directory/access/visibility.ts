import type { Change } from '../../model/item/change.js';
import type { Reader } from '../../store/repository.js';
import type { ReturnedItem } from '../read/removed-items.js';
import type { Caller } from './caller.js';

/**
 * What one caller may see. Every answer of a `DirectoryView` passes through it, so a rule on reading goes here and
 * nowhere else. The fast lane has no other source: it copies stored bytes only from items that this has handed on.
 */
export interface Visibility {
  /** A store or snapshot as the caller sees it. Lookups, lists, counts, attributes and exports all read from this. */
  restrict(reader: Reader): Reader;
  /** An item that was read without `restrict`: the result of a write, or the caller's own user. Undefined hides it. */
  showItem(item: ReturnedItem): ReturnedItem | undefined;
  /** A change from the log. Undefined hides it. */
  showChange(change: Change): Change | undefined;
}

const EVERYTHING: Visibility = {
  restrict: (reader) => reader,
  showItem: (item) => item,
  showChange: (change) => change,
};

/** Every caller sees everything. Callers who get the same object have their reads batched together. */
export function visibilityOf(_caller: Caller): Visibility {
  return EVERYTHING;
}
