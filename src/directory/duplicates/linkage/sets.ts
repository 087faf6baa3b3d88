import { getOrAdd } from '../../../model/get-or-add.js';
import type { Key } from '../../../model/item/item.js';
import type { Join } from './cluster.js';
import { forEachInSlices, type Sliced } from './sliced.js';

export interface KeySet {
  /** Rising, so the oldest user is first. */
  readonly keys: Key[];
  /** That of its weakest join. */
  score: number;
  readonly reasons: string[];
}

const MAX_REASONS = 20;

/** The sets that the joins of at least this score make: best first, then by their oldest user. */
export function* setsOf(joins: readonly Join[], minScore: number): Sliced<KeySet[]> {
  const setOfKey = new Map<Key, KeySet>();
  const sets = new Set<KeySet>();
  const setOf = (key: Key): KeySet => getOrAdd(setOfKey, key, () => ({ keys: [key], score: 1, reasons: [] }));
  yield* forEachInSlices(joins, ({ keys, score, reasons }) => {
    if (score < minScore) return;
    const [larger, smaller] = keys.map(setOf).sort((left, right) => right.keys.length - left.keys.length) as [
      KeySet,
      KeySet,
    ];
    for (const key of smaller.keys) {
      setOfKey.set(key, larger);
      larger.keys.push(key);
    }
    for (const reason of [...smaller.reasons, ...reasons])
      if (larger.reasons.length < MAX_REASONS && !larger.reasons.includes(reason)) larger.reasons.push(reason);
    larger.score = Math.min(larger.score, smaller.score, score);
    sets.add(larger).delete(smaller);
  });
  yield* forEachInSlices(sets, ({ keys }) => keys.sort((left, right) => left - right));
  return [...sets].sort(compareSets);
}

function compareSets(left: KeySet, right: KeySet): number {
  return right.score - left.score || (left.keys[0] ?? 0) - (right.keys[0] ?? 0);
}

/** The users who are in one set in both lists. */
export function commonSets(lefts: readonly KeySet[], rights: readonly KeySet[]): readonly KeySet[] {
  if (lefts === rights) return lefts;
  const rightOf = new Map(rights.flatMap((set) => set.keys.map((key) => [key, set] as const)));
  return lefts.flatMap((left) => {
    const parts = new Map<KeySet | undefined, Key[]>();
    for (const key of left.keys) getOrAdd(parts, rightOf.get(key), () => []).push(key);
    return [...parts].flatMap(([right, keys]) =>
      right && keys.length > 1 ? { ...left, keys, score: Math.min(left.score, right.score) } : [],
    );
  });
}
