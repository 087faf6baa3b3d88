import type { Format } from '../format.js';
import { ldif } from '../ldif/format.js';
import { Decoder } from '../text/decoder.js';
import type { ByteText } from '../text/encodings.js';
import { linesOf } from '../text/lines.js';
import { vcard } from '../vcard/format.js';
import { findHeader, HEADER_LINES } from './read/header.js';
import { TableReader } from './read/table-reader.js';

export const csv: Format = {
  description: "CSV with a header row (for headers of your own, give --column 'Header=field')",
  recognises,
  open: (decoder, emit, columns) => new TableReader(decoder, emit, columns),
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
  const header = findHeader(lines);
  if (!header?.isConvincing) return false;
  // Under a header on the very first line, even `dn: ` only starts a cell.
  return (header.line === 1 && !start.trimStart().startsWith('#')) || !ldif.recognises(unquoted);
}
