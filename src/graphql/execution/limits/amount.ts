import type { CoercedVariables } from '../variables.js';

/** A number that may depend on a request's variables. All that does not is worked out once. */
export type Amount = number | ((inputs: CoercedVariables) => number);

export function evaluate(amount: Amount, inputs: CoercedVariables): number {
  return typeof amount === 'number' ? amount : amount(inputs);
}

export function sum(amounts: readonly Amount[]): Amount {
  const fixed = amounts.filter((amount) => typeof amount === 'number').reduce((left, right) => left + right, 0);
  const varying = amounts.filter((amount) => typeof amount !== 'number');
  return varying.length === 0 ? fixed : (inputs) => varying.reduce((total, amount) => total + amount(inputs), fixed);
}

export function product(left: Amount, right: Amount): Amount {
  if (right === 0) return 0;
  if (typeof left === 'number' && typeof right === 'number') return left * right;
  return (inputs) => evaluate(left, inputs) * evaluate(right, inputs);
}

/** Worked out once for each request, however often it is used. */
export function shared(amount: Amount): Amount {
  if (typeof amount === 'number') return amount;
  const known = new WeakMap<CoercedVariables, number>();
  return (inputs) => {
    const value = known.get(inputs) ?? amount(inputs);
    known.set(inputs, value);
    return value;
  };
}
