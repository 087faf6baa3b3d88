import { createHash } from 'node:crypto';
import { RolebookError } from '../../model/errors.js';
import { inMebibytes } from '../limits.js';
import { BACKUP_NAME, BACKUP_VERSION, type BackupEntry, LONGEST_LINE_BYTES } from './entries.js';

/** A header, a line for each entry, and a last line with the checksum of the others. */
export async function* writeBackup(entries: AsyncIterable<BackupEntry>): AsyncIterable<string> {
  const hash = createHash('sha256');
  const lineOf = (value: object): string => {
    const line = `${JSON.stringify(value)}\n`;
    if (Buffer.byteLength(line) > LONGEST_LINE_BYTES) {
      const message = `An item is larger than a backup's limit of ${inMebibytes(LONGEST_LINE_BYTES)}: ${line.slice(0, 160)}…`;
      throw new RolebookError('LIMIT_EXCEEDED', message);
    }
    hash.update(line);
    return line;
  };
  yield lineOf({ format: BACKUP_NAME, version: BACKUP_VERSION });
  for await (const entry of entries) yield lineOf(entry);
  yield `${JSON.stringify({ end: { sha256: hash.digest('hex') } })}\n`;
}
