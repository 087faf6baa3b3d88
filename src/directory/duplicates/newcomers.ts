import type { Key } from '../../model/item/item.js';
import { pagesAfter } from '../read/scan.js';
import type { Transaction } from '../write/transaction.js';
import { LIKELY_SCORE } from './linkage/cluster.js';
import { ALL_USERS, search } from './search.js';
import { Lookalikes } from './similar.js';

/** Looking up one person costs about as much as this many users do in a whole search. */
const USERS_PER_LOOKUP = 40;
/** A few seconds' work, in users searched. The import holds the write lock meanwhile. */
const MOST_WORK = 20_000;

/** How many of the `count` users from the key `first` on look like an older one. Undefined if that would take long. */
export async function countLookalikes(
  transaction: Transaction,
  first: Key,
  count: number,
): Promise<number | undefined> {
  const { writer, loader } = transaction;
  if (count > MOST_WORK) return undefined;
  const [size = 0] = await writer.count(ALL_USERS, [[]]);
  if (Math.min(size, count * USERS_PER_LOOKUP) > MOST_WORK) return undefined;
  if (size <= count * USERS_PER_LOOKUP) {
    const sets = await (await search(writer)).setsOf(LIKELY_SCORE);
    return sets.flatMap(({ keys }) => (keys.some((key) => key < first) ? keys.filter((key) => key >= first) : []))
      .length;
  }
  const lookalikes = await Lookalikes.among(writer, first);
  const start = { text: '', number: first - 1 };
  let found = 0;
  for await (const page of pagesAfter(undefined, (after = start, limit) =>
    loader.list({ ...ALL_USERS, order: 'ADDED', after, limit }, []),
  )) {
    for (const { item } of page) {
      const [best] = await lookalikes.of(item);
      if (best && best.score >= LIKELY_SCORE) found++;
      await transaction.yieldToEventLoop();
    }
  }
  return found;
}
