import { namesSecret, spellingOf } from '../../text/words.js';
import { type Term, WHOLE_HEADERS } from '../vocabulary/vocabulary.js';
import { findTerms, splitIntoTerms } from './header-terms.js';
import { numberedColumn } from './numbered.js';
import { type ColumnTarget, LABELLED_FIELDS, NAME_FIELDS, parseTarget, SECRET, UNKNOWN } from './targets.js';

/** What a header says, before the other headers and the values are looked at. */
export interface HeaderMeaning {
  readonly target: ColumnTarget;
  /** Words had to be passed over, so a plainer header for the same field is the better one. */
  readonly isDecorated?: boolean;
  /** Whom the column is about, if the header says: `Student`, `Manager`, `Parent`. */
  readonly subject?: Term;
  /** The header is only that word, so the column holds names if its values say so. */
  readonly isOnlySubject?: boolean;
  readonly isSecondary?: boolean;
}

const NOT_UNDERSTOOD: HeaderMeaning = { target: UNKNOWN };
/** In the order in which they win, as in `Student's Parent`. */
const SUBJECT_KINDS: readonly Term['kind'][] = ['someoneElse', 'manager', 'participant', 'person'];
const BRACKETED = /[[(（]([^[\]()（）]{0,200})[\])）]/g;
const LONGEST_HEADER = 400;

export function meaningOf(header: string): HeaderMeaning {
  const plain = plainMeaning(header);
  if (plain) return plain;
  if (namesSecret(header)) return { target: SECRET };
  return header.length > LONGEST_HEADER
    ? NOT_UNDERSTOOD
    : (meaningWithBrackets(header) ?? abbreviatedMeaning(header) ?? NOT_UNDERSTOOD);
}

const SHORTEST_ABBREVIATION = 4;
/** A person's name is wrong without these, and no look at the values finds them. */
const NAME_PART_HEADERS = [...WHOLE_HEADERS].filter(([, field]) => ['firstName', 'prefix', 'surname'].includes(field));

/** `Vorn.` and `Tussenv.` are the beginning of one field's header. */
function abbreviatedMeaning(header: string): HeaderMeaning | undefined {
  if (!/^\p{L}+\.$/u.test(header) || header.length <= SHORTEST_ABBREVIATION) return undefined;
  const start = spellingOf(header);
  const [field, other] = new Set(NAME_PART_HEADERS.flatMap(([whole, part]) => (whole.startsWith(start) ? part : [])));
  return field && !other ? { target: { field }, isDecorated: true } : undefined;
}

/** Where a column goes when nothing but its header may count, as in Rolebook's own export. */
export function targetOfHeader(header: string): ColumnTarget {
  const { target, isDecorated, subject } = meaningOf(header);
  return isDecorated || subject ? UNKNOWN : target;
}

export function subjectAmong(terms: readonly Term[]): Term | undefined {
  return SUBJECT_KINDS.map((kind) => terms.find((term) => term.kind === kind)).find(Boolean);
}

/** `Work Mobile` is a mobile, and `Primary` is no label. */
export function labelAmong(terms: readonly Term[]): string | undefined {
  const labels = meaningsOf(terms, 'label').filter((label) => label !== 'preferred' && label !== 'secondary');
  return labels.includes('mobile') ? 'mobile' : labels[0];
}

export function meaningsOf(terms: readonly Term[], kind: Term['kind']): string[] {
  return [...new Set(terms.filter((term) => term.kind === kind).map(({ meaning }) => meaning))];
}

function plainMeaning(header: string): HeaderMeaning | undefined {
  const spelling = spellingOf(header);
  // `User #` is a number, though `User` is a login.
  const whole = header.includes('#') ? undefined : WHOLE_HEADERS.get(spelling);
  if (whole !== undefined) return { target: parseTarget(whole) };
  const numbered = numberedColumn(spelling);
  // Outlook's `E-mail 2 Type` is no label, and unlike Google's it has no dash before its last word.
  if (numbered && !/^e-?mail \d type$/i.test(header)) return { target: { field: numbered.series.field, numbered } };
  const phrases = splitIntoTerms(header.replace(/[ _.](?:first|last)$/i, '$& name'));
  if (!phrases) return undefined;
  const hasDigits = /\d/.test(spelling);
  // A phrase with two meanings is a label if another phrase names the field: `Company Phone`, but `Your Company`.
  const asLabels = phrases.flatMap((terms) => terms.find(({ kind }) => kind === 'label') ?? terms.slice(0, 1));
  const asFields = phrases.flatMap((terms) => terms.slice(0, 1));
  return combine(asLabels, hasDigits) ?? combine(asFields, hasDigits);
}

function combine(terms: readonly Term[], hasDigits: boolean): HeaderMeaning | undefined {
  const has = (kind: Term['kind']): boolean => terms.some((term) => term.kind === kind);
  if (has('things') || has('calling')) return undefined;
  const subject = subjectAmong(terms);
  const labels = meaningsOf(terms, 'label');
  const label = labelAmong(terms);
  const named = meaningsOf(terms, 'field');
  // The wider word gives way in `Address City`, `Adresse e-mail` and `name.givenName`.
  const wider = named.every((field) => LABELLED_FIELDS.has(field))
    ? 'address'
    : named.some((field) => NAME_FIELDS.has(field)) && 'name';
  const fields = named.length > 1 ? named.filter((field) => field !== wider) : named;
  if (fields.length > 1) return undefined;
  const isPhone = (label === 'mobile' || label === 'pager') && !labels.includes('car');
  const field = fields[0] ?? (isPhone ? 'phone' : undefined);
  const isDecorated = has('decoration') || subject !== undefined;

  if (field !== undefined && LABELLED_FIELDS.has(field)) {
    // `Street Number` is only a part of the street.
    if (has('number') && field !== 'phone' && field !== 'fax' && field !== 'poBox') return undefined;
    const target = { field, detail: label, isPreferred: labels.includes('preferred') || undefined };
    // Words such as `de` and `or` are part of how a language names these fields.
    return { target, subject, isSecondary: labels.includes('secondary') };
  }
  if (labels.length > 0 || (hasDigits && subject?.kind !== 'someoneElse')) return undefined;
  if (field !== undefined && (field === 'id' || !has('number')))
    return { target: parseTarget(field), subject, isDecorated };
  if (field !== undefined || !subject) return undefined;
  if (!has('number')) return { target: { field: 'fullName' }, subject, isDecorated, isOnlySubject: true };
  return { target: { field: subject.meaning === 'contact' ? 'phone' : 'id' }, subject, isDecorated };
}

/** `First name [givenName] Required`, `Birthday (DD/MM/YYYY)`. */
function meaningWithBrackets(header: string): HeaderMeaning | undefined {
  const notes = [...header.matchAll(BRACKETED)].map(([, note = '']) => note);
  if (notes.length === 0) return undefined;
  // Entra's template asks "Block sign in?", in any language, under the name of the opposite property.
  if (/\[accountEnabled\]/i.test(header)) return { target: { field: 'inactive' } };
  const outside = header.replace(BRACKETED, ' ');
  const subject = subjectAmong(findTerms(header));
  const property = WHOLE_HEADERS.get(spellingOf(/\[([a-z]{4,})\]/i.exec(header)?.[1] ?? ''));
  const meaning = plainMeaning(outside) ?? (property === undefined ? undefined : { target: parseTarget(property) });
  if (!meaning) return undefined;
  const noted = notes.flatMap(findTerms);
  const { target } = meaning;
  // `Name (school)` and `Phone (ext.)` are something else.
  if (target.field === 'name' && noted.some((term) => term.kind === 'things' || term.meaning === 'company'))
    return undefined;
  if (notes.some((note) => /^(?:ext|extension|type|label)\.?$/i.test(note))) return undefined;
  const detail = target.detail ?? (LABELLED_FIELDS.has(target.field) ? labelAmong(noted) : undefined);
  return { ...meaning, target: { ...target, detail }, subject: meaning.subject ?? subject, isDecorated: true };
}
