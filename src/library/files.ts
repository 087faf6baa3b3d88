import { importBytes, importUpload, type UploadInput } from '../directory/whole-files.js';
import type { Opened } from './opened.js';
import { ANYTHING, badInput, checkOptions, FUNCTION, optional, TEXT } from './options.js';
import type { Directory, ImportReport } from './types/directory.js';
import type { ExportFileInput, ImportFileInput } from './types/inputs.js';

export function files({ directory, check, lifetime }: Opened): Pick<Directory, 'importFile' | 'exportFile'> {
  async function importFile(input: ImportFileInput): Promise<ImportReport> {
    const { stream, ...others } = input?.content ?? {};
    if (stream !== undefined && (!stream?.[Symbol.asyncIterator] || Object.values(others).some(isGiven)))
      throw badInput('Give content only a stream, such as one from fs.createReadStream, or else text or base64.');
    // The schema knows no streams, so an empty text stands in for one.
    const upload = check.ofMutation<UploadInput>('importFile', stream ? { ...input, content: { text: '' } } : input);
    const report = await (stream ? importBytes(directory, onlyBytes(stream), upload) : importUpload(directory, upload));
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
    yield* directory.exportFile({
      ...input,
      format: check.of('input.format', 'FileFormat!', input.format),
      under: check.of('input.under', 'ItemRef', input.under),
    });
  }

  return {
    importFile: (input) => lifetime.run(() => importFile(input)),
    exportFile: (input) => lifetime.stream(exportFile(input)),
  };
}

function isGiven(value: unknown): boolean {
  return value !== undefined;
}

/** The readers find the encoding from the bytes, so text that was decoded already would be misread. */
async function* onlyBytes(stream: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const chunk of stream) {
    if (!ArrayBuffer.isView(chunk)) throw badInput('The stream must give bytes. Open it without an encoding.');
    // A source may fill the same buffer again.
    yield Buffer.from(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
  }
}
