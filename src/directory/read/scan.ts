import { setImmediate } from 'node:timers/promises';
import type { Item } from '../../model/item/item.js';
import { limits } from '../../model/limits.js';
import type { MaybePromise } from '../../model/maybe-promise.js';
import type { Anchor, Entry, Place, Reader, Selection } from '../../store/repository.js';

/** The size of a default page's query, which reads one extra entry to tell whether there are more. */
const PAGE_SIZE = limits.defaultPageSize + 1;

type AnchoredEntry = Entry & { readonly anchor: Anchor };

/** One anchor for each item, so that a query is answered for each of them apart. */
export function anchorsOf(items: readonly Item[]): Anchor[] {
  return items.map(({ key }) => [key]);
}

/** All that the anchors select, in the order added, a page at a time. */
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
    const read = async (after?: Place): Promise<Entry[]> => (await reader.list({ ...query, after }, [anchor]))[0] ?? [];
    for await (const page of pagesAfter(firsts[index], read)) yield anchored(page, anchor);
  }
}

/** The pages that follow the page `last`, or all pages. It yields to the event loop between them. */
export async function* pagesAfter(
  last: readonly Entry[] | undefined,
  read: (after: Place | undefined, limit: number) => MaybePromise<readonly Entry[]>,
): AsyncGenerator<readonly Entry[]> {
  for (let page = last; !page || page.length === PAGE_SIZE; ) {
    if (page) await setImmediate();
    page = await read(page?.at(-1)?.place, PAGE_SIZE);
    if (page.length > 0) yield page;
  }
}
