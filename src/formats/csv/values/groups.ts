import { fileLimits } from '../../limits.js';
import { nameOf } from '../../person/naming.js';
import { readLabel, readList } from '../cells.js';
import type { Dialect } from '../vocabulary/vocabulary.js';
import { namesInDns } from './directory-values.js';

/** Of the groups that Google makes itself, these are the ones that people put their contacts in. */
const CHOSEN_SYSTEM_GROUPS = /^(?:family|friends|coworkers)$/i;
const QUOTED = /"[^"]*"|'[^']*'/g;
const QUOTED_LIST = new RegExp(`^(?:${QUOTED.source})(?: ?[,;] ?(?:${QUOTED.source}))*$`);
const LONGEST_QUOTED_LIST = 100_000;
const DEEPEST_NESTING = 16;

/** The names in a cell that lists groups. */
export function groupsIn(text: string, { groupSeparator }: Dialect): string[] {
  return splitGroups(text, groupSeparator)
    .map((name) => readLabel(name.trim()))
    .filter(({ label, isStarred }) => !isStarred || CHOSEN_SYSTEM_GROUPS.test(label))
    .map(({ label }) => label);
}

function splitGroups(text: string, separator: Dialect['groupSeparator']): string[] {
  if (separator === ':::' || text.includes(':::')) return readList(text);
  // Mailchimp puts each tag in quotes of its own, and scripts write `['a', 'b']`.
  const list = text.length > LONGEST_QUOTED_LIST ? '' : text.replace(/^\[(["'].*|)\]$/s, '$1');
  if (text === '[]' || QUOTED_LIST.test(list)) return [...list.matchAll(QUOTED)].map(([name]) => name.slice(1, -1));
  return namesInDns(text) ?? text.split(separator ?? /[;,|\n]/, fileLimits.recordProperties + 1);
}

/** The names in `Sales/North`, from the top down. */
export function groupPath(text: string): string[] {
  const names = text.split('/').map(nameOf).filter(Boolean);
  return names.length > DEEPEST_NESTING ? [names.join('/')] : names;
}
