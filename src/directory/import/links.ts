import type { Item } from '../../model/item.js';
import type { Transaction } from '../transaction.js';
import type { Earlier } from './merge.js';
import type { Supply } from './provenance.js';

/** Makes the links that a record wants, and removes those that it alone supplied and no longer wants. */
export async function relink(
  transaction: Transaction,
  wanted: readonly (readonly [collection: Item, role: Pick<Item, 'key' | 'parent'>])[],
  { own, all }: Earlier,
): Promise<Supply['links']> {
  const links = wanted.map(([collection, role]) => [collection.key, role.key] as const);
  if (own) {
    const kept = new Set([...links, ...all.flatMap((supply) => (supply === own ? [] : supply.links))].map(String));
    for (const [collection, role] of own.links.filter((link) => !kept.has(String(link)))) {
      if (await transaction.writer.hasLink(collection, role))
        await transaction.unlink(await transaction.tree.known(collection), { key: role });
    }
  }
  for (const [collection, role] of wanted) {
    await transaction.link(collection, role);
    await transaction.breathe();
  }
  return links;
}
