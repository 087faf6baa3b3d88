import { RolebookError } from '../errors.js';
import { FULL_DATE_LENGTH, yearsBefore } from '../person/birth.js';
import { fold, isStorable } from '../text.js';
import { allOf, type Comparison, type Condition, NEVER, not, type TextTest } from './condition.js';

// Turns the operators of string and integer filters into conditions.

type Operators<Operand, Names extends string> = { readonly [Name in Names]?: Operand | null } & {
  readonly in?: readonly Operand[] | null;
  readonly isNull?: boolean | null;
};

export type StringFilter = Operators<string, Comparison> & { readonly insensitive?: boolean | null };
export type IntFilter = Operators<number, 'eq' | 'lt' | 'lte' | 'gt' | 'gte'>;

/** The parts of a filter that were given. A null among them is refused, so that it cannot match everyone. */
export function givenPartsOf(filter: object, at: string): [name: string, operand: unknown][] {
  const parts = Object.entries(filter).filter(([, operand]) => operand !== undefined);
  const empty = parts.find(([, operand]) => operand === null);
  if (empty) throw badFilter(`${at}.${empty[0]}`, 'it is null. Leave it out, or use isNull to find missing values');
  return parts;
}

export function badFilter(at: string, cause: string): RolebookError {
  return new RolebookError('BAD_USER_INPUT', `Cannot filter by ${at}: ${cause}.`);
}

function operatorsOf(filter: object, at: string): [name: string, operand: unknown][] {
  const parts = givenPartsOf(filter, at);
  if (parts.length === 0) throw badFilter(at, 'it has no operator. Give one, such as eq, and set any variable it uses');
  return parts.filter(([name]) => name !== 'isNull');
}

export function checkOperand(operand: string, at: string): string {
  if (!isStorable(operand)) throw badFilter(at, 'text cannot hold a NUL character or broken Unicode');
  return operand;
}

/** The tests that a value must pass. They leave out `isNull`. */
export function textTests({ insensitive, ...filter }: StringFilter, at: string): TextTest[] {
  const folded = insensitive === true;
  const prepare = (operand: string): string => (folded ? fold(checkOperand(operand, at)) : checkOperand(operand, at));
  return operatorsOf(filter, at).map(([op, operand]) =>
    op === 'in'
      ? { op, operand: (operand as string[]).map(prepare), folded }
      : { op: op as Comparison, operand: prepare(operand as string), folded },
  );
}

/** Adds the meaning of `isNull` to the other operators. `passes([])` holds when there is a value. */
export function withNull<Test>(
  isNull: boolean | null | undefined,
  tests: readonly Test[],
  passes: (tests: readonly Test[]) => Condition,
): Condition {
  if (!isNull) return passes(tests);
  return tests.length === 0 ? not(passes([])) : NEVER;
}

/** A filter on whole years since a date, as ranges of that date. */
export function yearsCondition(filter: IntFilter, dateField: string, today: string, at: string): Condition {
  // A date is its own fold, and the indexes hold folded values.
  const atLeast = (years: number): TextTest => ({ op: 'lte', operand: yearsBefore(today, years), folded: true });
  const under = (years: number): TextTest => ({ op: 'gt', operand: yearsBefore(today, years), folded: true });
  const dated = (...tests: TextTest[]): Condition => ({ is: 'text', field: dateField, tests });
  const bounds = (op: string, years: number): TextTest[] => [
    ...(op === 'lt' || op === 'lte' ? [] : [atLeast(op === 'gt' ? years + 1 : years)]),
    ...(op === 'gt' || op === 'gte' ? [] : [under(op === 'lt' ? years : years + 1)]),
  ];
  return withNull(filter.isNull, operatorsOf(filter, at), (operators) => {
    const tests = operators.flatMap(([op, years]) => (op === 'in' ? [] : bounds(op, years as number)));
    const known = dated({ op: 'length', operand: FULL_DATE_LENGTH, folded: false }, atLeast(0), ...tests);
    const choices = filter.in?.map((years) => dated(...bounds('eq', years)));
    return choices ? allOf([{ is: 'any', of: choices }, known]) : known;
  });
}
