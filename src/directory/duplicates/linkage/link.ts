import { excludeEachOther } from '../compare/compare.js';
import type { Profile } from '../compare/profile.js';
import { candidatesOf } from './blocking.js';
import { cluster, type Join, LIKELY_SCORE, type Pair } from './cluster.js';
import { estimate } from './estimate.js';
import { Model } from './model.js';
import { RELATIONS } from './priors.js';
import { countHolders, type Evidence } from './rarity.js';
import { forEachInSlices, type Sliced } from './sliced.js';

/** A pair below these odds by the priors is dropped. What is learnt later does not make up so much. */
const NEGLIGIBLE_ODDS = 1e-4;
/** More pairs than this would hardly change the estimates. */
const LARGEST_SAMPLE = 12_000;
/** A pair with lower odds proposes no join. */
const LOWEST_PROPOSING_ODDS = 1e-3;

interface Candidates {
  /** Those that may be one person. */
  readonly pairs: Pair[];
  /** Every `stride`th of those that may be related in any way. */
  sample: Pair[];
  stride: number;
}

/** Finds the users who are one person. `onProgress` gets the share of the work that is done. */
export function* link(profiles: readonly Profile[], onProgress: (done: number) => void): Sliced<Join[]> {
  yield* countHolders(profiles);
  const candidates = yield* plausiblePairs(profiles, onProgress);
  yield* weighAndCluster(candidates, profiles.length, LIKELY_SCORE);
  onProgress(0.85);
  // A person who is there five times made their own values look common. Now they count once.
  yield* countHolders(profiles);
  return yield* weighAndCluster(candidates, profiles.length);
}

function* plausiblePairs(profiles: readonly Profile[], onProgress: (done: number) => void): Sliced<Candidates> {
  const partners = yield* candidatesOf(profiles, (done) => onProgress(0.2 * done));
  const model = new Model(profiles.length);
  const found: Candidates = { pairs: [], sample: [], stride: 1 };
  let related = 0;
  for (const [index, left] of profiles.entries()) {
    for (const partner of new Set(partners.valuesOf(index))) {
      const right = profiles[partner] as Profile;
      if (excludeEachOther(left, right)) continue;
      const evidence = model.evidenceOf(left, right);
      if (!RELATIONS.some((relation) => model.oddsOf(relation, evidence) > NEGLIGIBLE_ODDS)) continue;
      if (model.weigh(evidence) > NEGLIGIBLE_ODDS) found.pairs.push({ left, right, odds: 0 });
      if (related++ % found.stride > 0 || found.sample.push({ left, right, odds: 0 }) < LARGEST_SAMPLE) continue;
      found.sample = found.sample.filter((_, at) => at % 2 === 0);
      found.stride *= 2;
    }
    onProgress(0.2 + (0.5 * index) / profiles.length);
    yield;
  }
  return found;
}

function* weighAndCluster({ pairs, sample, stride }: Candidates, size: number, lowestScore?: number): Sliced<Join[]> {
  const evidence: Evidence[][] = [];
  const unfitted = new Model(size);
  yield* forEachInSlices(sample, ({ left, right }) => evidence.push(unfitted.evidenceOf(left, right).map(lastingCopy)));
  const model = yield* estimate(size, evidence, stride);
  const proposing: Pair[] = [];
  yield* forEachInSlices(pairs, (pair) => {
    pair.odds = model.oddsOfPair(pair.left, pair.right);
    if (pair.odds >= LOWEST_PROPOSING_ODDS) proposing.push(pair);
  });
  return yield* cluster(proposing, model, lowestScore);
}

/** V8 allocates in its old space wherever it has seen objects last. Only this copy may, or every comparison would. */
function lastingCopy({ finding: { field, level, left, right, looseness }, byChance }: Evidence): Evidence {
  return { finding: { field, level, left, right, looseness }, byChance };
}
