import { RolebookError } from '../../../model/errors.js';
import type { LeaveOut } from '../../exported-record.js';
import type { Emit, Format } from '../../format.js';
import { Decoder } from '../../text/decoder.js';
import type { RecordContent } from './record-cells.js';

/** What the format's own reader makes of the text of one record. Undefined if that is past the reader's limits. */
export function readBack(format: Format, text: string, leaveOut: LeaveOut): RecordContent | undefined {
  let record: RecordContent | undefined;
  const keep: Emit = (reading) => {
    if (reading.kind === 'person' || reading.kind === 'group') record = reading;
  };
  const reader = format.open(new Decoder(keep), keep);
  try {
    const lines = Buffer.from(text).toString('latin1').split(/\r?\n/);
    for (const [index, line] of lines.entries()) reader.line(line, index + 1);
    reader.end();
  } catch (error) {
    if (!(error instanceof RolebookError)) throw error;
  }
  if (!record) leaveOut('the details of records that are too large to be imported again');
  return record;
}
