import { memoize1 } from '@graphql-tools/utils';
import type { CoercedVariables } from '../variables.js';

/** A number, or a function of a request's variables. Sums and products fold their constant parts in advance. */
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

/** Evaluates the formula once for each request, however often the document uses it. */
export function memoized(amount: Amount): Amount {
  return typeof amount === 'number' ? amount : memoize1(amount);
}
