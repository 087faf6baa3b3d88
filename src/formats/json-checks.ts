import { isListOf, isObject, isText } from '../model/untyped-values.js';

// Checks on the shape of JSON that comes from a file.

const LATEST_DATE = 8.64e15;

/** A key, position, version or time. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0 && (value as number) < LATEST_DATE;
}

export function isAttributes(value: unknown): boolean {
  return isListOf(value, (each) => isObject(each) && isText(each.key) && isListOf(each.values, isText));
}

export function isProvenance(value: unknown): boolean {
  return isObject(value) && isListOf(value.marks, isText);
}

/** Undefined if the text is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
