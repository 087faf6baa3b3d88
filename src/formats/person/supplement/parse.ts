import { RolebookError } from '../../../model/errors.js';
import { isListOf } from '../../../model/untyped-values.js';
import { tryParseJson } from '../../json-checks.js';
import { fileLimits } from '../../limits.js';
import type { Supplement } from './supplement.js';

type ShapeCheck = (value: unknown) => boolean;

const isText: ShapeCheck = (value) => typeof value === 'string';
const isPartId: ShapeCheck = (value) => value === null || isText(value);
const listOf =
  (check: ShapeCheck): ShapeCheck =>
  (value) =>
    isListOf(value, check);
const tupleOf =
  (...checks: readonly ShapeCheck[]): ShapeCheck =>
  (value) =>
    Array.isArray(value) && checks.every((check, index) => check(value[index]));

const isCells = listOf(tupleOf(isText, isText));
const isRoles = listOf(tupleOf(isText, isText, listOf(tupleOf(isText, isPartId))));

export function isTexts(value: unknown): value is string[] {
  return listOf(isText)(value);
}

export function damagedSupplement(): RolebookError {
  return new RolebookError('BAD_USER_INPUT', 'The supplement is damaged.');
}

/** Checks the shape. The values in it are checked where they are used. */
export function parseSupplement(json: string): Supplement {
  const parsed = hasTooManyItems(json) ? undefined : tryParseJson(json);
  if (typeof parsed !== 'object' || parsed === null) throw damagedSupplement();
  const supplement: Supplement = parsed;
  const { cells = [], roles = [], implied = [], preferred = '' } = supplement;
  if (!isCells(cells) || !isRoles(roles) || !isTexts(implied) || !isText(preferred)) throw damagedSupplement();
  // Each change costs a fingerprint of its cell, which may be a photo.
  if (new Set(cells.map(([cell]) => cell)).size < cells.length) throw damagedSupplement();
  return supplement;
}

/** Counts items before parsing, since small ones take many times their length in memory. */
function hasTooManyItems(json: string): boolean {
  if (json.length <= fileLimits.recordProperties) return false;
  let items = 0;
  let isInText = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '\\') index++;
    else if (character === '"') isInText = !isInText;
    else if (!isInText && (character === ',' || character === '[' || character === '{')) items++;
  }
  return items > fileLimits.recordProperties;
}
