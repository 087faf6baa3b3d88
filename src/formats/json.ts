import { isStorable } from '../model/text.js';

// Checks on the shape of JSON that comes from a file.

export type Json = Readonly<Record<string, unknown>>;

const LATEST_DATE = 8.64e15;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A key, position, version or time. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0 && (value as number) < LATEST_DATE;
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && isStorable(value);
}

export function isListOf(value: unknown, isElement: (element: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every((element) => isElement(element));
}

export function isAttributes(value: unknown): boolean {
  return isListOf(value, (each) => isObject(each) && isText(each.key) && isListOf(each.values, isText));
}

export function isProvenance(value: unknown): boolean {
  return isObject(value) && isListOf(value.marks, isText);
}
