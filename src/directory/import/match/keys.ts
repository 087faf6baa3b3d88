// The keys that one source has given its people. A user's first key is also their `externalId`, if that is free.

import { type Item, textOf, type Values } from '../../../model/item/item.js';
import {
  hasKey,
  hasValue,
  SOURCE_KEYS,
  type SourceKey,
  sourceKeysOf,
  withSourceKeys,
} from '../../../model/person/source-keys.js';
import type { Condition } from '../../../model/query/condition.js';

/** The source of every import without a name, and of an `externalId` that a caller set. */
export const UNNAMED = '-';

/** Marks a user whom a named source supplies without a key. The value is the source's name. */
export const KEYLESS = '~source';

/** Most users have one key, from an unnamed import. That is only their `externalId`, which keeps their row small. */
export function keysFrom(user: Item, source: string): string[] {
  const listed = sourceKeysOf(user).flatMap((key) => (key.source === source ? key.value : []));
  const shown = source === UNNAMED ? textOf(user, 'externalId') : undefined;
  return shown === undefined || hasValue(user, shown) ? listed : [shown, ...listed];
}

/** The user has been supplied by this named source. No index serves it. */
export function belongsTo(source: string): Condition {
  const tests = [{ op: 'endsWith', operand: ` (${source})`, folded: false }] as const;
  return { is: 'any', of: [{ is: 'element', field: SOURCE_KEYS, tests, passing: true }, isKeylessIn(source)] };
}

export function isKeylessIn(source: string): Condition {
  return hasKey([{ source: KEYLESS, value: source }]);
}

/**
 * The given values that make a user known to a source by `key`, or without one. `user` is undefined for a new one.
 * `isFree` says that the key is nobody's `externalId`.
 */
export function keyValues(user: Item | undefined, source: string, key: string | undefined, isFree: boolean): Values {
  const shown = user && textOf(user, 'externalId');
  const first = shown === undefined && key !== undefined && isFree ? { externalId: key } : {};
  const own = user ? keysFrom(user, source) : [];
  const others = (user ? sourceKeysOf(user) : []).filter((each) => each.source !== KEYLESS || each.value !== source);
  const adding = (...keys: SourceKey[]): Values => withSourceKeys(first, [...others, ...keys]);
  if (key === undefined)
    return source === UNNAMED || own.length > 0 || (user && others.length < sourceKeysOf(user).length)
      ? {}
      : adding({ source: KEYLESS, value: source });
  if (own.includes(key)) return first;
  if (source === UNNAMED) {
    if (user && hasValue(user, key)) return {};
    return 'externalId' in first ? first : adding({ source, value: key });
  }
  // Listing the `externalId` under this source would otherwise take it from the unnamed imports.
  const wasUnnamed = user !== undefined && shown === key && !hasValue(user, key);
  return adding(...(wasUnnamed ? [{ source: UNNAMED, value: key }] : []), { source, value: key });
}

/** No record withdraws or owns these. */
export function isKeyField(field: string): boolean {
  return field === 'externalId' || field === SOURCE_KEYS;
}
