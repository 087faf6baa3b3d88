/**
 * Whether at most `slips` insertions, deletions, substitutions or swaps of neighbours turn one text into the other.
 * Unlike a full edit distance, it gives up on unlike texts within a few characters, and nearly all pairs are unlike.
 */
export function isWithinSlips(left: string, right: string, slips: number, leftStart = 0, rightStart = 0): boolean {
  if (Math.abs(left.length - leftStart - (right.length - rightStart)) > slips) return false;
  let i = leftStart;
  let j = rightStart;
  while (i < left.length && j < right.length && left.charCodeAt(i) === right.charCodeAt(j)) {
    i++;
    j++;
  }
  if (i === left.length || j === right.length) return true;
  if (slips === 0) return false;
  const isSwap = left.charCodeAt(i) === right.charCodeAt(j + 1) && left.charCodeAt(i + 1) === right.charCodeAt(j);
  return (
    isWithinSlips(left, right, slips - 1, i + 1, j + 1) ||
    isWithinSlips(left, right, slips - 1, i + 1, j) ||
    isWithinSlips(left, right, slips - 1, i, j + 1) ||
    (isSwap && isWithinSlips(left, right, slips - 1, i + 2, j + 2))
  );
}

const BIGRAM_SLOTS = 4096;
/** For each hashed pair of letters, the last call whose longer text had it. That saves clearing the table. */
const lastSeenIn = new Float64Array(BIGRAM_SLOTS);
let call = 0;

/** The share of the shorter text's pairs of letters that the longer has too. The order of words hardly counts. */
export function bigramOverlap(left: string, right: string): number {
  const shorter = left.length < right.length ? left : right;
  const longer = shorter === left ? right : left;
  call++;
  for (let at = 1; at < longer.length; at++) lastSeenIn[slotOf(longer, at)] = call;
  let shared = 0;
  for (let at = 1; at < shorter.length; at++) if (lastSeenIn[slotOf(shorter, at)] === call) shared++;
  return shared / Math.max(1, shorter.length - 1);
}

function slotOf(text: string, at: number): number {
  return (text.charCodeAt(at - 1) * 61 + text.charCodeAt(at)) % BIGRAM_SLOTS;
}
