import { setImmediate } from 'node:timers/promises';
import type { Item, Key } from '../../../model/item/item.js';
import { limits } from '../../../model/limits.js';
import type { MaybePromise } from '../../../model/maybe-promise.js';
import { both, type Condition } from '../../../model/query/condition.js';
import { everyWord, type TypedSearch } from '../../../model/query/search/parse.js';
import { conditionOf, type Tier, tierOf, tiersOf } from '../../../model/query/search/relevance.js';
import { withSlips } from '../../../model/query/search/slips.js';
import type { Catalog } from '../../../model/roles/catalog.js';
import { user } from '../../../model/roles/user.js';
import { compareText } from '../../../model/text.js';
import type { Entry, Place, Selection } from '../../../store/repository.js';
import type { ListLoader, PageBounds, PageSource } from '../page.js';
import { pageOf } from './sorted-entries.js';

const SHORT_WORD = 3;

/** The tiers of one attempt: the search as typed, or with slips. */
interface Ranking {
  readonly tiers: readonly Tier[];
  /** The text of the places in a tier is this and the tier's index, so a cursor names a tier and a key. */
  readonly label: 'exact' | 'slip';
}

/**
 * The matches of a search, tier by tier, and within a tier in the order added. It asks the store only for ordinary
 * searches, and works out each user's tier from the item that the store returns.
 */
export class RelevanceOrder implements PageSource {
  readonly order = 'RELEVANCE';

  constructor(
    private readonly catalog: Catalog,
    private readonly loader: ListLoader,
    private readonly where: Condition | undefined,
    private readonly typed: TypedSearch,
  ) {}

  async list(bounds: PageBounds, limit: number): Promise<readonly Entry[]> {
    const leading = isFirstPage(bounds) ? this.#tiersLikelyToFill() : [];
    if (leading.length > 0) {
      const page = await this.#tierByTier({ tiers: leading, label: 'exact' }, bounds, limit);
      if (page.length === limit) return page;
    }
    const exact = await this.#attempt(this.typed, 'exact', bounds, limit);
    if (exact) return exact;
    const slipped = withSlips(this.typed);
    return (slipped && (await this.#attempt(slipped, 'slip', bounds, limit))) ?? [];
  }

  async count(): Promise<number> {
    const countOf = (typed: TypedSearch): MaybePromise<number> =>
      this.loader.count(this.#selection({ search: everyWord(typed, 'other') }), []);
    const exact = await countOf(this.typed);
    const slipped = exact === 0 && withSlips(this.typed);
    return slipped ? countOf(slipped) : exact;
  }

  /** One word is often a common name, or the start of many. Reading its plain matches first would then be wasted. */
  #tiersLikelyToFill(): Tier[] {
    const { words, numbers } = this.typed;
    const word = words.length === 1 && numbers.length === 0 ? words[0]?.beginnings[0] : undefined;
    return word === undefined ? [] : tiersOf(this.typed).slice(0, word.length <= SHORT_WORD ? 2 : 1);
  }

  /** Undefined if nobody matches, on any page. */
  async #attempt(
    typed: TypedSearch,
    label: Ranking['label'],
    bounds: PageBounds,
    limit: number,
  ): Promise<Entry[] | undefined> {
    const some = await this.#read({ search: everyWord(typed, 'other') }, {}, limit + 1);
    if (some.length === 0) return undefined;
    const ranking = { tiers: tiersOf(typed), label };
    if (some.length > limit) return this.#tierByTier(ranking, bounds, limit);
    // Most searches find less than a page, and need no second query.
    return pageOf(
      some.map(({ item }) => this.#entry(ranking, item)),
      bounds,
      limit,
    );
  }

  async #tierByTier(ranking: Ranking, { after, before, backward }: PageBounds, limit: number): Promise<Entry[]> {
    const page: Entry[] = [];
    // On the first page, all users of earlier tiers have been seen, which is quicker than ranking each.
    const seen = isFirstPage({ after, before, backward }) ? new Set<Key>() : undefined;
    const tiers = [...ranking.tiers.entries()];
    for (const [index, tier] of backward ? tiers.reverse() : tiers) {
      const text = ranking.label + index;
      if ((after && compareText(text, after.text) < 0) || (before && compareText(text, before.text) > 0)) continue;
      const inTier = (place?: Place): Place | undefined =>
        place?.text === text ? { text: '', number: place.number } : undefined;
      let bounds = { after: inTier(after), before: inTier(before), backward };
      // A tier's query also returns the users of earlier tiers. Those are passed over, in ever larger reads.
      for (let size = limit; page.length < limit; size = Math.min(4 * size, limits.pageSize)) {
        const found = await this.#read(tier, bounds, size);
        for (const { item } of found) {
          const isInTier = seen ? !seen.has(item.key) : tierOf(this.catalog, item, ranking.tiers) === index;
          if (isInTier) page.push({ item, place: { text, number: item.key } });
          seen?.add(item.key);
        }
        if (found.length < size) break;
        bounds = { ...bounds, [backward ? 'before' : 'after']: found.at(-1)?.place };
        if (size > limit) await setImmediate();
      }
    }
    return page.slice(0, limit);
  }

  #entry({ tiers, label }: Ranking, item: Item): Entry {
    return { item, place: { text: label + tierOf(this.catalog, item, tiers), number: item.key } };
  }

  #read(tier: Tier, { after, before, backward }: PageBounds, limit: number): MaybePromise<readonly Entry[]> {
    // The fields are listed, since that is many times quicker than a spread.
    const { scope, type, where, search } = this.#selection(tier);
    return this.loader.list({ scope, type, where, search, order: 'ADDED', after, before, backward, limit }, []);
  }

  #selection(tier: Tier): Selection {
    return { scope: 'type', type: user.type, where: both(conditionOf(tier), this.where), search: tier.search };
  }
}

function isFirstPage({ after, before, backward }: PageBounds): boolean {
  return !after && !before && !backward;
}
