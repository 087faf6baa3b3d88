import { compareText } from '../../model/text.js';
import type { Attribute } from '../schema/attribute.js';
import { showPath, valuesAt } from '../schema/paths.js';
import type { Comparison, Filter } from './parse.js';

/** Whether a resource, or an entry of one of its lists, passes. This alone defines what a filter means. */
export function passes(filter: Filter, subject: unknown): boolean {
  switch (filter.is) {
    case 'and':
      return filter.of.every((part) => passes(part, subject));
    case 'or':
      return filter.of.some((part) => passes(part, subject));
    case 'not':
      return !passes(filter.of, subject);
    case 'entry':
      return valuesAt(subject, filter.path).some((entry) => passes(filter.of, entry));
    case 'pr':
      return valuesAt(subject, filter.path).length > 0;
    default: {
      const values = valuesAt(subject, filter.path);
      return values.length === 0 ? filter.is === 'ne' : values.some((value) => compares(filter, value));
    }
  }
}

function compares({ is, path, value }: Comparison, found: unknown): boolean {
  const { type, caseExact } = path.at(-1) as Attribute;
  const prepare = (text: unknown): string => (caseExact ? String(text) : String(text).normalize().toLowerCase());
  const [own, operand] = [prepare(found), prepare(value)];
  if (is === 'co') return own.includes(operand);
  if (is === 'sw') return own.startsWith(operand);
  if (is === 'ew') return own.endsWith(operand);
  const order = type === 'dateTime' ? Date.parse(String(found)) - Date.parse(String(value)) : compareText(own, operand);
  return { eq: order === 0, ne: order !== 0, gt: order > 0, ge: order >= 0, lt: order < 0, le: order <= 0 }[is];
}

/** The `eq` tests that every match must pass. */
export function equalitiesOf(filter: Filter): Comparison[] {
  if (filter.is === 'and') return filter.of.flatMap(equalitiesOf);
  return filter.is === 'eq' ? [filter] : [];
}

/** The text that the attribute must equal for the filter to hold, if there is one. */
export function requiredValue(filter: Filter, attribute: string): string | undefined {
  return equalitiesOf(filter).find(({ path }) => showPath(path) === attribute)?.value as string | undefined;
}

/** Each test in the filter, with its whole path as `showPath` writes it. */
export function testsOf(filter: Filter, prefix = ''): { name: string; test: Filter }[] {
  switch (filter.is) {
    case 'and':
    case 'or':
      return filter.of.flatMap((part) => testsOf(part, prefix));
    case 'not':
      return testsOf(filter.of, prefix);
    case 'entry':
      return testsOf(filter.of, `${showPath(filter.path)}.`);
    default:
      return [{ name: prefix + showPath(filter.path), test: filter }];
  }
}
