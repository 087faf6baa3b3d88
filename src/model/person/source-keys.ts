// A person may be known to several sources: a staff number from a file, an id from an identity provider, a vCard UID.
// The user's internal field `sourceKeys` lists them, each as `VALUE (SOURCE)`. It is a given value, so the log, undo,
// backups and erasure cover it. The value comes first, so that an index finds it whatever its source.
// A group keeps an identity provider's key in the same way, without an index.

import type { Item, Values } from '../item/item.js';
import type { Condition, TextTest } from '../query/condition.js';

export interface SourceKey {
  /** It holds no brackets. One that starts with `~` is Rolebook's own, and its values are nobody's `externalId`. */
  readonly source: string;
  readonly value: string;
}

export const SOURCE_KEYS = 'sourceKeys';

/** Oldest first. */
export function sourceKeysOf({ given }: Pick<Item, 'given'>): SourceKey[] {
  return ((given[SOURCE_KEYS] ?? []) as readonly string[]).map((text) => {
    const bracket = text.lastIndexOf(' (');
    return { value: text.slice(0, bracket), source: text.slice(bracket + 2, -1) };
  });
}

/** A user's given values with exactly these keys. The field is the last that a user has. */
export function withSourceKeys(given: Values, keys: readonly SourceKey[]): Values {
  const { [SOURCE_KEYS]: _, ...others } = given;
  return keys.length > 0 ? { ...others, [SOURCE_KEYS]: [...new Set(keys.map(textOfKey))] } : others;
}

/** The user has one of these keys. */
export function hasKey(keys: readonly SourceKey[]): Condition {
  return someKey({ op: 'in', operand: keys.map(textOfKey), folded: false });
}

/** Holds for every user with this value from any source, and rarely for another: `hasValue` tells them apart. */
export function mayHaveValue(value: string): Condition {
  return someKey({ op: 'startsWith', operand: `${value} (`, folded: false });
}

/** Whether a source other than Rolebook gave the user this key. */
export function hasValue(user: Item, value: string): boolean {
  return sourceKeysOf(user).some((key) => key.value === value && !key.source.startsWith('~'));
}

function textOfKey({ source, value }: SourceKey): string {
  return `${value} (${source})`;
}

function someKey(test: TextTest): Condition {
  return { is: 'element', field: SOURCE_KEYS, tests: [test], passing: true };
}
