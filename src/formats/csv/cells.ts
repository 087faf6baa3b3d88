import { fileLimits } from '../limits.js';

// The syntax inside a CSV cell. An apostrophe, colon or star is escaped by one more of itself, so any value reads back.

/** The start of a cell that a spreadsheet would run as a formula. Some also accept the full-width signs. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

/** The text that a cell stands for. */
export function readCell(cell: string): string {
  const text = cell.trim();
  if (text.startsWith("'")) return FORMULA.test(text) ? text.slice(1) : text;
  // A formula that only keeps a spreadsheet from dropping leading zeros.
  return text.startsWith('="') && /^="[^"]*"$/.test(text) ? text.slice(2, -1).trim() : text;
}

/** For a cell that is text whatever it holds: escapes only what `readCell` would change. */
export function protectText(text: string): string {
  return readCell(text) === text ? text : `'${text}`;
}

export function writeRow(values: readonly (string | undefined)[]): string {
  return `${values.map(writeCell).join(',')}\r\n`;
}

function writeCell(value: string | undefined): string {
  if (!value) return '';
  const text = value.trim();
  const safe = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Google joins several values in one cell by ` ::: `. Blank values stay, so that parallel lists line up. */
export function readList(text: string): string[] {
  if (!text.includes(':::')) return [text];
  return text
    .split(/(?<!:):::(?!:)/, fileLimits.recordProperties + 1)
    .map((value) => value.trim().replace(/:(:{3,})/g, '$1'));
}

export function writeList(values: readonly string[]): string {
  return values.map((value) => value.replace(/:{3,}/g, ':$&')).join(' ::: ');
}

const STARS = /^\*+(?: |$)/;

/** Google puts `* ` before a preferred label, and before the groups that it makes itself. */
export function readLabel(text: string): { readonly label: string; readonly isStarred: boolean } {
  if (text === '*' || text.startsWith('* ')) return { label: text.slice(2).trim(), isStarred: true };
  return { label: STARS.test(text) ? text.slice(1) : text, isStarred: false };
}

export function writeLabel(label: string): string {
  return STARS.test(label) ? `*${label}` : label;
}

/** For the label of a fax, such as `Work Fax`, the label of its location. Undefined for any other label. */
export function faxLocationLabel(label: string): string | undefined {
  return /(?:^| )fax$/i.test(label) ? label.slice(0, -'fax'.length).trim() : undefined;
}
