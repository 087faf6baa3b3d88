import { createRequire } from 'node:module';
import type Countries from 'i18n-iso-countries';
import { fold } from '../text.js';

let loaded: typeof Countries | undefined;

/** It reads a file for each of its languages, so it is loaded when the first country is met. */
function countries(): typeof Countries {
  loaded ??= createRequire(import.meta.url)('i18n-iso-countries') as typeof Countries;
  return loaded;
}

/** The English name for an ISO 3166-1 alpha-2 code in capitals, or undefined if there is no such code. */
export function countryName(code: string): string | undefined {
  if (!/^[A-Z]{2}$/.test(code)) return undefined;
  const names = countries().getName(code, 'en', { select: 'all' });
  // "Moldova, Republic of" belongs in an index, not on an envelope.
  return names?.find((name) => !name.includes(',')) ?? names?.[0];
}

let codesByName: ReadonlyMap<string, string | undefined> | undefined;

/** The code for a country's name in English or some 70 other languages, or for its two or three letter code. */
export function countryCode(name: string): string | undefined {
  codesByName ??= indexNames();
  return codesByName.get(spelling(name));
}

function indexNames(): Map<string, string | undefined> {
  const codes = new Map<string, string | undefined>();
  for (const language of countries().langs()) {
    // A name that means different countries in different languages means none, unless it is the English one.
    for (const [name, code] of namesIn(language))
      codes.set(name, codes.has(name) && codes.get(name) !== code ? undefined : code);
  }
  for (const [alpha2, alpha3] of Object.entries(countries().getAlpha2Codes())) {
    codes.set(spelling(alpha2), alpha2).set(spelling(alpha3), alpha2);
  }
  for (const [name, code] of namesIn('en')) codes.set(name, code);
  return codes;
}

function namesIn(language: string): (readonly [name: string, code: string])[] {
  return Object.entries(countries().getNames(language, { select: 'all' })).flatMap(([code, names]) =>
    names.map((name) => [spelling(name), code] as const),
  );
}

function spelling(name: string): string {
  return fold(name).replace(/[\s.,'’()-]+/g, '');
}
