import { countryName } from '../../../model/person/countries.js';
import { fold, isFilled, joinFilled } from '../../../model/text.js';
import type { RoleDraft } from '../../person/draft.js';
import { HOME, WORK } from '../../person/naming.js';
import type { SourceFields } from '../../person/record-values.js';
import type { UnreadValues } from './unread-values.js';

const LABELS: ReadonlyMap<string, string> = new Map([
  ['postaladdress', WORK],
  ['homepostaladdress', HOME],
]);
/** These bound the work of comparing whole addresses with their parts. */
const LONGEST_COMPARED = 2000;
const MOST_COMPARED = 100;
const MOST_LINES = 1000;

/** An entry may give an address whole, in parts, or both ways. */
export function takeAddresses(unread: UnreadValues, company: string | undefined): RoleDraft[] {
  const inParts = new Map<string, SourceFields | undefined>().set(WORK, workParts(unread)).set(HOME, homeParts(unread));
  const addresses: RoleDraft[] = [];
  unread.takeWhere(({ name, text }) => {
    const label = LABELS.get(name);
    if (label === undefined) return false;
    const lines = postalLines(text);
    const parts = inParts.get(label);
    const isCompared = parts && text.length <= LONGEST_COMPARED && addresses.length < MOST_COMPARED;
    const joined = isCompared ? withLines(parts, lines, company) : undefined;
    if (joined) inParts.delete(label);
    addresses.push({ label, fields: joined ?? { street: lines.join('\n') } });
    return true;
  });
  for (const label of [HOME, WORK]) {
    const fields = inParts.get(label);
    if (fields) addresses.unshift({ label, fields });
  }
  return addresses;
}

function workParts(unread: UnreadValues): SourceFields | undefined {
  const written = unread.take('c');
  const isCode = written !== undefined && countryName(written.toUpperCase()) !== undefined;
  return ifAny({
    street: joinFilled([...unread.takeAll('street'), unread.take('mozillaworkstreet2')], '\n'),
    poBox: unread.take('postofficebox'),
    postalCode: unread.take('postalcode'),
    city: unread.take('l'),
    state: unread.take('st'),
    country: written === undefined || isCode ? unread.take('co') : written,
    countryCode: isCode ? written : undefined,
  });
}

function homeParts(unread: UnreadValues): SourceFields | undefined {
  return ifAny({
    street: joinFilled([unread.take('mozillahomestreet'), unread.take('mozillahomestreet2')], '\n'),
    postalCode: unread.take('mozillahomepostalcode'),
    city: unread.take('mozillahomelocalityname'),
    state: unread.take('mozillahomestate'),
    country: unread.take('mozillahomecountryname'),
  });
}

function ifAny(fields: SourceFields): SourceFields | undefined {
  for (const field in fields) if (fields[field]) return fields;
  return undefined;
}

/** RFC 4517, section 3.3.28. */
function postalLines(text: string): string[] {
  const lines = text.split('$', MOST_LINES + 1);
  if (lines.length > MOST_LINES) return [text];
  return lines
    .map((line) => line.replace(/\\(?:24|5c)/gi, (code) => (code === '\\24' ? '$' : '\\')).trim())
    .filter(isFilled);
}

/**
 * Merges a whole address into its parts: lines that the parts lack become the street. Undefined if the addresses
 * differ.
 */
function withLines(
  parts: SourceFields,
  lines: readonly string[],
  company: string | undefined,
): SourceFields | undefined {
  const { street, ...others } = parts;
  const written = new Set(wordsOf(lines.join(' ')));
  const isWritten = (part: string | undefined): boolean => wordsOf(part ?? '').every((word) => written.has(word));
  const isOnlyStreet = lines.length === 1 && !isFilled(street);
  if (!isOnlyStreet && !isWritten(street || parts.city)) return undefined;
  const said = new Set(wordsOf(joinFilled([...Object.values(others), company])));
  const streetWords = new Set(wordsOf(street ?? ''));
  const saysMore = (line: string): boolean => {
    const words = wordsOf(line);
    return words.some((word) => !said.has(word)) || words.every((word) => streetWords.has(word));
  };
  return { ...others, street: lines.filter(saysMore).join('\n') || street };
}

function wordsOf(text: string): string[] {
  return fold(text.slice(0, LONGEST_COMPARED)).match(/[\p{L}\p{N}]+/gu) ?? [];
}
