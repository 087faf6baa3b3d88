import type { ExportPiece } from '../../formats/exported-record.js';
import { inMebibytes } from '../../formats/limits.js';
import { RolebookError } from '../../model/errors.js';
import { limits } from '../../model/limits.js';
import { Semaphore } from '../../model/semaphore.js';
import type { DirectoryView } from '../view.js';
import type { ExportOptions } from './export-file.js';

/** These exports are built in memory, so the limit applies to the whole process. */
const exporting = new Semaphore(2);

/** Exports into one text, as the API returns it. A workbook is in base64. */
export function exportText(directory: DirectoryView, options: ExportOptions): Promise<string> {
  return exporting.run(async () => {
    const pieces: ExportPiece[] = [];
    let bytes = 0;
    for await (const piece of directory.exportFile(options)) {
      bytes += Buffer.byteLength(piece);
      if (bytes > limits.downloadBytes) {
        throw new RolebookError(
          'LIMIT_EXCEEDED',
          `An export through the API may have at most ${inMebibytes(limits.downloadBytes)}. Use "rolebook export" for this one.`,
        );
      }
      pieces.push(piece);
    }
    const binary = pieces.filter((piece) => typeof piece !== 'string');
    return binary.length > 0 ? Buffer.concat(binary).toString('base64') : pieces.join('');
  });
}
