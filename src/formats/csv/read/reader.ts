import type { Format } from '../../format.js';
import { ldif } from '../../ldif/read/reader.js';
import { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { linesOf } from '../../text/lines.js';
import { vcard } from '../../vcard/read/reader.js';
import { HEADER_LINES } from './lines.js';
import { findShape } from './shape.js';
import { TableReader } from './table-reader.js';

export const csv: Format = {
  description: "CSV and lists of email addresses (for headers of your own, give --column 'Header=field')",
  recognises,
  open(decoder, emit, columns) {
    const table = new TableReader(emit, columns);
    return {
      // Decoded before it is split: in Shift_JIS, a letter's second byte may be a separator. DOS files end with Ctrl-Z.
      line: (bytes, number) => table.line(bytes === '\x1a' ? '' : decoder.decode(bytes, number), number),
      end: () => table.end(),
      emitDeferred: () => table.emitDeferred(),
    };
  },
};

function recognises(start: ByteText): boolean {
  // A card or an entry may stand in a quoted cell. Outside quotes, it shows that the file is no table.
  const unquoted = start.replace(/"[^"]*"?/g, '""');
  if (vcard.recognises(unquoted)) return false;
  const decoder = new Decoder(() => {});
  const lines = linesOf(start)
    .filter((text) => text.trim() !== '')
    .slice(0, HEADER_LINES)
    .map((text, index) => ({ text: decoder.decode(text, index + 1), number: index + 1 }));
  const shape = findShape(lines);
  if (shape?.evidence !== 'fair' && shape?.evidence !== 'strong') return false;
  // Under a header on the very first line, even `dn: ` only starts a cell.
  const isUnderHeader = shape.kind === 'header' && shape.line === 1 && !/^\s*(?:#|dn::? |version: ?1\s)/i.test(start);
  return isUnderHeader || !ldif.recognises(unquoted);
}
