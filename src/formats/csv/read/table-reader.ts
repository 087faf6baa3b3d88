import { quote, RolebookError } from '../../../model/errors.js';
import { isFilled } from '../../../model/text.js';
import type { Emit, LineReader } from '../../format.js';
import { RecordSize } from '../../limits.js';
import type { ColumnMapping } from '../../record.js';
import type { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { findHeader, HEADER_LINES, type NumberedLine } from './header.js';
import { showHeaders } from './layout.js';
import { RowConverter } from './row-converter.js';
import { type CsvRow, RowReader } from './row-reader.js';

/** Keeps the first lines until it has found the header among them, and then passes on rows. */
export class TableReader implements LineReader {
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
      throw new RolebookError('BAD_USER_INPUT', `line ${header?.line ?? 1}: ${found}. ${advice}`);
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
        throw new RolebookError('BAD_USER_INPUT', `line ${line}: a quote in the header is not closed. Close it.`);
      }
      this.table = new RowConverter(header, separator, this.chosen, this.emit);
    }
    this.table.add(rows);
  }
}
