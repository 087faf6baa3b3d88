import type { Item } from '../../model/item/item.js';
import type { Transaction } from '../write/transaction.js';
import type { PreviousImports, SuppliedRecord } from './provenance.js';

export type WantedLink = readonly [collection: Item, role: Pick<Item, 'key' | 'id' | 'parent'>];

/** Makes the links that a record wants, and removes those that it alone supplied and no longer wants. */
export async function syncLinks(
  transaction: Transaction,
  wanted: readonly WantedLink[],
  previous: PreviousImports,
): Promise<SuppliedRecord['links']> {
  const links: [number, number][] = [];
  if (wanted.length === 0 && !previous.own) return links;
  const own = new Map(previous.own?.links.map((link) => [String(link), link]));
  const byOthers = new Set(previous.others.flatMap((earlier) => earlier.links.map(String)));
  const stated = new Set(wanted.map(([collection, role]) => String([collection.key, role.key])));
  for (const [name, [collection, role]] of previous.mayWithdraw ? own : []) {
    if (stated.has(name) || byOthers.has(name) || !(await transaction.writer.hasLink(collection, role))) continue;
    await transaction.removals.unlink(await transaction.tree.get(collection), { key: role });
  }
  for (const [collection, role] of wanted) {
    const { writeCount } = transaction;
    await transaction.link(collection, role);
    // A link that a caller made does not become the record's just because the record repeats it.
    const name = String([collection.key, role.key]);
    if (transaction.writeCount > writeCount || own.has(name) || (byOthers.has(name) && !previous.source.isExport))
      links.push([collection.key, role.key]);
    await transaction.yieldToEventLoop();
  }
  return links;
}
