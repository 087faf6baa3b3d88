import { comparePlaces, isBetween } from '../../../store/places.js';
import type { Entry } from '../../../store/repository.js';
import type { PageBounds } from '../page.js';

/** The page that a store would cut from these entries, which may be in any order. */
export function pageOf(entries: readonly Entry[], bounds: PageBounds, limit: number): Entry[] {
  const direction = bounds.backward ? -1 : 1;
  return entries
    .filter(({ place }) => isBetween(bounds, place))
    .sort((left, right) => direction * comparePlaces(left.place, right.place))
    .slice(0, limit);
}
