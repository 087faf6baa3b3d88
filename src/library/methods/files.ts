import { importBytes, importUpload, type UploadInput } from '../../directory/index.js';
import type { ExportPiece } from '../../formats/exported-record.js';
import { badInput } from '../../model/errors.js';
import { ANYTHING, FUNCTION, optional } from '../../model/untyped-values.js';
import type { Internals } from '../internals.js';
import { checkOptions, TEXT } from '../options.js';
import type { Directory, ImportReport } from '../types/directory.js';
import type { ExportFileInput, ExportWorkbookInput, ImportFileInput } from '../types/inputs.js';

type AnyExportInput = Omit<ExportFileInput, 'format'> & Pick<ExportFileInput | ExportWorkbookInput, 'format'>;

export function fileMethods({
  view,
  check,
  lifetime,
}: Internals): Pick<Directory, 'importFile' | 'listSources' | 'exportFile'> {
  async function importFile(input: ImportFileInput, bytes: ByteSource | undefined): Promise<ImportReport> {
    const { stream, ...others } = input?.content ?? {};
    if (stream !== undefined && (!bytes || Object.values(others).some((value) => value !== undefined)))
      throw badInput('Give content only a stream, such as one from fs.createReadStream, or else text or base64.');
    // The schema knows no streams, so an empty text stands in for one.
    const upload = check.ofMutation<UploadInput>('importFile', bytes ? { ...input, content: { text: '' } } : input);
    const report = await (bytes ? importBytes(view, bytes, upload) : importUpload(view, upload));
    const { created, updated, unchanged, skipped, missing, people, columns, transaction } = report;
    const warnings = report.warnings.map(({ line, message }) => (line === undefined ? { message } : { line, message }));
    return {
      created,
      updated,
      unchanged,
      skipped,
      missing,
      people,
      warnings,
      columns,
      ...(report.lookalikes && { lookalikes: report.lookalikes }),
      ...(transaction && { transaction }),
    };
  }

  async function* exportFile(input: AnyExportInput): AsyncGenerator<ExportPiece> {
    checkOptions('the input of exportFile', input, {
      format: ANYTHING,
      under: ANYTHING,
      status: ANYTHING,
      vcardVersion: optional([(value) => value === '3.0' || value === '4.0', '"3.0" or "4.0"']),
      baseDn: optional(TEXT),
      onWarning: optional(FUNCTION),
    });
    yield* view.exportFile({
      ...input,
      format: check.of('input.format', 'FileFormat!', input.format),
      under: check.of('input.under', 'ItemRef', input.under),
      status: check.of('input.status', 'UserStatus', input.status),
    });
  }

  return {
    importFile(input) {
      const stream = input?.content?.stream;
      const bytes = stream?.[Symbol.asyncIterator] ? new ByteSource(stream) : undefined;
      // `end` is not awaited: a stream that has stalled must not delay the result.
      return lifetime.run(() => importFile(input, bytes)).finally(() => void bytes?.end());
    },
    listSources: () => lifetime.run(() => view.sources()),
    // The format decides between text and bytes, which the overloads say and `tsc` cannot follow.
    exportFile: ((input: AnyExportInput) => lifetime.stream(exportFile(input))) as Directory['exportFile'],
  };
}

/** Wraps a caller's stream for one import, so that it can be closed however far it was read. */
class ByteSource implements AsyncIterable<Uint8Array> {
  #chunks: AsyncGenerator<Uint8Array, void> | undefined;

  constructor(private readonly stream: AsyncIterable<unknown>) {}

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    this.#chunks ??= onlyBytes(this.stream);
    return this.#chunks;
  }

  /** Closes the stream. Left half read, it would hold its file open, and a second import would get only the rest. */
  async end(): Promise<void> {
    const hasBegun = this.#chunks !== undefined;
    const chunks = this[Symbol.asyncIterator]();
    try {
      // Until its first read, an iterator can neither close its stream nor catch its errors.
      if (!hasBegun) await chunks.next();
      await chunks.return();
    } catch {
      // The caller has been told why the import failed.
    }
  }
}

/** The readers find the encoding from the bytes, so text that was decoded already would be misread. */
async function* onlyBytes(stream: AsyncIterable<unknown>): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of stream) {
    if (!ArrayBuffer.isView(chunk)) throw badInput('The stream must give bytes. Open it without an encoding.');
    // A source may fill the same buffer again.
    yield Buffer.from(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
  }
}
