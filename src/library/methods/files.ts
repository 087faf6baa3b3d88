import type { UploadInput } from '../../directory/index.js';
import { importBytes, importUpload } from '../../directory/index.js';
import { ANYTHING, FUNCTION, optional } from '../../model/untyped-values.js';
import type { Opened } from '../opened.js';
import { badInput, checkOptions, TEXT } from '../options.js';
import type { Directory, ImportReport } from '../types/directory.js';
import type { ExportFileInput, ImportFileInput } from '../types/inputs.js';
import { ByteSource } from './byte-source.js';

export function files({ view, check, lifetime }: Opened): Pick<Directory, 'importFile' | 'exportFile'> {
  async function importFile(input: ImportFileInput, bytes: ByteSource | undefined): Promise<ImportReport> {
    const { stream, ...others } = input?.content ?? {};
    if (stream !== undefined && (!bytes || Object.values(others).some(isGiven)))
      throw badInput('Give content only a stream, such as one from fs.createReadStream, or else text or base64.');
    // The schema knows no streams, so an empty text stands in for one.
    const upload = check.ofMutation<UploadInput>('importFile', bytes ? { ...input, content: { text: '' } } : input);
    const report = await (bytes ? importBytes(view, bytes, upload) : importUpload(view, upload));
    const { created, updated, unchanged, skipped, columns, transaction } = report;
    const warnings = report.warnings.map(({ line, message }) => (line === undefined ? { message } : { line, message }));
    return { created, updated, unchanged, skipped, warnings, columns, ...(transaction && { transaction }) };
  }

  async function* exportFile(input: ExportFileInput): AsyncGenerator<string> {
    checkOptions('the input of exportFile', input, {
      format: ANYTHING,
      under: ANYTHING,
      vcardVersion: optional([(value) => value === '3.0' || value === '4.0', '"3.0" or "4.0"']),
      baseDn: optional(TEXT),
      onWarning: optional(FUNCTION),
    });
    yield* view.exportFile({
      ...input,
      format: check.of('input.format', 'FileFormat!', input.format),
      under: check.of('input.under', 'ItemRef', input.under),
    });
  }

  return {
    importFile(input) {
      const stream = input?.content?.stream;
      const bytes = stream?.[Symbol.asyncIterator] ? new ByteSource(stream) : undefined;
      // A stream that has stalled must not hold up the answer.
      return lifetime.run(() => importFile(input, bytes)).finally(() => void bytes?.end());
    },
    exportFile: (input) => lifetime.stream(exportFile(input)),
  };
}

function isGiven(value: unknown): boolean {
  return value !== undefined;
}
