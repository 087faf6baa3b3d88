import type { Format } from '../format.js';
import type { Emit } from '../record.js';
import type { ByteText } from '../text/encodings.js';
import { linesOf } from '../text/lines.js';
import { emitItem } from './items.js';
import { firstWord, isBlankOrComment, OutlineParser, TAB_STOP } from './outline.js';
import { isKnownWord, opensItem, SIGNATURE } from './vocabulary.js';

export const archive: Format = {
  description: 'User::Identity archives, in which fields are indented under a line such as "user ada"',
  recognises,
  open(decoder, emit) {
    let isExport = false;
    const signed: Emit = (event) =>
      emit(isExport && event.kind === 'person' ? { ...event, origin: 'archive rolebook' } : event);
    const outline = new OutlineParser((node) => emitItem(node, signed));
    return {
      line(text, number) {
        isExport ||= number === 1 && text.trim() === SIGNATURE;
        // Decoded before it is split: in Shift_JIS, the second byte of a letter may be that of a backslash.
        outline.line(text === '\x1a' ? '' : decoder.decode(text, number), number);
      },
      end: () => outline.end(),
    };
  },
};

const SNIFFED_LINES = 50;
/** Matches the header row of a table, and hardly ever the first line of an item. */
const HEADER = /[,;|]|^\w+\s+(?:name|id|address|e-?mail|phone)\b/i;

/** A first line such as `email address` or `list of members` may also start a table or prose, so more must follow. */
function recognises(start: ByteText): boolean {
  const lines = linesOf(start)
    .filter((text) => !isBlankOrComment(text.trim()))
    .slice(0, SNIFFED_LINES);
  const first = lines[0]?.trim() ?? '';
  if (TAB_STOP.test(first)) return true;
  if (!opensItem(firstWord(first))) return false;
  const indentOf = (text: string): number => text.length - text.trimStart().length;
  const top = indentOf(lines[0] ?? '');
  const fields = lines.filter((text) => indentOf(text) > top);
  if (fields.some((text) => isKnownWord(firstWord(text.trimStart())))) return true;
  const items = lines.filter((text) => indentOf(text) <= top).map((text) => text.trim());
  return items.every((text) => opensItem(firstWord(text)) && /^[a-z]+\s+\S/.test(text) && !HEADER.test(text));
}
