import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { badInput, printable, RolebookError } from '../../model/errors.js';
import { fileLimits, inMebibytes } from '../limits.js';

/** Elements are named without their namespace prefix, which differs between programs. */
export interface XmlHandlers {
  open?(name: string, attributes: Readonly<Record<string, string | undefined>>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** Small parts may be packed as tightly as they like. */
const ALWAYS_UNPACKED_BYTES = 4 * 1024 * 1024;
const DEEPEST_XML = 100;

export function damaged(cause: string): RolebookError {
  const fault = printable(cause.slice(0, 200)).replace(/\.$/, '');
  return badInput(`The file is a damaged workbook or ZIP file (${fault}). Open it in a spreadsheet and save it again.`);
}

export function tooLarge(fault: string): RolebookError {
  return new RolebookError('LIMIT_EXCEEDED', `The file is a workbook ${fault}. Save the sheet as CSV.`);
}

/** The ZIP file that a workbook is (ECMA-376, part 2). Its XML parts are unpacked as they are read. */
export class WorkbookPackage {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: ReadonlyMap<string, yauzl.Entry>,
  ) {}

  /** Checks the sizes that the parts state. yauzl stops a part that goes past its own. */
  static async open(bytes: Buffer): Promise<WorkbookPackage> {
    try {
      const zip = await yauzl.fromBufferPromise(bytes, { lazyEntries: true, autoClose: false });
      if (zip.entryCount > fileLimits.workbookParts)
        throw tooLarge(`of more than ${fileLimits.workbookParts.toLocaleString('en')} parts`);
      const entries = new Map<string, yauzl.Entry>();
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        unpacked += entry.uncompressedSize;
      }
      if (unpacked > fileLimits.unpackedWorkbookBytes)
        throw tooLarge(`that unpacks to more than ${inMebibytes(fileLimits.unpackedWorkbookBytes)}`);
      if (unpacked > Math.max(ALWAYS_UNPACKED_BYTES, bytes.length * fileLimits.workbookInflation))
        throw tooLarge(`that unpacks to more than ${fileLimits.workbookInflation} times its size`);
      return new WorkbookPackage(zip, entries);
    } catch (error) {
      throw asRefusal(error);
    }
  }

  /** Undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Parses a part that is read into memory. */
  async parse(part: string, handlers: XmlHandlers): Promise<void> {
    if ((this.sizeOf(part) ?? 0) > fileLimits.workbookTextBytes)
      throw tooLarge(`whose texts or styles take more than ${inMebibytes(fileLimits.workbookTextBytes)}`);
    for await (const _ of this.parseInSteps(part, handlers));
  }

  /** Pauses after each piece of the part, so that the caller can pass on what the handlers have found. */
  async *parseInSteps(part: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damaged(`it lacks ${part}`);
    const parser = parserFor(handlers);
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let checksum = 0;
    try {
      for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
        checksum = crc32(chunk, checksum);
        parser.write(decoder.decode(chunk, { stream: true }));
        yield;
      }
      if (checksum !== entry.crc32) throw damaged(`the checksum of ${part} is wrong`);
      parser.close();
    } catch (error) {
      throw asRefusal(error);
    }
  }
}

/** saxes expands no entities of a document's own, so none can inflate it. */
function parserFor({ open, text, close }: XmlHandlers): SaxesParser {
  const parser = new SaxesParser({ position: false });
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > DEEPEST_XML) throw damaged('its XML is nested too deeply');
    open?.(localName(name), attributes as Record<string, string>);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    close?.(localName(name));
  });
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);
  return parser;
}

function asRefusal(error: unknown): RolebookError {
  return error instanceof RolebookError ? error : damaged(error instanceof Error ? error.message : String(error));
}
