import { createRequire } from 'node:module';
import type * as Libphonenumber from 'libphonenumber-js';
import { badInput, quote } from '../errors.js';
import { fold } from '../text.js';

/** The parts of libphonenumber-js's metadata that are read here. Its METADATA.md has the layout. */
interface Metadata {
  readonly country_calling_codes: Readonly<Record<string, readonly string[] | undefined>>;
  readonly countries: Readonly<Record<string, NumberingPlan | undefined>>;
}
type NumberingPlan = readonly [callingCode: string, unknown, unknown, unknown, unknown, trunkPrefix?: string | 0];

/** A number in international form, in its parts. All are digits. */
export interface InternationalNumber {
  readonly callingCode: string;
  /** What is dialled before the national number from within the country. Some countries have none. */
  readonly trunkPrefix: string;
  readonly nationalNumber: string;
}

// The parser takes 40 ms to load, so it waits for its first use. It takes about 100 µs a number, which is too slow
// for imports: they read only the metadata.
const require = createRequire(import.meta.url);
let parser: typeof Libphonenumber | undefined;
let loadedMetadata: Metadata | undefined;

function metadata(): Metadata {
  loadedMetadata ??= require('libphonenumber-js/metadata.min.json') as Metadata;
  return loadedMetadata;
}

function planOf(region: string): NumberingPlan | undefined {
  return /^[A-Z]{2}$/.test(region) ? metadata().countries[region] : undefined;
}

/** The label of a number that was given none. */
export const DEFAULT_PHONE_LABEL = 'other';

/** Whether this ISO 3166-1 code, in capitals, has a numbering plan. */
function isPhoneRegion(region: string): boolean {
  return planOf(region) !== undefined;
}

/** Checks the setting `phoneRegion`, and returns it in capitals. */
export function checkPhoneRegion(typed: string | undefined): string | undefined {
  const region = typed?.trim().toUpperCase() || undefined;
  if (region === undefined || isPhoneRegion(region)) return region;
  const advice = 'give the two-letter ISO 3166-1 code of a country, such as GB or NL';
  throw badInput(`Cannot use ${quote(typed ?? '')} as the phone region: ${advice}.`, 'phoneRegion');
}

/**
 * The number in E.164 form, without any extension. `region` is the country in which a national number is read.
 * Undefined unless the whole text is one number that can be read with certainty.
 *
 * @example
 * e164Of('020 7946 0011', 'GB'); // '+442079460011'
 */
export function e164Of(number: string, region?: string): string | undefined {
  parser ??= require('libphonenumber-js') as typeof Libphonenumber;
  const defaultCountry = region && isPhoneRegion(region) ? (region as Libphonenumber.CountryCode) : undefined;
  // Phones wrap a copied number in direction marks.
  const text = fold(number)
    .replace(/\p{Cf}|^\s*tel:/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^\(\+/, '+(')
    // No country's national numbers start with 00, and most dial abroad with it.
    .replace(/^00(?=[1-9])/, defaultCountry ? '00' : '+');
  const parsed = parser.parsePhoneNumberFromString(text, { defaultCountry, extract: false });
  // With its calling code, a number of the right length is sure. Without, it may be of another country.
  return parsed && (text.startsWith('+') ? parsed.isPossible() : parsed.isValid()) ? parsed.number : undefined;
}

/** Splits a number that starts with `+` or `00`, or the start of one. It does not check that the number exists. */
export function splitInternational(number: string): InternationalNumber | undefined {
  if (!/^[^\d+]*(?:\+|00)/.test(number)) return undefined;
  // The (0) of +31 (0)20 is dialled only from within the country.
  const digits = number.replace(/\(0\)|\D/g, '').replace(/^00/, '');
  // No calling code begins another.
  for (let length = 1; length <= 3; length++) {
    const callingCode = digits.slice(0, length);
    const [region] = metadata().country_calling_codes[callingCode] ?? [];
    if (region) return { callingCode, trunkPrefix: planOf(region)?.[5] || '', nationalNumber: digits.slice(length) };
  }
  return undefined;
}

/** The digits of a national number as they are dialled from abroad. It does not check that the number exists. */
export function internationalDigits(number: string, region: string): string | undefined {
  const plan = planOf(region);
  if (!plan) return undefined;
  const digits = number.replace(/\D/g, '');
  const trunkPrefix = plan[5] || '';
  return plan[0] + (digits.startsWith(trunkPrefix) ? digits.slice(trunkPrefix.length) : digits);
}
