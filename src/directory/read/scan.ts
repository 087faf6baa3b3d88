import { setImmediate } from 'node:timers/promises';
import type { Anchor, Entry, Reader, Selection } from '../../store/repository.js';

const PAGE_SIZE = 100;

export interface AnchoredEntry extends Entry {
  readonly anchor: Anchor;
}

/** All that the anchors select, in the order added, a page at a time. Other requests get their turn in between. */
export async function* scanPages(
  reader: Reader,
  selection: Selection,
  anchors: readonly Anchor[],
): AsyncGenerator<AnchoredEntry[]> {
  if (anchors.length === 0) return;
  const query = { ...selection, order: 'ADDED', limit: PAGE_SIZE } as const;
  const firsts = await reader.list(query, anchors);
  const anchored = (entries: readonly Entry[], anchor: Anchor): AnchoredEntry[] =>
    entries.map((entry) => ({ ...entry, anchor }));
  const all = anchors.flatMap((anchor, index) => anchored(firsts[index] ?? [], anchor));
  for (let start = 0; start < all.length; start += PAGE_SIZE) yield all.slice(start, start + PAGE_SIZE);
  for (const [index, anchor] of anchors.entries()) {
    for (let page = firsts[index] ?? []; page.length === PAGE_SIZE; ) {
      await setImmediate();
      [page = []] = await reader.list({ ...query, after: page.at(-1)?.place }, [anchor]);
      if (page.length > 0) yield anchored(page, anchor);
    }
  }
}
