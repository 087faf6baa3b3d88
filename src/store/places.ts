import { compareText } from '../model/text.js';
import type { Place, Query } from './repository.js';

export function comparePlaces(left: Place, right: Place): number {
  return compareText(left.text, right.text) || left.number - right.number;
}

export function isBetween({ after, before }: Pick<Query, 'after' | 'before'>, place: Place): boolean {
  return (!after || comparePlaces(place, after) > 0) && (!before || comparePlaces(place, before) < 0);
}
