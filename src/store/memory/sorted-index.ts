import { createRequire } from 'node:module';
import type btree from 'sorted-btree';
import { compareText } from '../../model/text.js';

// Node and bundlers disagree on what the default import of this package is.
const { default: BTree }: typeof btree = createRequire(import.meta.url)('sorted-btree');

/** The parts at one position of an index's tuples are all text, or all numbers. */
export type Tuple = readonly (string | number)[];

/** Compares the parts that both tuples have. */
function compareShared(left: Tuple, right: Tuple): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const [a, b] = [left[index], right[index]];
    if (a !== b) return typeof a === 'string' ? compareText(a, b as string) : (a as number) - (b as number);
  }
  return 0;
}

/** Values in the order of their tuples. A copy takes constant time, and shares what neither side changes. */
export class SortedIndex<Value> {
  constructor(
    private readonly tree: btree.default<Tuple, Value> = new BTree<Tuple, Value>(
      undefined,
      (left, right) => compareShared(left, right) || left.length - right.length,
    ),
  ) {}

  copy(): SortedIndex<Value> {
    return new SortedIndex(this.tree.clone());
  }

  get(tuple: Tuple): Value | undefined {
    return this.tree.get(tuple);
  }

  /** Undefined deletes. */
  set(tuple: Tuple, value: Value | undefined): void {
    if (value === undefined) this.tree.delete(tuple);
    else this.tree.set(tuple, value);
  }

  /** From `start` on, for as long as the tuples begin with something up to `end`. */
  *upward(start: Tuple, end: Tuple = start): Generator<readonly [Tuple, Value]> {
    for (const pair of this.tree.entries(start)) {
      if (compareShared(pair[0], end) > 0) return;
      yield pair;
    }
  }

  /** From `start` down, for as long as the tuples begin with something from `end` on. */
  *downward(start: Tuple, end: Tuple): Generator<readonly [Tuple, Value]> {
    for (const pair of this.tree.entriesReversed(start)) {
      if (compareShared(pair[0], end) < 0) return;
      yield pair;
    }
  }

  values(prefix: Tuple): Value[] {
    return Array.from(this.upward(prefix), ([, value]) => value);
  }
}
