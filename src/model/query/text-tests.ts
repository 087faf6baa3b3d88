import { compareText, fold } from '../text.js';
import type { TextTest } from './condition.js';

type TextPredicate = (value: string) => boolean;

export function passesAll(tests: readonly TextTest[]): TextPredicate {
  const parts = tests.map((test): TextPredicate => {
    const passes = passesOne(test);
    return test.folded ? (value) => passes(fold(value)) : passes;
  });
  return (value) => parts.every((part) => part(value));
}

function passesOne(test: TextTest): TextPredicate {
  switch (test.op) {
    case 'in': {
      const operands = new Set(test.operand);
      return (value) => operands.has(value);
    }
    case 'length':
      return (value) => [...value].length === test.operand;
    case 'eq':
      return (value) => value === test.operand;
    case 'startsWith':
      return (value) => value.startsWith(test.operand);
    case 'endsWith':
      return (value) => value.endsWith(test.operand);
    case 'contains':
      return (value) => value.includes(test.operand);
    case 'lt':
      return (value) => compareText(value, test.operand) < 0;
    case 'lte':
      return (value) => compareText(value, test.operand) <= 0;
    case 'gt':
      return (value) => compareText(value, test.operand) > 0;
    case 'gte':
      return (value) => compareText(value, test.operand) >= 0;
  }
}
