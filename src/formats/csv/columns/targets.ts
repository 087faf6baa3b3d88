import { badInput, quote } from '../../../model/errors.js';
import { oneLine } from '../../../model/text.js';
import { namesSecret, spellingOf } from '../../text/words.js';
import { type NumberedColumn, numberedColumn } from './numbered.js';
import { HEADERS, LABELLED_FIELDS, LABELLED_HEADERS, LABELS, PREFERRED } from './spellings.js';

/** Where the cells of a column go. */
export interface ColumnTarget {
  readonly field: string;
  /** The label of an email, phone or address, the key of an attribute, or the order of a date. */
  readonly detail?: string;
  readonly isPreferred?: boolean;
  readonly numbered?: NumberedColumn;
}

/** The target of an unrecognised header. Compared by identity, to tell it from a header known to be an attribute. */
export const UNKNOWN: ColumnTarget = { field: 'attribute' };
export const SECRET: ColumnTarget = { field: 'ignore' };

const FIELDS: readonly string[] = [
  ...new Set([...HEADERS.values()].filter((field) => !field.includes(':') && field !== 'birthAsTyped')),
  'birthDay',
  ...LABELLED_FIELDS,
  'attribute',
  'ignore',
];

/** Where a column goes by its header alone. */
export function targetOfHeader(header: string): ColumnTarget {
  const spelling = spellingOf(header);
  const whole = HEADERS.get(spelling);
  if (whole !== undefined) return splitTarget(whole);
  const numbered = numberedColumn(spelling);
  // Outlook's `E-mail 2 Type` is no label, and unlike Google's it has no dash before its last word.
  if (numbered && !/^e-?mail \d type$/i.test(header)) return { field: numbered.series.field, numbered };
  return labelledTarget(spelling.replace(/\d+/g, '')) ?? (namesSecret(header) ? SECRET : UNKNOWN);
}

function labelledTarget(spelling: string): ColumnTarget | undefined {
  const bare = LABELLED_HEADERS.get(spelling);
  if (bare !== undefined) return { field: bare };
  for (const [word, label] of LABELS) {
    const rest = spelling.startsWith(word)
      ? spelling.slice(word.length)
      : spelling.endsWith(word) && spelling.slice(0, -word.length);
    const field = rest && (/^(?:number|nummer|no|nr)$/.test(rest) ? phoneIf(label) : LABELLED_HEADERS.get(rest));
    if (field) return label === PREFERRED ? { field, isPreferred: true } : { field, detail: label || undefined };
  }
  return undefined;
}

/** `Mobile Number` is a phone, but `Company Number` is not. */
function phoneIf(label: string): string | undefined {
  return ['mobile', 'pager', ''].includes(label) ? 'phone' : undefined;
}

function splitTarget(text: string): ColumnTarget {
  const [field = '', ...rest] = text.split(':');
  return { field: field.trim(), detail: oneLine(rest.join(':')) || undefined };
}

/** The target for the field in `--column 'Header=field'`. */
export function chosenTarget(typed: string): ColumnTarget {
  const { field, detail } = splitTarget(typed);
  // Any header that we know also names its field: `birthday`, `last name`, `work phone`.
  const asHeader = targetOfHeader(field);
  const isKnown = asHeader !== UNKNOWN && asHeader !== SECRET;
  const isMeant = (name: string): boolean => spellingOf(name) === spellingOf(field);
  const known = FIELDS.includes(field) || !isKnown ? FIELDS.find(isMeant) : undefined;
  const target = known !== undefined ? { field: known } : isKnown ? asHeader : undefined;
  if (target && detail === undefined) return target;
  if (target && takesDetail(target.field, detail)) return { field: target.field, detail };
  const labelled = `${[...LABELLED_FIELDS].join(', ')} may have a label, as in phone:work`;
  const others = 'attribute may have a key, and dateOfBirth an order: dateOfBirth:dmy or dateOfBirth:mdy';
  throw badInput(
    `There is no field ${quote(typed)}. Give --column one of: ${FIELDS.join(', ')}. Of these, ${labelled}; ${others}.`,
  );
}

function takesDetail(field: string, detail: string | undefined): boolean {
  return field === 'dateOfBirth'
    ? detail === 'dmy' || detail === 'mdy'
    : field === 'attribute' || LABELLED_FIELDS.has(field);
}

/** A target in the words of `--column`. */
export function showTarget({ field, detail, numbered }: ColumnTarget): string {
  if (numbered) return `${field} ${numbered.number} ${numbered.part}`;
  return detail === undefined ? field : `${field}:${detail}`;
}
