import { compare, excludeEachOther } from '../compare/compare.js';
import type { Field, Level } from '../compare/findings.js';
import type { Profile } from '../compare/profile.js';
import { FIELD_PRIORS, PAIRS_PER_USER, RELATIONS, type Relation } from './priors.js';
import { type Evidence, evidenceOf } from './rarity.js';

/** The chance of each level, with `different` for the rest. They add up to 1. */
export type Distribution = Readonly<Partial<Record<Level, number>>>;

export interface RelationModel {
  readonly pairsPerUser: number;
  /** On a field that is missing here, such a pair is like strangers. */
  readonly fields: ReadonlyMap<Field, Distribution>;
}

export type Parameters = Readonly<Record<Relation, RelationModel>>;

export function forEachRelation<T>(make: (relation: Relation) => T): Record<Relation, T> {
  return Object.fromEntries(RELATIONS.map((relation) => [relation, make(relation)])) as Record<Relation, T>;
}

export const PRIORS: Parameters = forEachRelation((relation) => {
  const fields = new Map<Field, Distribution>();
  for (const [field, prior] of Object.entries(FIELD_PRIORS)) {
    const chances = relation === 'namesakeColleagues' ? (prior.namesakes ?? prior.colleagues) : prior[relation];
    const different = Object.values(chances ?? {}).reduce((rest, chance) => rest - chance, 1);
    // Rounding must not take it below zero.
    if (chances) fields.set(field as Field, { ...chances, different: Math.max(0, different) });
  }
  return { pairsPerUser: PAIRS_PER_USER[relation], fields };
});

/** In a handful of people, any two would otherwise start as likely duplicates. */
const SMALLEST_SIZE = 100;

/** Weighs pairs in a directory of `size` users. */
export class Model {
  constructor(
    readonly size: number,
    readonly parameters: Parameters = PRIORS,
  ) {}

  evidenceOf(left: Profile, right: Profile): Evidence[] {
    return evidenceOf(compare(left, right), left.person === right.person, this.size);
  }

  /** The odds of a relation against being strangers. */
  oddsOf(relation: Relation, evidence: readonly Evidence[]): number {
    const { pairsPerUser, fields } = this.parameters[relation];
    let odds = (2 * pairsPerUser) / Math.max(this.size, SMALLEST_SIZE);
    for (const each of evidence) {
      const distribution = fields.get(each.finding.field);
      if (distribution) odds *= causedRatio(distribution, each) + (distribution.different ?? 0);
    }
    return odds;
  }

  /** The odds of being one person, against every other explanation. */
  weigh(evidence: readonly Evidence[]): number {
    let others = 1;
    for (const relation of RELATIONS) if (relation !== 'samePerson') others += this.oddsOf(relation, evidence);
    return this.oddsOf('samePerson', evidence) / others;
  }

  oddsOfPair(left: Profile, right: Profile): number {
    return excludeEachOther(left, right) ? 0 : this.weigh(this.evidenceOf(left, right));
  }
}

/** How much likelier the relation is to cause this agreement than chance is: m ÷ u. */
export function causedRatio(distribution: Distribution, { finding: { level }, byChance }: Evidence): number {
  return level === 'different' ? 0 : (distribution[level] ?? 0) / byChance;
}

/** From 0 to 1, in thousandths. */
export function scoreOf(odds: number): number {
  return Math.round((1000 * odds) / (1 + odds)) / 1000;
}
