import { isStorable } from './text.js';

// Checks on values of unknown type, which come from a file or from a JavaScript caller.

export type UntypedObject = Readonly<Record<string, unknown>>;
/** A test of one option, and the words for what it accepts. */
export type OptionRule = readonly [accepts: (value: unknown) => boolean, wanted: string];

export const BOOLEAN: OptionRule = [(value) => typeof value === 'boolean', 'true or false'];
export const FUNCTION: OptionRule = [(value) => typeof value === 'function', 'a function'];
/** For an option that is checked elsewhere. */
export const ANYTHING: OptionRule = [() => true, 'anything'];

export function optional([accepts, wanted]: OptionRule): OptionRule {
  return [(value) => value === undefined || accepts(value), wanted];
}

export function isObject(value: unknown): value is UntypedObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && isStorable(value);
}

export function isListOf(value: unknown, isElement: (element: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every((element) => isElement(element));
}
