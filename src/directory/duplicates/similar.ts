import { type Item, type Key, textOf } from '../../model/item/item.js';
import { allOf, type Condition } from '../../model/query/condition.js';
import { everyWord, readSearch } from '../../model/query/search/parse.js';
import { email } from '../../model/roles/email.js';
import { location } from '../../model/roles/location.js';
import { fold, isFilled, truncate } from '../../model/text.js';
import type { Query, Reader, Selection } from '../../store/repository.js';
import { compare } from './compare/compare.js';
import { namesOfNickname } from './compare/nicknames.js';
import { SHORTEST_PHONE } from './compare/phones.js';
import { MAX_VALUES, namesOf, type Profile, profileOf, termsOf } from './compare/profile.js';
import { reasonsOf } from './compare/reasons.js';
import { type Term, Vocabulary } from './compare/terms.js';
import { exclusionsOf } from './exclusions.js';
import { LOWEST_SCORE } from './linkage/cluster.js';
import { Model, scoreOf } from './linkage/model.js';
import { ALL_USERS } from './search.js';

export interface SimilarUser {
  readonly user: Item;
  readonly score: number;
  readonly reasons: readonly string[];
}

/** From each index. A value with more holders says little alone, and is asked for together with others too. */
const CANDIDATES_PER_PROBE = 30;
/** So many of the oldest and of the newest users show which values are common. */
const SAMPLE_AT_EACH_END = 100;
/** A value that the sample has less often may be there by chance. */
const FEWEST_IN_SAMPLE = 3;

/** Finds the users who look like one person, with a few reads from indexes. It weighs by the priors alone. */
export class Lookalikes {
  readonly #vocabulary = new Vocabulary();
  readonly #model: Model;
  readonly #sample: Map<Item, Profile>;
  readonly #inSample: Map<Term, number>;

  private constructor(
    private readonly reader: Reader,
    private readonly bounds: Pick<Query, 'before'>,
    size: number,
    sample: readonly Item[],
  ) {
    this.#model = new Model(size + 1);
    this.#sample = this.#profilesOf(sample);
    this.#inSample = tally(this.#sample.values());
  }

  /** Among all users, or those whose keys are below `before`. */
  static async among(reader: Reader, before?: Key): Promise<Lookalikes> {
    const bounds = { before: before === undefined ? undefined : { text: '', number: before } };
    const query = { ...ALL_USERS, ...bounds, order: 'ADDED', limit: SAMPLE_AT_EACH_END } as const;
    const ends = [await reader.list(query, [[]]), await reader.list({ ...query, backward: true }, [[]])];
    const [size = 0] = await reader.count(ALL_USERS, [[]]);
    return new Lookalikes(
      reader,
      bounds,
      size,
      ends.flat(2).map(({ item }) => item),
    );
  }

  /** The best first. */
  async of(person: Item): Promise<SimilarUser[]> {
    const profile = profileOf(person, this.#vocabulary, exclusionsOf(person));
    const isAllInSample = this.#sample.size < 2 * SAMPLE_AT_EACH_END;
    const candidates = isAllInSample ? this.#sample : this.#profilesOf(await this.#read(probesOf(person, profile)));
    const scale = isAllInSample ? 1 : this.#model.size / this.#sample.size;
    for (const [term, holders] of tally([profile, ...candidates.values()])) {
      const inSample = this.#inSample.get(term) ?? 0;
      term.holders = Math.max(holders, inSample >= FEWEST_IN_SAMPLE ? inSample * scale : 0);
    }
    return [...candidates]
      .map(([user, other]) => ({ user, other, odds: this.#model.oddsOfPair(profile, other) }))
      .filter(({ odds }) => scoreOf(odds) >= LOWEST_SCORE)
      .sort((left, right) => right.odds - left.odds || left.user.key - right.user.key)
      .map(({ user, other, odds }) => ({ user, score: scoreOf(odds), reasons: reasonsOf(compare(profile, other)) }));
  }

  async #read(probes: readonly Probe[]): Promise<Item[]> {
    const found: Item[] = [];
    for (const probe of probes) {
      const query = { ...ALL_USERS, ...probe, ...this.bounds, order: 'ADDED', limit: CANDIDATES_PER_PROBE } as const;
      found.push(...(await this.reader.list(query, [[]])).flat().map(({ item }) => item));
    }
    return found;
  }

  #profilesOf(users: readonly Item[]): Map<Item, Profile> {
    const distinct = new Map(users.map((user) => [user.key, user])).values();
    return new Map([...distinct].map((user) => [user, profileOf(user, this.#vocabulary, exclusionsOf(user))]));
  }
}

function tally(profiles: Iterable<Profile>): Map<Term, number> {
  const counts = new Map<Term, number>();
  for (const profile of profiles)
    for (const term of new Set(termsOf(profile))) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

type Probe = Pick<Selection, 'where' | 'search'>;

/** Each is one that an index serves. */
function probesOf(person: Item, { mailboxes, phones, firstNames }: Profile): Probe[] {
  const { firstName, surname } = namesOf(person);
  const fullForms = firstNames.flatMap(({ text }) => namesOfNickname(text));
  const held = ({ collection }: typeof email | typeof location, field: string): (string | undefined)[] =>
    (person.held?.[collection.name] ?? []).slice(0, MAX_VALUES).map((role) => textOf(role, field));
  const addresses = [...held(email, 'address'), ...mailboxes.map(({ address }) => address.text)];
  const conditions = [
    [holds(email, isOneOf('address', addresses))],
    [isOneOf('birth', [textOf(person, 'birth')])],
    [isOneOf('fullName', [textOf(person, 'fullName')])],
    [isOneOf('surname', [surname, firstName])],
    [isOneOf('surname', [surname]), begins('firstName', firstName, 1)],
    [begins('surname', surname, 2), isOneOf('firstName', [firstName, ...fullForms])],
    [isOneOf('firstName', [firstName, surname])],
    [holds(location, isOneOf('postalCode', held(location, 'postalCode')))],
  ];
  return [
    ...conditions.flatMap((parts) => (parts.every((part) => part !== undefined) ? { where: allOf(parts) } : [])),
    ...phones
      .flatMap(({ digits }) => readSearch(digits.text.slice(-SHORTEST_PHONE - 1)) ?? [])
      .map((typed) => ({ search: everyWord(typed, 'other') })),
  ];
}

function isOneOf(field: string, texts: readonly (string | undefined)[]): Condition | undefined {
  const operand = [...new Set(texts.filter(isFilled).map((text) => fold(text.trim())))];
  return operand.length > 0 ? { is: 'text', field, tests: [{ op: 'in', operand, folded: true }] } : undefined;
}

function begins(field: string, text: string | undefined, length: number): Condition | undefined {
  if (!isFilled(text)) return undefined;
  return {
    is: 'text',
    field,
    tests: [{ op: 'startsWith', operand: truncate(fold(text.trim()), length), folded: true }],
  };
}

function holds({ type, collection }: typeof email | typeof location, where?: Condition): Condition | undefined {
  return where && { is: 'holds', collection: collection.name, type, where };
}
