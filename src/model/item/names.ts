import { quote, RolebookError } from '../errors.js';
import { limits } from '../limits.js';
import { isLongerThan, isStorable, oneLine, truncate } from '../text.js';

/** The form in which names are stored and looked up. */
export function normaliseName(name: string): string {
  return name.trim().normalize('NFC');
}

/** Returns the name as it is stored, or throws. */
export function checkName(typed: string | null | undefined, kind: 'role' | 'collection', field = 'name'): string {
  const name = normaliseName(typed ?? '');
  if (name === '') {
    throw new RolebookError('NAME_REQUIRED', `A ${kind} needs a name. Give one that is not blank.`, { field });
  }
  const fault = nameFault(name);
  if (fault) {
    const code = kind === 'role' ? 'INVALID_ROLE' : 'INVALID_COLLECTION';
    throw new RolebookError(code, `Cannot name a ${kind} ${quote(name)}: ${fault}.`, { field });
  }
  return name;
}

export function nameFault(name: string): string | undefined {
  if (isLongerThan(name, limits.nameLength)) return `a name has at most ${limits.nameLength} characters`;
  if (/\p{Cc}/u.test(name) || !isStorable(name)) return 'a name holds no control characters or broken Unicode';
  return undefined;
}

const ROOM_FOR_SUFFIX = 15;

/** Makes a valid name of any text, with room left for a suffix. Blank text gives ''. */
export function nameFrom(text: string): string {
  const start = text.trim().slice(0, 8 * limits.nameLength);
  return truncate(normaliseName(oneLine(start.toWellFormed())), limits.nameLength - ROOM_FOR_SUFFIX).trim();
}

/** The name for the `count`th holder of one name: `work`, `work 2`, `work 3`. */
export function numberedName(name: string, count: number): string {
  return count === 1 ? name : `${name} ${count}`;
}

export function showPath(path: readonly string[]): string {
  return path.length === 0 ? 'the directory' : path.join('/');
}
