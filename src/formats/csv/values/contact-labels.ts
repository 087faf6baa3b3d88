import { labelAmong, meaningsOf } from '../columns/header-meaning.js';
import { splitIntoTerms } from '../columns/header-terms.js';

/** A phone number or an email address, and what its cell says about it. */
export interface LabelledContact {
  readonly value: string;
  readonly label?: string;
  readonly isFax?: boolean;
}

const LONGEST_CONTACT = 300;
const LABELLED = [
  /^(?<value>.*\S) ?\((?<words>\p{L}[\p{L} .]{0,24})\)$/u,
  /^(?<words>\p{L}[\p{L} .]{0,24}): ?(?<value>\S.*)$/u,
  /^(?<value>[+(\d][^\p{L}]*\d)(?: -)? (?<words>\p{L}[\p{L} .]{0,24})$/u,
  /^(?<words>\p{L}[\p{L} .]{0,24}) (?<value>[+(\d][^\p{L}]*)$/u,
];
const INITIALS: Readonly<Record<string, string>> = { H: 'home', W: 'work', M: 'mobile', C: 'cell', T: 'tel', F: 'fax' };
const CONTACT_FIELDS: readonly string[] = ['phone', 'fax', 'email'];

/** Takes the label off `020 7946 0011 (home)` or `M: 07700 900123`. Other remarks, such as `(evenings)`, stay. */
export function splitLabel(text: string): LabelledContact {
  if (text.length > LONGEST_CONTACT || !/[ :(]/.test(text) || !/\p{L}/u.test(text)) return { value: text };
  const { value, words } = LABELLED.find((pattern) => pattern.test(text))?.exec(text)?.groups ?? {};
  const phrases = words === undefined ? undefined : splitIntoTerms(INITIALS[words.toUpperCase()] ?? words);
  const terms = phrases?.map((meanings) =>
    meanings.find(({ kind, meaning }) => kind === 'label' || (kind === 'field' && CONTACT_FIELDS.includes(meaning))),
  );
  if (value === undefined || !terms?.every((term) => term !== undefined)) return { value: text };
  return { value, label: labelAmong(terms), isFax: meaningsOf(terms, 'field').includes('fax') || undefined };
}
