// What is assumed before a directory is seen. These are judgements about how people keep address books, in round
// numbers. `estimate.ts` then moves them towards what the directory shows.
import type { Field, Levels } from '../compare/findings.js';

/**
 * Why two users may look alike, other than by chance. Fellegi and Sunter's model has only the first. The others explain
 * away the agreements of people who merely live or work together, or have one name.
 */
export const RELATIONS = ['samePerson', 'household', 'colleagues', 'namesakes', 'namesakeColleagues'] as const;
export type Relation = (typeof RELATIONS)[number];

/** How many such pairs a directory has for each user. */
export const PAIRS_PER_USER: Readonly<Record<Relation, number>> = {
  // One entry in ten is there twice.
  samePerson: 0.1,
  // Address books hold couples and families, and an office of five makes ten pairs.
  household: 0.2,
  colleagues: 0.5,
  // Beyond what the frequency of each name predicts, since first names and surnames go together by origin and age.
  namesakes: 0.02,
  // One pair of namesakes in ten works in one place. They compare as namesakes and as colleagues do.
  namesakeColleagues: 0.002,
};

/** The chance that a relation brings about each level (Fellegi and Sunter's m). In the rest, the pair is like strangers. */
export type Chances<F extends Field = Field> = Readonly<Partial<Record<Levels[F], number>>>;

export interface FieldPrior<F extends Field = Field> extends Partial<Record<Relation, Chances<F>>> {
  /** One stranger in this many has a value that nobody else in the directory has. */
  readonly variety: number;
  /** People who live or work together share it, so it goes together with the other fields of this kind. */
  readonly isShared?: true;
  /** However the directory looks, one person's two values are unrelated at most this often. */
  readonly mostUnrelated: number;
  readonly samePerson: Chances<F>;
}

const FIRST_NAMES = {
  same: 0.75,
  short: 0.1,
  slip: 0.05,
  initial: 0.04,
  similar: 0.01,
  feminine: 0.002,
  inEmail: 0.03,
};
const SURNAMES = { same: 0.85, slip: 0.05, part: 0.02, initial: 0.02, similar: 0.01, inEmail: 0.03 };

export const FIELD_PRIORS: { readonly [F in Field]: FieldPrior<F> } = {
  firstName: {
    variety: 1000,
    mostUnrelated: 0.2,
    // Two in a hundred go by a middle name, or by a nickname that no table has.
    samePerson: FIRST_NAMES,
    // A son is named after his father, and Paul marries Paula.
    household: { same: 0.012, slip: 0.002, similar: 0.002, feminine: 0.01 },
    namesakes: { ...FIRST_NAMES, same: 0.768 },
  },
  // One card in five that has a single word has one that is not the person's name.
  petName: { variety: 1, mostUnrelated: 1, samePerson: { same: 0.8 }, namesakes: { same: 1 } },
  surname: {
    variety: 5000,
    mostUnrelated: 0.2,
    // Two in a hundred have changed their surname.
    samePerson: SURNAMES,
    // Most of a household has one surname.
    household: { same: 0.7, slip: 0.04, part: 0.03, initial: 0.02, similar: 0.01, inEmail: 0.03 },
    namesakes: { ...SURNAMES, same: 0.87 },
  },
  // A form is filled in the wrong way round now and then, whoever it is about.
  nameOrder: {
    variety: 1,
    mostUnrelated: 1,
    samePerson: { same: 0.95 },
    household: { same: 0.95 },
    namesakes: { same: 0.95 },
  },
  // It differs only by mistake. A name mostly implies it.
  sex: { variety: 2, mostUnrelated: 0.1, samePerson: { same: 0.98 }, namesakes: { same: 0.98 } },
  birth: {
    // The days of 60 years.
    variety: 20_000,
    mostUnrelated: 0.2,
    // It never changes, so it differs only by a slip or a guess.
    samePerson: { same: 0.93, slip: 0.04, near: 0.02 },
    // Twins, and partners of about one age.
    household: { same: 0.02, slip: 0.002, near: 0.08 },
  },
  email: {
    variety: 1_000_000,
    isShared: true,
    mostUnrelated: 0.6,
    // Many have one address at work and another at home, but few have two at one domain.
    samePerson: { same: 0.6, slip: 0.02, username: 0.02, numbered: 0.001, domain: 0.02 },
    // A family mailbox, or one provider.
    household: { same: 0.2, slip: 0.005, domain: 0.2 },
    // A few are listed with the mailbox of their office, and the second of one name gets a number.
    colleagues: { same: 0.03, slip: 0.005, numbered: 0.1, domain: 0.7 },
  },
  mobile: {
    variety: 1_000_000,
    isShared: true,
    mostUnrelated: 0.4,
    // People keep their number for years. A child may be listed with a parent's, and a shift with one phone.
    samePerson: { same: 0.85 },
    household: { same: 0.03 },
    colleagues: { same: 0.005 },
  },
  phone: {
    variety: 1_000_000,
    isShared: true,
    mostUnrelated: 0.7,
    // One source has the line at home, and the other the desk. A household has one line, and an office a switchboard.
    samePerson: { same: 0.55 },
    household: { same: 0.6 },
    colleagues: { same: 0.4 },
  },
  // One entry in five is from before a move. Colleagues share an address only where their office is given.
  street: {
    variety: 20_000,
    isShared: true,
    mostUnrelated: 0.5,
    samePerson: { same: 0.8, otherNumber: 0.03 },
    household: { same: 0.9, otherNumber: 0.02 },
    colleagues: { same: 0.6, otherNumber: 0.02 },
  },
  postalCode: {
    variety: 2000,
    isShared: true,
    mostUnrelated: 0.5,
    samePerson: { same: 0.8, slip: 0.03 },
    household: { same: 0.9, slip: 0.02 },
    colleagues: { same: 0.6, slip: 0.02 },
  },
  // Most moves are within a city.
  city: {
    variety: 300,
    isShared: true,
    mostUnrelated: 0.5,
    samePerson: { same: 0.85, slip: 0.03 },
    household: { same: 0.9, slip: 0.03 },
    colleagues: { same: 0.7, slip: 0.02 },
  },
  // People change jobs, and sources word them differently.
  organization: {
    variety: 1000,
    isShared: true,
    mostUnrelated: 0.5,
    samePerson: { same: 0.8 },
    household: { same: 0.1 },
    colleagues: { same: 0.95 },
  },
  jobTitle: { variety: 100, isShared: true, mostUnrelated: 0.6, samePerson: { same: 0.6 }, colleagues: { same: 0.1 } },
};
