import { RolebookError } from '../../model/errors.js';

/** Returns the one field of a `@oneOf` input. Neither a subgraph's schema nor the library enforces that rule. */
export function onlyField<Value>(
  input: Readonly<Record<string, Value | null | undefined>>,
  what: string,
): [string, Value] {
  const [first, second] = Object.entries(input).filter(([, value]) => value !== undefined);
  if (first && !second && first[1] !== null) return first as [string, Value];
  throw new RolebookError('BAD_USER_INPUT', `Give exactly one field, which is not null, in ${what}.`);
}
