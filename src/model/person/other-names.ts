// The names that files give besides those that have a field. Imports keep them as attributes.
import type { Attribute, Values } from '../item/item.js';
import { isFilled, truncate } from '../text.js';

/** The derived list of a user's middle, phonetic and sort names, and their further nicknames. */
export const OTHER_NAMES = '_otherNames';
/** The derived list of what a user sorts by: a surname, and perhaps a first name. Either may be blank. */
export const SORT_NAMES = '_sortNames';

const MOST_NAMES = 100;
const LONGEST_NAME = 200;

/** The keys that vCard, LDIF and the tables of Google, Outlook and Japanese offices give, in lower case and without blanks or hyphens. */
const NAME_KEYS = [
  /(?:middle|additional)name/,
  /(?:x?mozilla)?nickname/,
  /(?:x|msds)?phonetic(?:first|middle|last|display)?name/,
  /(?:given|additional|family|sur|first|last)?(?:name)?(?:yomi|kana)/,
  /(?:姓|名|氏名|名前)?[(（]?(?:フリガナ|ふりがな|カナ|かな|よみ|よみがな)[)）]?/,
  /(?:cn|sn|givenname|displayname)(?:;.*)?;phonetic(?:;.*)?/,
];
const NAME_KEY = new RegExp(`^(?:${NAME_KEYS.map(({ source }) => source).join('|')})$`);
const SORT_AS = /(?:^|;)SORT-AS=(?:"([^"]*)"|([^;]*))/gi;

/** Whether the attribute holds a part of a name, which every caller may read since the search finds it. */
export function isNameAttribute(key: string): boolean {
  return ['n', 'n;parameters', 'sort-string'].includes(key) || holdsNames(key);
}

function holdsNames(key: string): boolean {
  return NAME_KEY.test(key.toLowerCase().replace(/[ _-]/g, ''));
}

/** The derived values that hold the names among a user's attributes. */
export function namesInAttributes(attributes: readonly Attribute[]): Values {
  const valuesOf = (wanted: string): readonly string[] => attributes.find(({ key }) => key === wanted)?.values ?? [];
  const parameters = valuesOf('n;parameters');
  const sortAs = [...(parameters[0] ?? '').matchAll(SORT_AS)].flatMap(([, quoted, bare]) =>
    (quoted ?? bare ?? '').split(','),
  );
  // vCard 3.0 has SORT-STRING instead.
  const sortNames = short(sortAs.length > 0 ? sortAs.slice(0, 2) : valuesOf('sort-string').slice(0, 1));
  const names = short(
    [
      ...attributes.flatMap(({ key, values }) => (holdsNames(key) ? values : [])),
      // RFC 9554 gives the pronunciation as a second N.
      ...valuesOf('n').filter((_, index) => /(?:^|;)PHONETIC=/i.test(parameters[index] ?? '')),
      ...sortNames,
    ].filter(isFilled),
  );
  return {
    [OTHER_NAMES]: names.length > 0 ? names : undefined,
    [SORT_NAMES]: sortNames.some(isFilled) ? sortNames : undefined,
  };
}

function short(names: readonly string[]): string[] {
  return names.slice(0, MOST_NAMES).map((name) => truncate(name, LONGEST_NAME));
}
