import { type ColumnTarget, filledField } from '../columns/targets.js';
import { HEADERS_WITH_DEFAULTS } from '../vocabulary/vocabulary.js';
import { isBlankSign, isPlaceholder, isWordOf } from './shapes.js';

/** Whether a cell only stands in for a missing value. */
export type BlankTest = (text: string) => boolean;

/** What Outlook and databases write for no date. */
const NO_DATE = /^(?:0+[-/.]0+[-/.]0+|0?1[-/.]0?1[-/.]4501|4501[-/]0?1[-/]0?1)$/;
/** An empty number, or what PowerShell writes in place of a list. */
const NO_VALUE = /^(?:0|Microsoft\.ActiveDirectory\.\S+|System\.\S+\])$/;
const DATE_HEADERS = /^(?:annivers|anivers|jahrestag|specialedatum|datasespeciais|記念日)/;
/** Here `None` or `NA` is no value. It may be a surname, a country's code or a town. */
const NEVER_WORDS: ReadonlySet<string> = new Set(
  'email phone fax id company manager group groups address street postalCode poBox attribute:title'.split(' '),
);

export function blankTestFor(target: ColumnTarget, spelling: string): BlankTest | undefined {
  const field = filledField(target);
  if (field === 'dateOfBirth' || DATE_HEADERS.test(spelling))
    return (text) => NO_DATE.test(text) || isPlaceholder(text);
  if (HEADERS_WITH_DEFAULTS.has(spelling.replace(/\d+/g, ''))) return (text) => isWordOf('outlookDefaults', text);
  if (target.numbered) return target.numbered.part === 'value' && NEVER_WORDS.has(field) ? isPlaceholder : undefined;
  if (field === 'attribute')
    return target.detail === 'title' || target.detail === 'department' ? isPlaceholder : undefined;
  if (NEVER_WORDS.has(field)) return (text) => isPlaceholder(text) || (field !== 'id' && NO_VALUE.test(text));
  return field === 'description' ? undefined : isBlankSign;
}
