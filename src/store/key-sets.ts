import type { Key } from '../model/item/item.js';

/** Keys in rising order, each once. Treat it as immutable: caches share it. */
export type KeySet = Uint32Array | Float64Array;

export function keySetOf(keys: readonly Key[]): KeySet {
  const set = keys.every((key) => key < 2 ** 32) ? new Uint32Array(keys) : new Float64Array(keys);
  if (set.length < 2) return set;
  let size = 0;
  for (const key of set.sort()) if (size === 0 || key !== set[size - 1]) set[size++] = key;
  return set.slice(0, size);
}

export function intersection(left: KeySet, right: KeySet): KeySet {
  const shared: Key[] = [];
  for (let inLeft = 0, inRight = 0; inLeft < left.length && inRight < right.length; ) {
    const one = left[inLeft] as Key;
    const other = right[inRight] as Key;
    if (one === other) shared.push(one);
    // Without branches, which the processor could not predict here.
    inLeft += Number(one <= other);
    inRight += Number(other <= one);
  }
  return keySetOf(shared);
}

/** How many of the keys are below this one. */
export function rankOf(set: KeySet, key: Key): number {
  let low = 0;
  for (let high = set.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((set[middle] as Key) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A copy of the set with this key in it, or the set itself if it has the key. */
export function withKey(set: KeySet, key: Key): KeySet {
  const rank = rankOf(set, key);
  if (set[rank] === key) return set;
  const Kind = key < 2 ** 32 && set instanceof Uint32Array ? Uint32Array : Float64Array;
  const grown = new Kind(set.length + 1);
  grown.set(set);
  grown.copyWithin(rank + 1, rank)[rank] = key;
  return grown;
}
