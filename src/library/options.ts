import { badInput, quote } from '../model/errors.js';
import { type OptionRule, optional } from '../model/untyped-values.js';

export const TEXT: OptionRule = [(value) => typeof value === 'string', 'text'];
export const RECORD: OptionRule = [isRecord, 'an object'];
export const PREFIXES = { typePrefix: optional(TEXT), fieldPrefix: optional(TEXT) };

/** Stricter than `isObject`: a map, a date or a promise would pass for an object without fields. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Checks options at run time, for JavaScript callers. No message quotes a value: it may hold a key or a password. */
export function checkOptions<Options>(
  subject: string,
  options: Options,
  rules: Readonly<Record<keyof Options, OptionRule>>,
): void {
  const names = Object.keys(rules).join(', ');
  if (!isRecord(options)) throw badInput(`Give ${subject} as an object, with fields from ${names}.`);
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined) throw badInput(`There is no ${quote(unknown)} in ${subject}. Use one of ${names}.`);
  for (const [name, [accepts, advice]] of Object.entries<OptionRule>(rules))
    if (!accepts(options[name])) throw badInput(`Cannot use ${name} in ${subject}: give ${advice}.`, name);
}
