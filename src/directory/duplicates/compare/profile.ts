import { type Item, type Key, textOf, textsOf } from '../../../model/item/item.js';
import { splitAtSign } from '../../../model/person/mailbox.js';
import { type Sex, sexOf } from '../../../model/person/names.js';
import { email } from '../../../model/roles/email.js';
import { location } from '../../../model/roles/location.js';
import { fold, isFilled, truncate } from '../../../model/text.js';
import { digitsOf } from './phones.js';
import type { Term, TermKind, Vocabulary } from './terms.js';

export interface Birth {
  /** `YYYYMMDD`, with `?` for each digit that is not known. */
  readonly date: Term;
  readonly year: Term | undefined;
}

export interface Mailbox {
  readonly address: Term;
  /** The letters and digits before the `@`. */
  readonly local: string;
  readonly domain: Term;
}

export interface Phone {
  /** The last digits, without a trunk or international prefix. */
  readonly digits: Term;
  readonly extension: string | undefined;
  readonly isMobile: boolean;
}

export interface Address {
  readonly isWork: boolean;
  /** The street without numbers, and without words such as "road". */
  readonly street: Term | undefined;
  readonly number: string | undefined;
  /** The street and the number together. */
  readonly house: Term | undefined;
  readonly postalCode: Term | undefined;
  readonly city: Term | undefined;
}

/** What is compared of a user, or of a set of users. */
export interface Profile {
  readonly key: Key;
  readonly firstNames: readonly Term[];
  readonly surnames: readonly Term[];
  readonly sex: Sex | undefined;
  readonly births: readonly Birth[];
  readonly mailboxes: readonly Mailbox[];
  readonly phones: readonly Phone[];
  readonly addresses: readonly Address[];
  readonly organizations: readonly Term[];
  readonly jobTitles: readonly Term[];
  /** Two profiles that have one of these in common are different people, whatever else they share. */
  readonly exclusions: readonly string[];
  /** The same for all users whom the last clustering took for one person. */
  person: Key;
}

/** These two bound the work for one pair. */
export const MAX_VALUES = 8;
const LONGEST_TEXT = 80;
/** Enough for a national number, and few enough to leave out most country codes. */
const PHONE_DIGITS = 10;
const NONE: readonly never[] = [];

const WORD = /[\p{L}\p{M}\p{N}]+/gu;
const MOBILE_LABEL = /mobil|cell|iphone|handy/i;
const WORK_LABEL = /work|office|business/i;
const STREET_TYPES =
  /\b(?:street|st|road|rd|avenue|ave?|lane|ln|drive|dr|place|pl|court|ct|crescent|close|circuit|way|boulevard|blvd|rue|calle|via)\b|(?:strasse|straat|str|weg|laan)\b/g;

export function profileOf(user: Item, vocabulary: Vocabulary, exclusions: readonly string[] = NONE): Profile {
  const terms = (kind: TermKind, texts: readonly (string | undefined)[]): readonly Term[] =>
    few([...new Set(texts.map(compact))].map((text) => (text ? vocabulary.term(kind, text) : undefined)));
  const locations = user.held?.[location.collection.name]?.slice(0, MAX_VALUES) ?? NONE;
  const emails = user.held?.[email.collection.name]?.slice(0, MAX_VALUES) ?? NONE;
  const organizations = [user, ...locations].map((role) => textOf(role, 'organization'));
  const { firstName, surname, nickname } = namesOf(user, organizations);
  return {
    key: user.key,
    // A second given name is often left out.
    firstNames: terms('firstName', [firstName?.trim().split(/[\s.]+/, 1)[0], firstName, nickname]),
    surnames: terms('surname', [surname]),
    sex: sexOf(user.given),
    births: few([birthOf(user, vocabulary)]),
    mailboxes: few(emails.map((role) => mailboxOf(textOf(role, 'address') ?? '', vocabulary))),
    phones: few(locations.flatMap((role) => textsOf(role, 'phones').map((typed) => phoneOf(typed, role, vocabulary)))),
    addresses: few(locations.map((role) => addressOf(role, vocabulary))),
    organizations: terms('organization', organizations),
    jobTitles: terms('jobTitle', [textOf(user, 'jobTitle')]),
    exclusions: exclusions.length > 0 ? exclusions : NONE,
    person: user.key,
  };
}

/** Every term of a profile. Some may come twice. */
export function termsOf(profile: Profile): Term[] {
  const terms: (Term | undefined)[] = [...profile.firstNames, ...profile.surnames];
  terms.push(...profile.organizations, ...profile.jobTitles);
  for (const { date, year } of profile.births) terms.push(date, year);
  for (const { address, domain } of profile.mailboxes) terms.push(address, domain);
  for (const { digits } of profile.phones) terms.push(digits);
  for (const { street, house, postalCode, city } of profile.addresses) terms.push(street, house, postalCode, city);
  return terms.filter((term) => term !== undefined);
}

/** Arrays that grew by steps hold spare room, and a directory has millions of these. `slice` gives one that fits. */
function few<T>(values: readonly (T | undefined)[]): readonly T[] {
  const known = values.filter((value) => value !== undefined);
  return known.length === 0 ? NONE : known.slice(0, MAX_VALUES);
}

function wordsOf(text: string): string[] {
  return fold(truncate(text, LONGEST_TEXT)).match(WORD) ?? [];
}

/** Only the letters and digits, folded: blanks and punctuation are where two spellings differ most. */
function compact(text: string | undefined): string {
  return text === undefined ? '' : wordsOf(text).join('');
}

type Names = Partial<Record<'firstName' | 'surname' | 'nickname', string>>;

/** Derived names are left out, since they repeat the login. */
export function namesOf({ given, name }: Item, organizations: readonly (string | undefined)[] = []): Names {
  const [firstName, surname, nickname, fullName, initials] = [
    'firstName',
    'surname',
    'nickname',
    'fullName',
    'initials',
  ]
    .map((field) => given[field] as string | undefined)
    .map((text) => (isFilled(text) ? text : undefined));
  if (surname !== undefined) return { firstName: firstName ?? initials, surname, nickname };
  const whole = fullName ?? firstName ?? name;
  // An import shows a person without a name by their address, number or company, or else as "Unnamed".
  if (/[\d@]|^Unnamed$/.test(whole) || organizations.includes(whole)) return { firstName, nickname };
  const [before = '', after] = whole.split(',');
  const words = (after === undefined ? before : `${after} ${before}`).split(/[\s._]+/).filter(isFilled);
  const last = words.length > 1 && !firstName?.includes(words.at(-1) ?? '') ? words.at(-1) : undefined;
  return { firstName: firstName ?? words[0], surname: last, nickname };
}

function birthOf(user: Item, vocabulary: Vocabulary): Birth | undefined {
  const iso = textOf(user, 'birth');
  const date = iso ? iso.replace(/^--/, '????').replaceAll('-', '').padEnd(8, '?') : digitsOfDate(user);
  if (date === undefined) return undefined;
  const year = date.startsWith('?') ? undefined : vocabulary.term('birthYear', date.slice(0, 4));
  return { date: vocabulary.term('birth', date), year };
}

/** An impossible date may hold a slip, and an ambiguous one is right one way round. Both are worth comparing. */
function digitsOfDate(user: Item): string | undefined {
  const parts = textOf(user, 'dateOfBirth')?.match(/\d+/g) ?? [];
  const digits = (parts[2]?.length === 4 ? parts.toReversed() : parts).map((part) => part.padStart(2, '0')).join('');
  return digits.length === 8 ? digits : undefined;
}

function mailboxOf(typed: string, vocabulary: Vocabulary): Mailbox | undefined {
  const { username, domain } = splitAtSign(fold(truncate(typed, 2 * LONGEST_TEXT)));
  // An email that was given no address derives one at localhost.
  if (!typed.includes('@') || domain === 'localhost') return undefined;
  const untagged = username.replace(/(?<=.)\+.*/, '');
  const isGmail = domain === 'gmail.com' || domain === 'googlemail.com';
  const address = isGmail ? `${untagged.replaceAll('.', '')}@gmail.com` : `${untagged}@${domain}`;
  return {
    address: vocabulary.term('email', address),
    local: compact(untagged),
    domain: vocabulary.term('domain', domain),
  };
}

function phoneOf(typed: string, { name }: Item, vocabulary: Vocabulary): Phone | undefined {
  const number = digitsOf(typed);
  if (!number) return undefined;
  const digits = vocabulary.term('phone', number.digits.slice(-PHONE_DIGITS));
  return { digits, extension: number.extension, isMobile: MOBILE_LABEL.test(name) };
}

function addressOf(role: Item, vocabulary: Vocabulary): Address | undefined {
  const term = (kind: TermKind, text: string): Term | undefined => (text ? vocabulary.term(kind, text) : undefined);
  const lines = wordsOf(textOf(role, 'street') ?? '').join(' ');
  const street = term('street', lines.replace(STREET_TYPES, '').replace(/[\d ]/g, ''));
  const postalCode = term('postalCode', compact(textOf(role, 'postalCode')));
  const city = term('city', compact(textOf(role, 'city')));
  if (!street && !postalCode && !city) return undefined;
  const number = /\d+/.exec(lines)?.[0];
  const house = street && term('house', `${street.text} ${number ?? ''}`);
  return { isWork: WORK_LABEL.test(role.name), street, number, house, postalCode, city };
}
