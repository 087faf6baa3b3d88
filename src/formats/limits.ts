import { RolebookError } from '../model/errors.js';

const MEBIBYTE = 1024 * 1024;

/** The stated limits on files. docs/import.md lists them for users. */
export const fileLimits = {
  lineBytes: 32 * MEBIBYTE,
  recordBytes: 64 * MEBIBYTE,
  recordLines: 1_000_000,
  recordProperties: 250_000,
  groupsOfPerson: 1000,
  rowCells: 100_000,
  heldRowBytes: 128 * MEBIBYTE,
  workbookBytes: 128 * MEBIBYTE,
  unpackedWorkbookBytes: 512 * MEBIBYTE,
  workbookInflation: 100,
  workbookTextBytes: 128 * MEBIBYTE,
  workbookParts: 10_000,
} as const;

/** `what` names the thing and its fault, such as "the line is longer". */
export function fileLimitExceeded(line: number, what: string, limit: string | number): RolebookError {
  const fault = `line ${line}: ${what} than the limit of ${limit.toLocaleString('en')}`;
  return new RolebookError('LIMIT_EXCEEDED', `${fault}. Shorten or remove it.`);
}

export function inMebibytes(bytes: number): string {
  return `${bytes / MEBIBYTE} MiB`;
}

/** Measures one record while it is read, and throws as soon as it is past a limit. */
export class RecordSize {
  private bytes = 0;
  private lines = 0;
  private properties = 0;

  constructor(private readonly firstLine: number) {}

  addLine(length: number): void {
    this.bytes += length;
    if (this.bytes > fileLimits.recordBytes) this.refuse('is larger', inMebibytes(fileLimits.recordBytes));
    if (++this.lines > fileLimits.recordLines) this.refuse('has more lines', fileLimits.recordLines);
  }

  /** Parameters count as properties too. */
  addProperty(): void {
    if (++this.properties > fileLimits.recordProperties)
      this.refuse('has more properties and parameters', fileLimits.recordProperties);
  }

  private refuse(fault: string, limit: string | number): never {
    throw fileLimitExceeded(this.firstLine, `the record ${fault}`, limit);
  }
}
