import { badInput, quote } from '../../../model/errors.js';
import { oneLine } from '../../../model/text.js';
import type { ColumnChoice } from '../../record.js';
import { spellingOf } from '../../text/words.js';
import { targetOfHeader } from './header-meaning.js';
import { type ColumnTarget, LABELLED_FIELDS, parseTarget, SECRET, showTarget, UNKNOWN } from './targets.js';

// The option `--column 'Header=field'`.

const FIELDS: readonly string[] = [
  ...'fullName firstName middleName prefix surname nickname initials formalName courtesy titles'.split(' '),
  ...'gender language charset description dateOfBirth birthYear birthMonth birthDay id login'.split(' '),
  ...'jobTitle department organization company manager active inactive group groups'.split(' '),
  ...LABELLED_FIELDS,
  'attribute',
  'ignore',
];
/** Fields of a user that a record holds in another place. */
const STORED_AS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    jobTitle: 'attribute:title',
    department: 'attribute:department',
    organization: 'company',
    name: 'fullName',
    title: 'attribute:title',
  }),
);
const HEADERS_SHOWN = 40;

/** The chosen targets, by header. `line` is that of the headers. */
export function chosenTargets(
  headers: readonly string[],
  chosen: readonly ColumnChoice[],
  line: number,
  isOwnExport: boolean,
): ReadonlyMap<string, ColumnTarget> {
  const targets = new Map<string, ColumnTarget>();
  const givenNow = new Set<string>();
  const userFields = chosen.flatMap(({ column, isUserField }) => (isUserField ? column : []));
  for (const { column, field, isSaved, isUserField } of chosen) {
    if (isUserField && isOwnExport) continue;
    const target = chosenTarget(field, userFields);
    const exact = headers.filter((header) => header === oneLine(column));
    const named = new Set(exact.length > 0 ? exact : headers.filter((header) => isNamed(header, column)));
    if (named.size === 0 && !isSaved) {
      const fault = `line ${line}: there is no column ${quote(column)}`;
      throw badInput(`${fault}. Give --column one of: ${showHeaders(headers)}.`);
    }
    for (const header of named) {
      const earlier = targets.get(header);
      if (earlier && givenNow.has(header) && (earlier.field !== target.field || earlier.detail !== target.detail)) {
        const fault = `Two --column options name ${quote(header)}, as ${showTarget(earlier)} and as ${showTarget(target)}`;
        throw badInput(`${fault}. A column goes to one field: leave one out.`);
      }
      targets.set(header, target);
      if (!isSaved) givenNow.add(header);
    }
  }
  return targets;
}

function chosenTarget(typed: string, userFields: readonly string[]): ColumnTarget {
  const { field, detail } = parseTarget(typed);
  // Any header that we know also names its field: `birthday`, `last name`, `work phone`.
  const asHeader = targetOfHeader(field);
  const isKnown = asHeader !== UNKNOWN && asHeader !== SECRET;
  const isMeant = (name: string): boolean => spellingOf(name) === spellingOf(field);
  const known = FIELDS.includes(field) || !isKnown ? FIELDS.find(isMeant) : undefined;
  const named = known !== undefined ? { field: known } : isKnown ? asHeader : undefined;
  const storedAs = STORED_AS.get(named?.field ?? '');
  const target = storedAs === undefined ? named : parseTarget(storedAs);
  if (target && detail === undefined) return target;
  if (target && takesDetail(target.field, detail)) return { field: target.field, detail };
  const labelled = `${[...LABELLED_FIELDS].join(', ')} may have a label, as in phone:work`;
  const others =
    'attribute may have a key, group:/ nests at each slash, and dateOfBirth may have an order: dateOfBirth:dmy or dateOfBirth:mdy';
  throw badInput(
    `There is no field ${quote(typed)}. Give --column one of: ${[...FIELDS, ...userFields].join(', ')}. Of these, ${labelled}; ${others}.`,
  );
}

function takesDetail(field: string, detail: string | undefined): boolean {
  if (field === 'dateOfBirth') return detail === 'dmy' || detail === 'mdy';
  return field === 'group' ? detail === '/' : field === 'attribute' || LABELLED_FIELDS.has(field);
}

/** Whether `--column` names this header, in any letter case and spacing. */
export function isNamed(header: string, column: string): boolean {
  return (spellingOf(header) || header) === (spellingOf(column) || column);
}

export function showHeaders(headers: readonly string[]): string {
  return headers.slice(0, HEADERS_SHOWN).map(quote).join(', ') + (headers.length > HEADERS_SHOWN ? ', …' : '');
}

/** Advice for a warning: the option that sends a column to a field. */
export function columnOption(header: string, field: string): string {
  return `--column ${quote(`${header}=${field}`)}`;
}
