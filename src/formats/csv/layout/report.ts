import type { ImportedColumn } from '../../record.js';
import { filledField, showTarget } from '../columns/targets.js';
import type { TableColumn, TableLayout } from './layout.js';

/** Which column goes where. A column that supplies two things is listed for each. */
export function reportColumns({ columns, managers }: TableLayout): ImportedColumn[] {
  const managerColumns = new Set(managers);
  return columns.flatMap((column) => {
    const entry = (field: string, guessed?: boolean): ImportedColumn => ({
      column: column.header,
      field,
      ...(guessed && { guessed }),
    });
    const field = filledField(column);
    return [
      ...(managerColumns.has(column) && field !== 'manager' ? [entry('manager')] : []),
      ...(column.hasCourtesies ? [entry('courtesy')] : []),
      entry(showTarget(column), column.isGuess),
      ...(isAlsoAttribute(column) ? [entry(`attribute:${column.header}`)] : []),
      ...(column.isSpareEmail ? [entry(`email:${column.header}`, true)] : []),
      ...(column.hasPhonesToo ? [entry('phone', true)] : []),
    ];
  });
}

/** A status or a manager is kept as typed too, since it does not always become a field. */
export function isAlsoAttribute({ field, isChosen }: TableColumn): boolean {
  return !isChosen && (field === 'active' || field === 'inactive' || field === 'accountControl' || field === 'manager');
}
