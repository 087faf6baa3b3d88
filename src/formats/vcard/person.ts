import { isFilled, joinFilled } from '../../model/text.js';
import type { Emit } from '../format.js';
import { fileLimits } from '../limits.js';
import { buildPerson } from '../person/build.js';
import { emptyDraft, type PersonDraft, preferredFirst } from '../person/draft.js';
import type { Warn } from '../person/record-values.js';
import { plainText, splitEscaped } from './escapes.js';
import { DROPPED, extraOf, remainderOf } from './extras.js';
import { type Property, parameterOf, textOf } from './property.js';
import { keyOf, mailtoAddress, phoneNumber } from './uris.js';
import { preferenceOf, usageOf } from './usage.js';

type Mapping = (draft: PersonDraft, property: Property, warn: Warn) => void;

/** Properties of which one fills our fields: the preferred, else the first. Any others become attributes. */
const SINGLE: ReadonlyMap<string, Mapping> = new Map([
  ['fn', intoField('fullName')],
  ['n', readName],
  ['nickname', readNicknames],
  ['bday', readBirthday],
  ['gender', readGender],
  ['lang', intoField('language')],
  ['org', readOrganization],
  ['uid', readUid],
]);

const REPEATED: ReadonlyMap<string, Mapping> = new Map([
  ['email', readEmail],
  ['tel', readPhone],
  ['adr', readAddress],
  ['note', readNote],
  ['categories', readCategories],
]);

/** Parameters whose meaning the field has taken over. */
const SPENT: readonly string[] = ['VALUE', 'PREF', 'X-APPLE-OMIT-YEAR'];
const MOST_LIST_ITEMS = 100;

export function emitPerson(properties: readonly Property[], line: number, emit: Emit, warn: Warn): void {
  const draft = emptyDraft(line);
  const singles: { readonly property: Property; readonly read: Mapping; readonly preference?: number }[] = [];
  for (const property of properties) {
    const { name } = property;
    if (DROPPED.has(name) || isBlank(property)) continue;
    const [read, readEach] = [SINGLE.get(name), REPEATED.get(name)];
    if (read) singles.push({ property, read, preference: preferenceOf(property) });
    else if (readEach) readEach(draft, property, warn);
    else draft.extras.push(extraOf(property));
  }
  const filled = new Set<string>();
  const repeated = new Set<string>();
  const ordered = preferredFirst(singles);
  for (const { property, read } of ordered) {
    if (filled.has(property.name)) {
      repeated.add(property.name);
      draft.extras.push(extraOf(property));
    } else read(draft, property, warn);
    filled.add(property.name);
  }
  for (const { property } of ordered) {
    // With several, `name;parameters` belongs to the values in the attribute.
    if (repeated.has(property.name)) continue;
    const remainder = property.parameters.filter(({ name }) => !SPENT.includes(name));
    draft.extras.push(...remainderOf(property.name, remainder));
  }
  buildPerson(draft, emit, warn);
}

/** An ADR with no parts may still have the whole address in its LABEL. */
function isBlank(property: Property): boolean {
  return !/[^\s;]/.test(property.escaped) && parameterOf(property, 'LABEL') === undefined;
}

function partsOf({ escaped }: Property, most: number): string[] {
  return splitEscaped(escaped, ';', most).map(plainText);
}

function intoField(field: string): Mapping {
  return (draft, property) => {
    draft.fields[field] = textOf(property);
  };
}

function readName(draft: PersonDraft, { escaped }: Property): void {
  const [surname, firstName, middleName, courtesy, ...suffixes] = splitEscaped(escaped, ';', MOST_LIST_ITEMS);
  const words = (part = '', separator = ' '): string =>
    joinFilled(splitEscaped(part, ',', MOST_LIST_ITEMS).map(plainText), separator);
  draft.fields.firstName = words(firstName);
  draft.fields.surname = words(surname);
  draft.fields.courtesy = words(courtesy);
  draft.fields.titles = words(suffixes.join(','), ', ');
  draft.middleName = words(middleName);
}

function readNicknames(draft: PersonDraft, { escaped }: Property): void {
  const [first, ...others] = splitEscaped(escaped, ',', MOST_LIST_ITEMS).map(plainText).filter(isFilled);
  draft.fields.nickname = first;
  for (const value of others) draft.extras.push({ key: 'nickname', value });
}

/** Years that stand for "not known": Apple's 1604, and zero. */
const NO_YEAR: readonly string[] = ['1604', '0000'];

function readBirthday(draft: PersonDraft, property: Property): void {
  const typed = textOf(property);
  const [, year = '', month, day] = /^(\d{4})-?(\d\d)-?(\d\d)(?:T|$)/.exec(typed) ?? [];
  const lacksYear = year !== '' && (NO_YEAR.includes(year) || year === parameterOf(property, 'X-APPLE-OMIT-YEAR'));
  draft.fields.dateOfBirth = lacksYear ? `--${month}-${day}` : typed;
}

function readGender(draft: PersonDraft, property: Property): void {
  const [sex, identity] = partsOf(property, 2);
  draft.fields.gender = sex || identity;
  if (sex) draft.extras.push({ key: 'gender-identity', value: identity ?? '' });
}

function readOrganization(draft: PersonDraft, property: Property): void {
  const [company, ...units] = partsOf(property, MOST_LIST_ITEMS);
  draft.company = company;
  for (const value of units) draft.extras.push({ key: 'department', value });
}

function readUid(draft: PersonDraft, property: Property): void {
  draft.key = keyOf(textOf(property));
}

function readEmail(draft: PersonDraft, property: Property): void {
  const { label, preference, remainder } = usageOf(property);
  const text = textOf(property);
  draft.emails.push({
    label,
    preference,
    address: mailtoAddress(text) ?? text,
    extras: remainderOf('email', remainder),
  });
}

function readPhone(draft: PersonDraft, property: Property): void {
  const { label, preference, isFax, remainder } = usageOf(property);
  const number = phoneNumber(textOf(property));
  // A location has many numbers, so the parameters are kept with the one that they belong to.
  draft.phones.push({ label, preference, number, isFax, extras: remainderOf('tel', remainder, number) });
}

const ADDRESS_PARTS = 7;
/** RFC 9554 repeats the street in up to eleven further parts. */
const DETAILED_ADDRESS_PARTS = 18;

function readAddress(draft: PersonDraft, property: Property, warn: Warn): void {
  const { label, preference, remainder } = usageOf(property);
  const parts = partsOf(property, DETAILED_ADDRESS_PARTS + 1);
  const [poBox, extended, street, city, state, postalCode, country] = parts;
  const countryCode = parameterOf(property, 'CC');
  const fields = { street: joinFilled([street, extended], '\n'), poBox, postalCode, city, state, country, countryCode };
  const hasMore = parts.slice(ADDRESS_PARTS).some(isFilled);
  if (hasMore && parts.length !== DETAILED_ADDRESS_PARTS) {
    const fault = `The ADR on line ${property.line} has too many parts, so some may be in the wrong field`;
    warn(`${fault}. It is kept whole in the location's attribute "adr".`);
  }
  const unread = remainder.filter(({ name }) => name !== 'CC');
  const extras = hasMore ? [extraOf(property)] : remainderOf('adr', unread);
  draft.addresses.push({ label, preference, fields, extras });
}

function readNote({ fields }: PersonDraft, property: Property): void {
  const note = textOf(property);
  fields.description = fields.description === undefined ? note : `${fields.description}\n\n${note}`;
}

function readCategories(draft: PersonDraft, property: Property): void {
  const names = splitEscaped(property.escaped, ',;', fileLimits.groupsOfPerson + 1);
  if (draft.groups.size > fileLimits.groupsOfPerson) draft.groups.add(textOf(property));
  else for (const name of names) draft.groups.add(plainText(name));
}
