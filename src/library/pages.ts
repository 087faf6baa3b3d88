import type { Page, PageArguments } from '../directory/read/page.js';
import type { Item } from '../model/item/item.js';
import { limits } from '../model/limits.js';

/** Follows the cursor to the end of a list. It reads a page only when that is asked for. */
export async function* pagesOf(pageAt: (args: PageArguments) => Page | Promise<Page>): AsyncGenerator<Item[]> {
  let after: string | undefined;
  do {
    const page = await pageAt({ first: limits.defaultPageSize, after });
    yield await page.nodes();
    after = (await page.hasNextPage()) ? await page.cursorAt(-1) : undefined;
  } while (after !== undefined);
}
