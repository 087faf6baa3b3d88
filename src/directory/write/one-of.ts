import { RolebookError } from '../../model/errors.js';

/** The one field of a `@oneOf` input. A subgraph's schema and a library's caller do not enforce that. */
export function onlyField<Value>(
  input: Readonly<Record<string, Value | null | undefined>>,
  what: string,
): [string, Value] {
  const [first, second] = Object.entries(input).filter(([, value]) => value !== undefined);
  if (first && !second && first[1] !== null) return first as [string, Value];
  throw new RolebookError('BAD_USER_INPUT', `Give exactly one field, which is not null, in ${what}.`);
}
