import type { Item } from '../../../model/item/item.js';
import { sourceKeysOf } from '../../../model/person/source-keys.js';
import { isActive } from '../../../model/roles/status.js';
import type { Transaction } from '../../write/transaction.js';
import { isNamedSource } from '../exclusions.js';
import type { KeySet } from '../linkage/sets.js';
import { mergeInto } from './merge-users.js';
import type { MergeConflict } from './values.js';

/** One set that was merged, by the users' names. */
export interface MergedSet {
  readonly keep: string;
  readonly merged: readonly string[];
  readonly score: number;
  readonly conflicts: readonly MergeConflict[];
}

/** Who is kept: whoever signs in, else whom a named source keeps up to date, else an active user, else the oldest. */
const PREFERENCES: readonly ((user: Item) => boolean)[] = [
  (user) => user.given.subject !== undefined,
  (user) => sourceKeysOf(user).some(({ source }) => isNamedSource(source)),
  isActive,
];

export async function mergeSets(transaction: Transaction, sets: readonly KeySet[]): Promise<MergedSet[]> {
  const done: MergedSet[] = [];
  for (const { keys, score } of sets) {
    const users = (await transaction.writer.items(keys)) as Item[];
    const [keep] = PREFERENCES.reduce((best, prefers) => (best.some(prefers) ? best.filter(prefers) : best), users) as [
      Item,
    ];
    const others = users.filter((user) => user !== keep);
    const { conflicts } = await mergeInto(transaction, keep, others);
    done.push({ keep: keep.name, merged: others.map(({ name }) => name), score, conflicts });
    await transaction.yieldToEventLoop();
  }
  return done;
}
