import { formatAddress } from 'localized-address-format';
import { isFilled, joinFilled } from '../text.js';

type PostalParts = Partial<
  Record<
    | 'organization'
    | 'street'
    | 'postalCode'
    | 'poBox'
    | 'poBoxPostalCode'
    | 'city'
    | 'state'
    | 'country'
    | 'countryCode',
    string
  >
>;

/** Without a known country, the layout that has a place for every part. */
const FALLBACK_COUNTRY = 'US';

/** The lines of a postal label, or undefined if there is too little to deliver to. */
export function postalLabel(parts: PostalParts): string | undefined {
  const toBox = isFilled(parts.poBox);
  const delivery = toBox ? parts.poBox : parts.street;
  if (!isFilled(parts.city) || !isFilled(delivery)) return undefined;
  const postalCode = toBox && isFilled(parts.poBoxPostalCode) ? parts.poBoxPostalCode : parts.postalCode;
  const postalCountry = parts.countryCode ?? FALLBACK_COUNTRY;

  // Some layouts have no place for the city (Japan) or the postal code. Those go under the street, not missing.
  const layout = formatAddress({ postalCountry, locality: '<city>', postalCode: '<code>' }, 'latin').join();
  const unplaced = joinFilled([
    layout.includes('<city>') ? undefined : parts.city,
    layout.includes('<code>') ? undefined : postalCode,
  ]);
  const addressLines = [...delivery.split(/\r\n?|\n/), unplaced].filter(isFilled);
  const lines = formatAddress(
    { postalCountry, addressLines, locality: parts.city, administrativeArea: parts.state, postalCode },
    'latin',
  );
  return joinFilled([parts.organization, ...lines.map((line) => line.replace(/^, /, '')), parts.country], '\n');
}
