import { quote, RolebookError } from '../model/errors.js';
import { type OptionRule, optional } from '../model/untyped-values.js';

export const TEXT: OptionRule = [(value) => typeof value === 'string', 'text'];
export const RECORD: OptionRule = [isRecord, 'an object'];
export const PREFIXES = { typePrefix: optional(TEXT), fieldPrefix: optional(TEXT) };

/** Unlike a list, a map, a date or a promise, it has nothing that a look at its fields would miss. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Types do not stop a JavaScript caller. The message leaves the value out, since it may be a key or hold a password. */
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

export function badInput(message: string, field?: string): RolebookError {
  return new RolebookError('BAD_USER_INPUT', message, field === undefined ? {} : { field });
}
