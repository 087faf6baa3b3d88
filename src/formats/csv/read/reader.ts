import { badInput, quote } from '../../../model/errors.js';
import { isFilled } from '../../../model/text.js';
import type { Format, LineReader } from '../../format.js';
import { ldif } from '../../ldif/read/reader.js';
import { RecordSize } from '../../limits.js';
import type { ColumnMapping, Emit } from '../../record.js';
import { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { linesOf } from '../../text/lines.js';
import { vcard } from '../../vcard/read/reader.js';
import { findHeader, HEADER_LINES, type NumberedLine } from './header.js';
import { showHeaders } from './layout.js';
import { RowConverter } from './row-converter.js';
import { type CsvRow, RowReader } from './row-reader.js';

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

/** Keeps the first lines until it has found the header among them, and then passes on rows. */
class TableReader implements LineReader {
  private readonly firstLines: NumberedLine[] = [];
  private readonly firstSize = new RecordSize(1);
  private filledLines = 0;
  private rows: RowReader | undefined;
  private table: RowConverter | undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly emit: Emit,
    private readonly chosen: readonly ColumnMapping[] = [],
  ) {}

  line(bytes: ByteText, number: number): void {
    // Decoded before it is split: in Shift_JIS, a letter's second byte may be a separator. DOS files end with Ctrl-Z.
    const text = bytes === '\x1a' ? '' : this.decoder.decode(bytes, number);
    if (this.rows) {
      this.rows.line(text, number);
      return;
    }
    if (isFilled(text)) this.filledLines++;
    if (this.filledLines === 0) return;
    this.firstSize.addLine(text.length);
    this.firstLines.push({ text, number });
    if (this.filledLines === HEADER_LINES) this.start();
  }

  end(): void {
    (this.rows ?? this.start()).end();
  }

  emitDeferred(): Iterable<void> {
    return this.table?.release() ?? [];
  }

  private start(): RowReader {
    const lines = this.firstLines.splice(0);
    const header = findHeader(lines, this.chosen);
    // With chosen columns, the layout says which of them is missing.
    if (!header || (!header.isUsable && this.chosen.length === 0)) {
      const found = header ? `no column of names, emails or phones is among ${showHeaders(header.cells)}` : 'no header';
      const advice = "Add a header row, or give --column 'Header=field'.";
      throw badInput(`line ${header?.line ?? 1}: ${found}. ${advice}`);
    }
    const stray = lines.find(({ text, number }) => number < header.line && text.includes('@'));
    if (stray) {
      const message = `The line ${quote(stray.text)} is above the header on line ${header.line}, and is left out.`;
      this.emit({ kind: 'warning', line: stray.number, message });
    }
    const rows = new RowReader(header.separator, (batch) => this.addRows(batch, header), this.emit);
    this.rows = rows;
    for (const { text, number } of lines) if (number >= header.line) rows.line(text, number);
    return rows;
  }

  private addRows(rows: CsvRow[], { line, separator }: { readonly line: number; readonly separator: string }): void {
    if (!this.table) {
      const header = rows.shift();
      if (header?.line !== line) {
        throw badInput(`line ${line}: a quote in the header is not closed. Close it.`);
      }
      this.table = new RowConverter(header, separator, this.chosen, this.emit);
    }
    this.table.add(rows);
  }
}
