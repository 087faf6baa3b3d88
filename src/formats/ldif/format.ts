import type { Format } from '../format.js';
import type { ByteText } from '../text/encodings.js';
import { EntryReader } from './read/entry-reader.js';

/** Room for a title, or for what ldapsearch says while it logs in. */
const LINES_BEFORE_ENTRY = 8;

export const ldif: Format = {
  description: 'LDIF files, in which each entry starts with dn:',
  recognises,
  open: (decoder, emit) => new EntryReader(decoder, emit),
};

function recognises(start: ByteText): boolean {
  const lines = start.replace(/^#.*(?:[\r\n]+[ \t].*)*/gm, '').split(/[\r\n]+/, LINES_BEFORE_ENTRY);
  return (
    /^\s*(?:# extended LDIF|version: ?1\s*$)/.test(start) ||
    lines.some((line) => /^\s*dn ?:(?::|[^=]*=|\s*$)/i.test(line))
  );
}
