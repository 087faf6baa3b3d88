import { nameFrom, numberedName } from '../../model/item/names.js';
import { limits } from '../../model/limits.js';

export const HOME = 'home';
export const WORK = 'work';
export const MOBILE = 'mobile';
export const PAGER = 'pager';
export const UNNAMED_GROUP = 'Unnamed group';
export const NO_LABEL = 'other';
const VISIBLE = /[^\s\p{Cc}]/u;

const USUAL_LABELS: ReadonlyMap<string, string> = new Map([
  ['home', HOME],
  ['work', WORK],
  ['mobile', MOBILE],
  ['cell', MOBILE],
  ['other', NO_LABEL],
]);

/** A valid name, or ''. Only the start of the text is looked at, since a file's values may be huge. */
export function nameOf(text: string): string {
  const start = Math.max(0, text.search(VISIBLE));
  return nameFrom(text.slice(start, start + 8 * limits.nameLength));
}

export function isVisible(text: string | undefined): text is string {
  return text !== undefined && VISIBLE.test(text);
}

/** The role name for a label. The usual labels have one spelling, and a custom one stays as typed. */
export function labelName(label: string | undefined): string {
  if (label === undefined) return NO_LABEL;
  return USUAL_LABELS.get(label) ?? USUAL_LABELS.get(label.trim().toLowerCase()) ?? (nameOf(label) || NO_LABEL);
}

/** The label that a role's name stands for: `work` for `work 2`. */
export function labelOf(name: string): string {
  return labelName(name.replace(/ (?:[2-9]|[1-9]\d{1,2})$/, ''));
}

/** Numbers the names that repeat: `work`, `work 2`. Two names are the same if `keyOf` gives one text for both. */
export class UniqueNames {
  /** For each name that is taken, the last number that was put after it. */
  private readonly counts = new Map<string, number>();

  constructor(private readonly keyOf = (name: string): string => name) {}

  next(stem: string): string {
    const { counts, keyOf } = this;
    const stemKey = keyOf(stem);
    let count = (counts.get(stemKey) ?? 0) + 1;
    while (count > 1 && counts.has(keyOf(numberedName(stem, count)))) count++;
    const name = numberedName(stem, count);
    counts.set(stemKey, count);
    if (count > 1) counts.set(keyOf(name), 1);
    return name;
  }
}
