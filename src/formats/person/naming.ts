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

/** Hands out the names of one person's roles of one type: `work`, `work 2`. */
export class RoleNames {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  next(label: string): string {
    let count = (this.counts.get(label) ?? 0) + 1;
    while (this.taken.has(numberedName(label, count))) count++;
    const name = numberedName(label, count);
    this.counts.set(label, count);
    this.taken.add(name);
    return name;
  }
}
