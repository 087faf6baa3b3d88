import { getOrAdd } from '../../../model/get-or-add.js';
import type { Key } from '../../../model/item/item.js';
import { compare } from '../compare/compare.js';
import { pool } from '../compare/pool.js';
import type { Profile } from '../compare/profile.js';
import { reasonsOf } from '../compare/reasons.js';
import { type Model, scoreOf } from './model.js';
import { forEachInSlices, type Sliced } from './sliced.js';

export interface Pair {
  readonly left: Profile;
  readonly right: Profile;
  /** Of being one person. */
  odds: number;
}

/** Two users whose sets became one. */
export interface Join {
  readonly keys: readonly [Key, Key];
  readonly score: number;
  readonly reasons: readonly string[];
}

interface Cluster {
  profile: Profile;
  readonly members: Profile[];
  /** The odds of its weakest join. */
  odds: number;
}

/** From here on, users are likelier to be one person than not. It is the default `minScore`. */
export const LIKELY_SCORE = 0.5;
/** No set with a lower score is reported. */
export const LOWEST_SCORE = 0.1;
/** Sure joins come first, so that a doubtful one is judged on all that is known of both people. */
const STAGES = [0.999, 0.95, 0.7, LIKELY_SCORE, LIKELY_SCORE, LOWEST_SCORE];
/** Bounds the work for a user who looks like very many others. */
const MAX_RIVALS = 6;

/**
 * Joins users into sets, likeliest pair first. A pair only proposes a join: the two whole sets are then weighed as two
 * people, so one weak pair cannot chain them. Returns the joins, and sets each joined profile's `person`.
 */
export function* cluster(pairs: readonly Pair[], model: Model, lowestScore = LOWEST_SCORE): Sliced<Join[]> {
  const clusters = new Clusters(model);
  let open = yield* likeliestFirst(pairs);
  yield* forEachInSlices(open, (pair) => clusters.note(pair));
  for (const stage of STAGES.filter((score) => score >= lowestScore)) {
    const left: Pair[] = [];
    yield* forEachInSlices(open, (pair) => clusters.tryJoin(pair, stage) || left.push(pair));
    open = left;
  }
  yield* forEachInSlices(clusters.ofUser, ([user, { profile }]) => {
    user.person = profile.key;
  });
  return clusters.joins;
}

/** A bucket sort on the logarithm of the odds, since one sort of all pairs could not pause. */
function* likeliestFirst(pairs: readonly Pair[]): Sliced<Pair[]> {
  const buckets = new Map<number, Pair[]>();
  yield* forEachInSlices(pairs, (pair) => getOrAdd(buckets, Math.round(8 * Math.log2(pair.odds)), () => []).push(pair));
  const sorted: Pair[] = [];
  for (const [, bucket] of [...buckets].sort(([left], [right]) => right - left))
    yield* forEachInSlices(bucket, (pair) => sorted.push(pair));
  return sorted;
}

class Clusters {
  readonly joins: Join[] = [];
  readonly ofUser = new Map<Profile, Cluster>();
  /** For each user, the others whom they look most like. */
  readonly #lookalikes = new Map<Profile, Profile[]>();
  /** Few texts recur in very many joins. */
  readonly #reasons = new Map<string, readonly string[]>();

  constructor(private readonly model: Model) {}

  note({ left, right, odds }: Pair): void {
    if (scoreOf(odds) < LOWEST_SCORE) return;
    const add = (user: Profile, other: Profile): void => {
      const others = getOrAdd(this.#lookalikes, user, () => []);
      if (others.length < MAX_RIVALS) others.push(other);
    };
    add(left, right);
    add(right, left);
  }

  /** Whether the two are in one set afterwards. */
  tryJoin(pair: Pair, lowestScore: number): boolean {
    const [leftSet, rightSet] = [this.ofUser.get(pair.left), this.ofUser.get(pair.right)];
    if (leftSet && leftSet === rightSet) return true;
    const [left, right] = [leftSet?.profile ?? pair.left, rightSet?.profile ?? pair.right];
    const alone = leftSet || rightSet ? this.model.oddsOfPair(left, right) : pair.odds;
    if (scoreOf(alone) < lowestScore) return false;
    const joined = pool(left, right);
    const rivals = this.#rivalOdds(pair.left, right, joined) + this.#rivalOdds(pair.right, left, joined);
    const odds = alone / (1 + rivals);
    if (scoreOf(odds) < lowestScore) return false;

    // What a set adds to the pair's own evidence is only as sure as that set.
    const weakest = Math.min(leftSet?.odds ?? Infinity, rightSet?.odds ?? Infinity);
    const score = scoreOf(Math.min(odds, Math.max(pair.odds, weakest)));
    const reasons = reasonsOf(compare(left, right));
    this.joins.push({
      keys: [pair.left.key, pair.right.key],
      score,
      reasons: getOrAdd(this.#reasons, reasons.join(), () => reasons),
    });
    this.#unite(this.#clusterOf(pair.left), this.#clusterOf(pair.right), joined, Math.min(odds, weakest));
    return true;
  }

  /** The odds that the user is someone else instead: "J. Smith" may be John or Jane, but not both. */
  #rivalOdds(user: Profile, partner: Profile, joined: Profile): number {
    const own = this.#profileOf(user);
    let odds = 0;
    for (const rival of new Set(this.#lookalikes.get(user)?.map((other) => this.#profileOf(other)))) {
      if (rival === own || rival === partner) continue;
      odds += this.model.oddsOfPair(own, rival) / (1 + this.model.oddsOfPair(joined, rival));
    }
    return odds;
  }

  #profileOf(user: Profile): Profile {
    return this.ofUser.get(user)?.profile ?? user;
  }

  #clusterOf(user: Profile): Cluster {
    return getOrAdd(this.ofUser, user, () => ({ profile: user, members: [user], odds: Infinity }));
  }

  #unite(left: Cluster, right: Cluster, profile: Profile, odds: number): void {
    const [larger, smaller] = left.members.length >= right.members.length ? [left, right] : [right, left];
    for (const member of smaller.members) {
      larger.members.push(member);
      this.ofUser.set(member, larger);
    }
    Object.assign(larger, { profile, odds });
  }
}
