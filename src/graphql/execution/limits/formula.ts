import { memoize1 } from '@graphql-tools/utils';
import type { CoercedVariables } from '../variables.js';

/** A number, or a function of a request's variables. Sums and products fold their constant parts in advance. */
export type Formula = number | ((inputs: CoercedVariables) => number);

export function evaluate(formula: Formula, inputs: CoercedVariables): number {
  return typeof formula === 'number' ? formula : formula(inputs);
}

export function sum(formulas: readonly Formula[]): Formula {
  const fixed = formulas.filter((formula) => typeof formula === 'number').reduce((left, right) => left + right, 0);
  const varying = formulas.filter((formula) => typeof formula !== 'number');
  return varying.length === 0 ? fixed : (inputs) => varying.reduce((total, formula) => total + formula(inputs), fixed);
}

export function product(left: Formula, right: Formula): Formula {
  if (right === 0) return 0;
  if (typeof left === 'number' && typeof right === 'number') return left * right;
  return (inputs) => evaluate(left, inputs) * evaluate(right, inputs);
}

/** Evaluates the formula once for each request, however often the document uses it. */
export function memoized(formula: Formula): Formula {
  return typeof formula === 'number' ? formula : memoize1(formula);
}
