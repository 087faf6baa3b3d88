import type { Item } from '../../model/item/item.js';
import type { Condition } from '../../model/query/condition.js';
import { testOf } from '../../model/query/evaluate.js';
import { verifiedPart } from '../../model/roles/authorship.js';
import type { Loader } from '../read/loader.js';

/** Of the users whom a store found for a condition, those who also pass it without the values that they wrote themselves. */
export async function verifiedMatches(loader: Loader, where: Condition, found: readonly Item[]): Promise<Item[]> {
  const matches: Item[] = [];
  for (const user of found) {
    const verified = verifiedPart(user);
    if (verified === user || (await testOf(where, loader)(verified))) matches.push(user);
  }
  return matches;
}
