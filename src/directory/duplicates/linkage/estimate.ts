// Expectation maximisation: weigh the pairs, count what the likely ones show, and weigh them again by those counts.
import { getOrAdd } from '../../../model/get-or-add.js';
import type { Field, Level } from '../compare/findings.js';
import { causedRatio, type Distribution, forEachRelation, Model, PRIORS, type RelationModel } from './model.js';
import { FIELD_PRIORS, RELATIONS, type Relation } from './priors.js';
import type { Evidence } from './rarity.js';
import { forEachInSlices, type Sliced } from './sliced.js';

const ROUNDS = 12;
/** The priors count as this many observed pairs, and this many users. So they decide in a small directory. */
const PRIOR_PAIRS = 30;
const PRIOR_USERS = 100;
/** Namesakes never count as rarer than this, beside duplicates. So a name alone never scores 0.95. */
const FEWEST_NAMESAKES = 0.07;

interface Tally {
  pairs: number;
  readonly levels: Map<Field, Partial<Record<Level, number>>>;
}

/** The model that best explains a sample of the candidate pairs, each of which stands for `weight` pairs. */
export function* estimate(size: number, sample: readonly (readonly Evidence[])[], weight: number): Sliced<Model> {
  let model = new Model(size);
  for (let round = 0; round < ROUNDS; round++) {
    const tallies = forEachRelation((): Tally => ({ pairs: 0, levels: new Map() }));
    yield* forEachInSlices(sample, (evidence) => {
      const odds = RELATIONS.map((relation) => model.oddsOf(relation, evidence));
      const total = odds.reduce((sum, each) => sum + each, 1);
      for (const [index, relation] of RELATIONS.entries())
        count(tallies[relation], model.parameters[relation], evidence, (weight * (odds[index] ?? 0)) / total);
    });
    tallies.namesakes.pairs = Math.max(tallies.namesakes.pairs, FEWEST_NAMESAKES * tallies.samePerson.pairs);
    const samePerson = fitted('samePerson', tallies.samePerson, size);
    const household = fitted('household', tallies.household, size);
    const colleagues = fitted('colleagues', tallies.colleagues, size);
    const namesakes = withNamesOf(samePerson, fitted('namesakes', tallies.namesakes, size));
    const namesakeColleagues = {
      ...fitted('namesakeColleagues', tallies.namesakeColleagues, size),
      fields: new Map([...colleagues.fields, ...namesakes.fields]),
    };
    model = new Model(size, { samePerson, household, colleagues, namesakes, namesakeColleagues });
  }
  return model;
}

function count(tally: Tally, { fields }: RelationModel, evidence: readonly Evidence[], pairs: number): void {
  tally.pairs += pairs;
  for (const each of pairs > 1e-4 ? evidence : []) {
    const { field, level } = each.finding;
    const distribution = fields.get(field);
    // These two are found only when they differ, so there is nothing to count them against.
    if (!distribution || field === 'nameOrder' || field === 'petName') continue;
    // An agreement on a common value may be chance, even between these two.
    const caused = causedRatio(distribution, each);
    const share = caused && caused / (caused + (distribution.different ?? 0));
    const levels = getOrAdd(tally.levels, field, () => ({}));
    levels[level] = (levels[level] ?? 0) + pairs * share;
    levels.different = (levels.different ?? 0) + pairs * (1 - share);
  }
}

function fitted(relation: Relation, { pairs, levels }: Tally, size: number): RelationModel {
  const prior = PRIORS[relation];
  const fields = new Map(prior.fields);
  for (const [field, distribution] of prior.fields) {
    const { isShared, mostUnrelated } = FIELD_PRIORS[field];
    // Names and birthdays are what tells the relations apart. If all could learn those, they would trade places.
    if (relation === 'samePerson') fields.set(field, blend(distribution, levels.get(field), mostUnrelated));
    else if (isShared) fields.set(field, blend(distribution, levels.get(field), 1));
  }
  return { pairsPerUser: (pairs + prior.pairsPerUser * PRIOR_USERS) / (size + PRIOR_USERS), fields };
}

function blend(prior: Distribution, counts: Distribution = {}, mostUnrelated: number): Distribution {
  // One pair is taken off each count, or a doubtful pair would be its own evidence.
  const sums = Object.entries(prior).map(
    ([level, chance]) => [level, chance * PRIOR_PAIRS + Math.max(0, (counts[level as Level] ?? 0) - 1)] as const,
  );
  const total = sums.reduce((sum, [, each]) => sum + each, 0);
  const unrelated = sums.find(([level]) => level === 'different')?.[1] ?? 0;
  return withUnrelated(
    Object.fromEntries(sums.map(([level, sum]) => [level, sum / total])),
    Math.min(mostUnrelated, unrelated / total),
  );
}

/** Namesakes' names are shortened and mistyped as everyone's are, but never unrelated. */
function withNamesOf(samePerson: RelationModel, namesakes: RelationModel): RelationModel {
  const fields = new Map(namesakes.fields);
  for (const field of ['firstName', 'surname'] as const)
    fields.set(field, withUnrelated(samePerson.fields.get(field) ?? {}, 0));
  return { ...namesakes, fields };
}

/** Sets the chance of `different`, and scales the other levels to fill the rest. */
function withUnrelated({ different: before = 0, ...agreeing }: Distribution, different: number): Distribution {
  const scaled = Object.entries(agreeing).map(([level, chance]) => [level, (chance * (1 - different)) / (1 - before)]);
  return { ...Object.fromEntries(scaled), different };
}
