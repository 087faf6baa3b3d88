// An own role type keeps its names, even if a later release of Rolebook uses one of them. Callers then find ours with a
// prefix. Inside, it is the other way round: our code uses its usual names, and the own name carries a mark.

import { capitalise } from '../text.js';

/** No name of ours, and none that a definition may have, holds an underscore. */
const MARK = 'Own_';

export function markOwn(name: string): string {
  return MARK + name;
}

export function isMarkedOwn(name: string): boolean {
  return name.startsWith(MARK);
}

/** Takes the mark off a name, or off the names in a text. */
export function unmarked(text: string): string {
  return text.replaceAll(MARK, '');
}

/** What callers call a field or type of ours whose name is taken: `rolebookReports`, `RolebookPhoneNumber`. */
export function nameBesideOwn(name: string, isTaken: (name: string) => boolean): string {
  const prefixed = (/^[A-Z]/.test(name) ? 'Rolebook' : 'rolebook') + capitalise(name);
  return isTaken(prefixed) ? nameBesideOwn(prefixed, isTaken) : prefixed;
}
