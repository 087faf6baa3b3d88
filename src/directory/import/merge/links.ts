import type { Item, Key } from '../../../model/item/item.js';
import type { Transaction } from '../../write/transaction.js';
import type { PreviousImports, SuppliedRecord } from '../provenance.js';
import { areGroupsFrozen } from '../sources/vanished-columns.js';

export type WantedLink = readonly [collection: Item, role: Pick<Item, 'key' | 'id' | 'parent'>];

/**
 * Makes the links that a record wants, and removes those that it alone supplied and no longer wants.
 * If a column of groups has vanished, those are kept instead, and passed to `onFrozen`.
 */
export async function syncLinks(
  transaction: Transaction,
  wanted: readonly WantedLink[],
  previous: PreviousImports,
  onFrozen?: (collection: Key, role: Key) => void,
): Promise<SuppliedRecord['links']> {
  const links: [number, number][] = [];
  if (wanted.length === 0 && !previous.own) return links;
  const own = new Map(previous.own?.links.map((link) => [String(link), link]));
  const byOthers = new Set(previous.others.flatMap((earlier) => earlier.links.map(String)));
  const kept = new Set(previous.keepers.flatMap((earlier) => earlier.links.map(String)));
  const stated = new Set(wanted.map(([collection, role]) => String([collection.key, role.key])));
  for (const [name, [collection, role]] of previous.mayWithdraw ? own : []) {
    if (stated.has(name) || kept.has(name) || !(await transaction.writer.hasLink(collection, role))) continue;
    if (onFrozen && areGroupsFrozen(previous.source)) {
      links.push([collection, role]);
      onFrozen(collection, role);
    } else await transaction.removals.unlink(await transaction.tree.get(collection), { key: role });
  }
  for (const [collection, role] of wanted) {
    const { writeCount } = transaction;
    await transaction.link(collection, role);
    // A link that a caller made does not become an unnamed record's just because the record repeats it.
    const name = String([collection.key, role.key]);
    const isRepeated = previous.isNamed || own.has(name) || (byOthers.has(name) && !previous.source.isExport);
    if (transaction.writeCount > writeCount || isRepeated) links.push([collection.key, role.key]);
    await transaction.yieldToEventLoop();
  }
  return links;
}
