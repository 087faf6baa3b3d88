import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { RolebookError } from '../../../model/errors.js';
import { fileLimits, inMebibytes } from '../../limits.js';
import type { CsvRow } from './row-reader.js';

/** Holds rows until the end of the file shows the order of day and month. Compressed, 100,000 take a few megabytes. */
export class DeferredRows {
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
