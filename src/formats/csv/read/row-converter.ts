import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { quote, RolebookError } from '../../../model/errors.js';
import { fileLimits, inMebibytes } from '../../limits.js';
import type { ColumnMapping, Emit } from '../../record.js';
import { readCell } from '../cells.js';
import { showTarget } from '../columns/targets.js';
import { DateColumn } from './dates.js';
import { layoutOf, type TableLayout } from './layout.js';
import { emitPerson } from './person.js';
import type { CsvRow } from './row-reader.js';

/** Turns the rows under one header into people. */
export class RowConverter {
  private readonly layout: TableLayout;
  private readonly headers: readonly string[];
  private readonly dates: ReadonlyMap<number, DateColumn>;
  private readonly deferred = new DeferredRows();

  constructor(
    header: CsvRow,
    private readonly separator: string,
    chosen: readonly ColumnMapping[],
    private readonly emit: Emit,
  ) {
    this.layout = layoutOf(header, chosen);
    this.headers = header.cells.map(readCell);
    const { columns } = this.layout;
    this.dates = new Map(
      columns.flatMap(({ field, header, detail }, index) =>
        field === 'dateOfBirth' ? [[index, new DateColumn(header, detail)]] : [],
      ),
    );
    emit({ kind: 'columns', columns: columns.map((column) => ({ column: column.header, field: showTarget(column) })) });
    for (const column of columns) {
      if (column.field !== 'ignore' || column.isChosen) continue;
      this.warn(header.line, `The column ${quote(column.header)} looks like a password, and is left out.`);
    }
  }

  add(batch: readonly CsvRow[]): void {
    const rows = batch.map((row) => this.read(row)).filter((row) => this.isPerson(row));
    let mustWait = !this.deferred.isEmpty;
    for (const { cells, line } of rows) {
      for (const [index, dates] of this.dates) {
        if (index >= cells.length) break;
        if (dates.observe(cells[index] ?? '', line)) mustWait = true;
      }
    }
    // Later rows wait too, so that people keep the order of the file.
    if (mustWait) this.deferred.add(rows);
    else this.emitPeople(rows);
  }

  *release(): Iterable<void> {
    for (const dates of this.dates.values()) dates.warnIfUnsettled(this.emit);
    for (const rows of this.deferred.take()) yield this.emitPeople(rows);
  }

  private read({ line, cells }: CsvRow): CsvRow {
    const texts = cells.map((cell, index) => {
      const text = cell && readCell(cell);
      if (text === '') return text;
      const column = this.layout.columns[index];
      if (text.includes('\n')) this.warnIfRowsInCell(text, line);
      return column?.placeholder?.test(text) ? '' : text;
    });
    return { line, cells: texts };
  }

  private isPerson({ line, cells }: CsvRow): boolean {
    if (cells.every((text) => text === '')) return false;
    // Files that were joined, or printed in pages, repeat their header.
    if (this.headers.every((header, index) => header === (cells[index] ?? ''))) return false;
    const [first = ''] = cells;
    // A horizontal rule, or the code fence around a table that was pasted from a chat.
    if (cells.length === 1 && /^[-=_`~]{3}[-=_`~]*$/.test(first)) return false;
    const isComment = /^#(?: |$)/.test(first) && cells.length < this.headers.length;
    if (isComment) this.warn(line, `The line ${quote(first)} is taken for a comment, and is left out.`);
    return !isComment;
  }

  private emitPeople(rows: readonly CsvRow[]): void {
    for (const { line, cells } of rows) {
      const texts = this.dates.size === 0 ? cells : cells.map((text, at) => this.dates.get(at)?.read(text) ?? text);
      emitPerson(this.layout, texts, line, this.emit);
    }
  }

  /** Two stray quotes make valid CSV of the rows between them. */
  private warnIfRowsInCell(text: string, line: number): void {
    const width = this.headers.length;
    const isRow = (part: string): boolean =>
      part.split(this.separator, width + 1).length === width && (width > 2 || part.includes('@'));
    if (text.split('\n', 1000).some(isRow)) {
      this.warn(line, 'A quoted cell holds lines that look like rows. If they are, a quote in this row is not closed.');
    }
  }

  private warn(line: number, message: string): void {
    this.emit({ kind: 'warning', line, message });
  }
}

/** Holds rows until the end of the file shows the order of day and month. Compressed, 100,000 take a few megabytes. */
class DeferredRows {
  private readonly batches: Buffer[] = [];
  private bytes = 0;

  get isEmpty(): boolean {
    return this.batches.length === 0;
  }

  add(rows: readonly CsvRow[]): void {
    // A copy, since zlib returns a view of a larger buffer.
    const batch = Buffer.from(deflateRawSync(JSON.stringify(rows), { level: 1 }));
    this.batches.push(batch);
    this.bytes += batch.length;
    if (this.bytes <= fileLimits.heldRowBytes) return;
    const fault = `the rows that wait for the order of day and month take more than ${inMebibytes(fileLimits.heldRowBytes)}`;
    const advice = "Give the order with --column 'Header=dateOfBirth:dmy' or :mdy.";
    throw new RolebookError('LIMIT_EXCEEDED', `line ${rows[0]?.line}: ${fault}. ${advice}`);
  }

  *take(): Iterable<readonly CsvRow[]> {
    for (const batch of this.batches.splice(0)) yield JSON.parse(inflateRawSync(batch).toString());
  }
}
