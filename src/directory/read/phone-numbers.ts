import { textOf, textsOf } from '../../model/item/item.js';
import { e164Of } from '../../model/person/phones.js';
import { location as locationType } from '../../model/roles/location.js';
import { isFilled } from '../../model/text.js';
import { type ReturnedItem, removedItem } from './removed-items.js';

/** One of the `phones` of a user's location. */
export interface PhoneNumber {
  readonly number: string;
  readonly location: ReturnedItem;
  /** It is slow, so it is worked out only on request. */
  e164(): string | undefined;
}

/** By location, then in each location's order. It reads nothing: the user holds copies of their locations. */
export function phoneNumbersOf(user: ReturnedItem, phoneRegion: string | undefined): PhoneNumber[] {
  return (user.held?.[locationType.collection.name] ?? []).flatMap((copy) => {
    const location = removedItem(user.removedWith, copy.key) ?? copy;
    // A country that is not recognised may be any.
    const regionOf = (): string | undefined =>
      textOf(copy, 'countryCode') ?? (isFilled(textOf(copy, 'country')) ? undefined : phoneRegion);
    return textsOf(copy, 'phones').map((number) => ({ number, location, e164: () => e164Of(number, regionOf()) }));
  });
}
