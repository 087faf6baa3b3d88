import { RolebookError } from '../model/errors.js';
import { archive } from './archive/format.js';
import { csv } from './csv/format.js';
import type { Format, LineReader } from './format.js';
import { ldif } from './ldif/format.js';
import type { FormatName, ReadEvent, ReadOptions } from './record.js';
import { blocksOf, readAhead } from './text/blocks.js';
import { Decoder } from './text/decoder.js';
import { type ByteText, chosenEncoding, withoutBom } from './text/encodings.js';
import { LineSplitter } from './text/lines.js';
import { unsupportedKindOf } from './text/unsupported-files.js';
import { vcard } from './vcard/format.js';

/** In the order tried. A value in a file of one format may look like the start of a later one. */
const FORMATS: Readonly<Record<FormatName, Format>> = { archive, csv, ldif, vcard };

/** Reads a file as a stream, finding its format and encoding. A fault of the whole file throws a `RolebookError`. */
export async function* readRecords(
  bytes: AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): AsyncIterable<ReadEvent> {
  const encoding = options.encoding === undefined ? undefined : chosenEncoding(options.encoding);
  const readings: ReadEvent[] = [];
  const emit = (reading: ReadEvent): void => void readings.push(reading);
  const decoder = new Decoder(emit, encoding);
  let reader: LineReader | undefined;
  let start: ByteText = '';
  const lines = new LineSplitter((text, number) => reader?.line(text, number));
  const preview = (block: Buffer): void => {
    decoder.preview(block);
    if (!reader) start += block.toString('latin1');
  };

  for await (const block of readAhead(blocksOf(bytes, encoding), preview)) {
    reader ??= formatOf(withoutBom(start), options)?.open(decoder, emit, options.columns);
    start = '';
    lines.write(block);
    for (const reading of readings.splice(0)) yield reading;
  }
  if (!reader) throw unrecognised('The file is empty');
  lines.end();
  reader.end();
  for (const _ of reader.emitDeferred?.() ?? []) yield* readings.splice(0);
  yield* readings;
}

/** The chosen or recognised format. Undefined while the file's start is still blank. */
function formatOf(start: ByteText, { format: chosen, columns = [] }: ReadOptions): Format | undefined {
  if (start.trim() === '') return undefined;
  const foreign = unsupportedKindOf(start);
  if (foreign !== undefined) throw unrecognised(`The file is ${foreign}`);
  const found = chosen ? FORMATS[chosen] : Object.values(FORMATS).find((format) => format.recognises(start));
  if (columns.length === 0) {
    if (!found) throw unrecognised('The file is not in a known format. If it is a table, give --format csv');
    return found;
  }
  if (!found || found === csv) return csv;
  throw new RolebookError('BAD_USER_INPUT', 'The file is not a table, so it has no columns. Leave out --column.');
}

function unrecognised(fault: string): RolebookError {
  const known = Object.values(FORMATS).map(({ description }) => description);
  return new RolebookError('BAD_USER_INPUT', `${fault}. Rolebook reads ${known.join('; ')}.`);
}
