import { filledField, UNKNOWN } from '../columns/targets.js';
import { countNameWords, isEmails, isWordOf, most } from '../values/shapes.js';
import { type ColumnDraft, isNameColumn } from './column.js';

/** What may name a manager, the surest first. */
const MANAGER_FIELDS: readonly string[] = ['email', 'id', 'login', 'fullName'];

/**
 * Decides whom each column is about: `Student Email` is the person's, and `Parent Email` is not. Returns the columns
 * that name the manager, the surest first.
 */
export function settleSubjects(columns: readonly ColumnDraft[]): ColumnDraft[] {
  const open = columns.filter(({ isChosen }) => !isChosen);
  const managers = managerColumns(open);
  for (const column of open.filter(({ meaning }) => meaning.isOnlySubject)) {
    if (most(column.values, (text) => countNameWords(text) > 0)) column.isGuess = true;
    else column.target = UNKNOWN;
  }
  const main = mainSubject(columns);
  const named = new Set(open.filter(isNameColumn).map(({ subject }) => subject?.meaning));
  for (const column of open) {
    const { subject } = column;
    if (!subject || subject.kind === 'person') continue;
    // The rows of a table with nothing but `Parent …` columns are about the parents.
    if (subject.meaning === main) column.isGuess ||= subject.kind !== 'participant' && column.target !== UNKNOWN;
    else if (subject.kind !== 'participant' || named.has(subject.meaning)) {
      Object.assign(column, { target: UNKNOWN, isForeign: true, isGuess: false });
    }
  }
  return managers.filter(({ isForeign }) => isForeign);
}

/** The word that the headers use for the person in the row, unless some name column needs none. */
function mainSubject(columns: readonly ColumnDraft[]): string | undefined {
  const isOwn = ({ subject, isChosen }: ColumnDraft): boolean => isChosen || !subject || subject.kind === 'person';
  const names = columns.filter(isNameColumn);
  if (names.some((column) => isOwn(column) && !column.meaning.isOnlySubject)) return undefined;
  const participant = names.find(({ subject }) => subject?.kind === 'participant');
  if (participant) return participant.subject?.meaning;
  const mayIdentify = (column: ColumnDraft): boolean =>
    column.target === UNKNOWN
      ? most(column.values, (text) => isEmails(text) || countNameWords(text) > 1)
      : isNameColumn(column) || ['email', 'login', 'id', 'nickname'].includes(filledField(column.target));
  const identifying = columns.filter(mayIdentify);
  const hasOwn = identifying.some((column) => isOwn(column) || column.subject?.kind === 'participant');
  return hasOwn ? undefined : (names[0] ?? identifying[0])?.subject?.meaning;
}

function managerColumns(columns: readonly ColumnDraft[]): ColumnDraft[] {
  const hasKeys = columns.some(({ subject, target }) => subject?.kind !== 'manager' && filledField(target) === 'id');
  const rankOf = ({ target, values }: ColumnDraft): number => {
    const field = most(values, isEmails) ? 'email' : filledField(target);
    // A manager's staff number is of little use in a table that gives nobody's.
    return field === 'id' && !hasKeys ? MANAGER_FIELDS.length : MANAGER_FIELDS.indexOf(field);
  };
  // `Manager` may also ask whether the person is one.
  const isFlag = ({ values }: ColumnDraft): boolean =>
    values.some((text) => isWordOf('no', text) || /^\D/.test(text)) &&
    values.every((text) => isWordOf('yes', text) || isWordOf('no', text));
  // Beside `Responsable légal`, a `Courriel responsable` is the guardian's.
  const others = new Set(columns.flatMap(({ subject }) => (subject?.kind === 'someoneElse' ? subject.meaning : [])));
  const isManager = ({ subject }: ColumnDraft): boolean =>
    subject?.kind === 'manager' &&
    ![...others].some((other) => other !== subject.meaning && other.startsWith(subject.meaning));
  return columns
    .filter((column) => isManager(column) && rankOf(column) >= 0 && !isFlag(column))
    .sort((left, right) => rankOf(left) - rankOf(right));
}
