import { quote } from '../../../model/errors.js';
import type { Warn } from '../../record.js';
import { isWordOf } from './shapes.js';

export const STATUS_FIELDS: ReadonlySet<string> = new Set(['active', 'inactive', 'accountControl', 'ownActive']);

/** ACCOUNTDISABLE among the flags of Active Directory's `userAccountControl`. */
const DISABLED_FLAG = 2;
const WORDS_WARNED_OF = 10;

/** Whether a cell of a status column says that the person is active. Undefined for an unknown word. */
export function readStatus(field: string, text: string): boolean | undefined {
  if (field === 'accountControl') return /^\d{1,10}$/.test(text) ? (Number(text) & DISABLED_FLAG) === 0 : undefined;
  if (isWordOf('active', text)) return true;
  if (isWordOf('inactive', text)) return false;
  if (isWordOf('yes', text)) return field !== 'inactive';
  return isWordOf('no', text) ? field === 'inactive' : undefined;
}

/** Warns of each unknown status in a table once. */
export class UnknownStatuses {
  private readonly seen = new Set<string>();

  add(header: string, text: string, warn: Warn): void {
    if (this.seen.has(text) || this.seen.size >= WORDS_WARNED_OF) return;
    this.seen.add(text);
    const fault = `The status ${quote(text)} in the column ${quote(header)} is not known, here and further on`;
    warn(`${fault}, so it makes nobody active or inactive. Words such as active, inactive, yes and no do.`);
  }
}
