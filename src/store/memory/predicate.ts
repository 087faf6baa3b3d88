import { type Item, type Key, targetOf, textOf, textsOf } from '../../model/item/item.js';
import type { Condition, TextTest } from '../../model/query/condition.js';
import { compareText, fold } from '../../model/text.js';
import type { MemoryTables } from './tables.js';

type Predicate<Subject> = (subject: Subject) => boolean;

/** Compiles a condition into a function that tests an item. */
export function predicateOf(condition: Condition, tables: MemoryTables): Predicate<Item> {
  switch (condition.is) {
    case 'all':
    case 'any': {
      const parts = condition.of.map((part) => predicateOf(part, tables));
      return condition.is === 'all'
        ? (item) => parts.every((part) => part(item))
        : (item) => parts.some((part) => part(item));
    }
    case 'not': {
      const inner = predicateOf(condition.of, tables);
      return (item) => !inner(item);
    }
    case 'text': {
      const passes = passesAll(condition.tests);
      return (item) => {
        const value = textOf(item, condition.field);
        return value !== undefined && passes(value);
      };
    }
    case 'element': {
      const passes = passesAll(condition.tests);
      return (item) => textsOf(item, condition.field).some((value) => passes(value) === condition.passing);
    }
    case 'attribute': {
      const passes = passesAll(condition.tests);
      return (item) =>
        (tables.attributes.get([item.key]) ?? []).some(
          ({ key, values }) => key === condition.key && values.some(passes),
        );
    }
    case 'linked': {
      const collections = new Set(condition.collections);
      return (item) => tables.index.linkers.values([item.key]).some((linker) => collections.has(linker));
    }
    case 'typed': {
      const inner = predicateOf(condition.where, tables);
      return (item) => item.type === condition.type && inner(item);
    }
    case 'related': {
      const inner = memoized(predicateOf(condition.where, tables));
      return (item) => {
        const related = tables.item(condition.field === undefined ? item.user : targetOf(item, condition.field));
        return related !== undefined && inner(related);
      };
    }
    case 'holds': {
      const inner = predicateOf(condition.where, tables);
      return (item) => item.held?.[condition.collection]?.some(inner) ?? false;
    }
  }
}

/** Without this, a filter that goes back and forth between users and their roles would take exponential time. */
function memoized(predicate: Predicate<Item>): Predicate<Item> {
  const answers = new Map<Key, boolean>();
  return (item) => {
    const answer = answers.get(item.key) ?? predicate(item);
    answers.set(item.key, answer);
    return answer;
  };
}

function passesAll(tests: readonly TextTest[]): Predicate<string> {
  const parts = tests.map((test): Predicate<string> => {
    const passes = passesOne(test);
    return test.folded ? (value) => passes(fold(value)) : passes;
  });
  return (value) => parts.every((part) => part(value));
}

function passesOne(test: TextTest): Predicate<string> {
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
