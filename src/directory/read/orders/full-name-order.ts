import { textOf } from '../../../model/item/item.js';
import { indexKey } from '../../../store/candidates.js';
import type { Entry, Place, Selection } from '../../../store/repository.js';
import type { ListLoader, PageBounds, PageSource } from '../page.js';
import { pagesAfter } from '../scan.js';
import { pageOf } from './sorted-entries.js';

const FIELD = 'fullName';

/** Users by their folded full name. `storeSorts` is the store's capability `fieldOrders`. */
export function byFullName(loader: ListLoader, selection: Selection, storeSorts: boolean): PageSource {
  return {
    order: 'FULL_NAME',
    list: (bounds, limit) =>
      storeSorts
        ? loader.list({ ...selection, ...bounds, order: 'NAME', orderField: FIELD, limit }, [])
        : sortedHere(loader, selection, bounds, limit),
    count: () => loader.count(selection, []),
  };
}

/** Reads every match, and keeps no more than a page of them. */
async function sortedHere(
  loader: ListLoader,
  selection: Selection,
  bounds: PageBounds,
  limit: number,
): Promise<Entry[]> {
  const read = (after: Place | undefined, most: number) =>
    loader.list({ ...selection, order: 'ADDED', after, limit: most }, []);
  let page: Entry[] = [];
  for await (const entries of pagesAfter(undefined, read)) {
    const placed = entries.map(({ item }) => ({
      item,
      place: { text: indexKey(textOf(item, FIELD) ?? ''), number: item.key },
    }));
    page = pageOf([...page, ...placed], bounds, limit);
  }
  return page;
}
