import { excludeEachOther } from '../compare/compare.js';
import type { Profile } from '../compare/profile.js';
import { candidatesOf } from './blocking.js';
import { cluster, type Join, LIKELY_SCORE, type Pair } from './cluster.js';
import { estimate } from './estimate.js';
import { Model } from './model.js';
import { RELATIONS } from './priors.js';
import { countHolders, type Evidence } from './rarity.js';
import { forEachInSlices, type Sliced } from './sliced.js';

/** A pair below these odds of any relation is dropped. What is learnt later does not make up so much. */
const NEGLIGIBLE_ODDS = 1e-4;
/** More pairs than this would hardly change the estimates. */
const SAMPLE_SIZE = 10_000;
/** A pair with lower odds proposes no join. */
const LOWEST_PROPOSING_ODDS = 1e-3;

/** Finds the users who are one person. `onProgress` gets the share of the work that is done. */
export function* link(profiles: readonly Profile[], onProgress: (done: number) => void): Sliced<Join[]> {
  yield* countHolders(profiles);
  const candidates = yield* candidatesOf(profiles, (done) => onProgress(0.2 * done));
  const pairs = yield* plausiblePairs(profiles, candidates, (done) => onProgress(0.2 + 0.5 * done));
  yield* weighAndCluster(pairs, profiles.length, LIKELY_SCORE);
  onProgress(0.85);
  // A person who is there five times made their own values look common. Now they count once.
  yield* countHolders(profiles);
  return yield* weighAndCluster(pairs, profiles.length);
}

function* plausiblePairs(
  profiles: readonly Profile[],
  candidates: number[][],
  onProgress: (done: number) => void,
): Sliced<Pair[]> {
  const model = new Model(profiles.length);
  const pairs: Pair[] = [];
  for (const [index, left] of profiles.entries()) {
    for (const partner of candidates[index]?.splice(0) ?? []) {
      const right = profiles[partner] as Profile;
      if (excludeEachOther(left, right)) continue;
      const evidence = model.evidenceOf(left, right);
      if (RELATIONS.some((relation) => model.oddsOf(relation, evidence) > NEGLIGIBLE_ODDS))
        pairs.push({ left, right, odds: 0 });
    }
    onProgress(index / profiles.length);
    yield;
  }
  return pairs;
}

function* weighAndCluster(pairs: readonly Pair[], size: number, lowestScore?: number): Sliced<Join[]> {
  const stride = Math.ceil(pairs.length / SAMPLE_SIZE);
  const sample: Evidence[][] = [];
  const unfitted = new Model(size);
  yield* forEachInSlices(pairs, ({ left, right }, index) => {
    if (index % stride === 0) sample.push(unfitted.evidenceOf(left, right));
  });
  const model = yield* estimate(size, sample, stride);
  const proposing: Pair[] = [];
  yield* forEachInSlices(pairs, (pair) => {
    pair.odds = model.oddsOfPair(pair.left, pair.right);
    if (pair.odds >= LOWEST_PROPOSING_ODDS) proposing.push(pair);
  });
  return yield* cluster(proposing, model, lowestScore);
}
