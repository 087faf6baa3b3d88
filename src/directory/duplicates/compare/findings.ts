import type { Term } from './terms.js';

/** For each field, how two people can compare on it. `different` is a level of every field. */
export interface Levels {
  firstName: 'same' | 'short' | 'slip' | 'initial' | 'similar' | 'feminine' | 'inEmail';
  /** The one word under which a phone lists someone. */
  petName: 'same';
  surname: 'same' | 'slip' | 'part' | 'initial' | 'similar' | 'inEmail';
  nameOrder: 'same';
  sex: 'same';
  birth: 'same' | 'slip' | 'near';
  email: 'same' | 'slip' | 'username' | 'numbered' | 'domain';
  mobile: 'same';
  phone: 'same';
  street: 'same' | 'otherNumber';
  postalCode: 'same' | 'slip';
  city: 'same' | 'slip';
  organization: 'same';
  jobTitle: 'same';
}

export type Field = keyof Levels;
export type Level<F extends Field = Field> = Levels[F] | 'different';

/** How two people compare on one field that both have. It says nothing of what that is worth. */
export interface Finding<F extends Field = Field> {
  readonly field: F;
  readonly level: Level<F>;
  /** The values that were compared. Where one is a short form of the other, it is the left. */
  readonly left: Term | undefined;
  readonly right: Term | undefined;
  /** How many times likelier strangers are to agree this loosely than to agree on the value itself. */
  readonly looseness: number;
}

export function finding<F extends Field>(
  field: F,
  level: Level<F>,
  left?: Term,
  right = left,
  looseness = 1,
): Finding<F> {
  return { field, level, left, right, looseness };
}

export function agrees(found: Finding | undefined): boolean {
  return found !== undefined && found.level !== 'different';
}

/** The closest finding among all pairs of values. `order` lists the levels, closest first. */
export function closest<Value, F extends Field>(
  lefts: readonly Value[],
  rights: readonly Value[],
  order: readonly Level<F>[],
  compare: (left: Value, right: Value) => Finding<F> | undefined,
): Finding<F> | undefined {
  let best: Finding<F> | undefined;
  for (const left of lefts) {
    for (const right of rights) {
      const found = compare(left, right);
      if (found && (!best || isCloser(found, best, order))) best = found;
    }
  }
  return best;
}

function isCloser<F extends Field>(found: Finding<F>, best: Finding<F>, order: readonly Level<F>[]): boolean {
  if (found.level !== best.level) return order.indexOf(found.level) < order.indexOf(best.level);
  // A couple may share one mailbox, and each have another. The rarest agreement says most.
  return found.looseness * (found.left?.holders ?? 0) < best.looseness * (best.left?.holders ?? 0);
}
