import { RolebookError } from '../model/errors.js';
import type { Format, LineReader } from './format.js';
import type { Reading, ReadOptions } from './record.js';
import { blocksOf, readAhead } from './text/blocks.js';
import { Decoder } from './text/decoder.js';
import { type ByteText, chosenEncoding, withoutMark } from './text/encodings.js';
import { LineSplitter } from './text/lines.js';
import { vcard } from './vcard/format.js';

const FORMATS: readonly Format[] = [vcard];

/** Reads a file as a stream, finding its format and encoding. A fault of the whole file throws a `RolebookError`. */
export async function* readRecords(
  bytes: AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): AsyncIterable<Reading> {
  const encoding = options.encoding === undefined ? undefined : chosenEncoding(options.encoding);
  const readings: Reading[] = [];
  const emit = (reading: Reading): void => void readings.push(reading);
  const decoder = new Decoder(emit, encoding);
  let reader: LineReader | undefined;
  const lines = new LineSplitter((text, number) => reader?.line(text, number));

  for await (const block of readAhead(blocksOf(bytes, encoding), (ahead) => decoder.preview(ahead))) {
    reader ??= formatOf(withoutMark(block.toString('latin1')))?.open(decoder, emit);
    lines.write(block);
    for (const reading of readings.splice(0)) yield reading;
  }
  if (!reader) throw unrecognised('The file is empty');
  lines.end();
  reader.end();
  yield* readings;
}

/** Undefined while there is only blank space to judge by. */
function formatOf(start: ByteText): Format | undefined {
  if (start.trim() === '') return undefined;
  const format = FORMATS.find((candidate) => candidate.recognises(start));
  if (!format) throw unrecognised('The file is not in a known format');
  return format;
}

function unrecognised(fault: string): RolebookError {
  const known = FORMATS.map(({ description }) => description).join('; ');
  return new RolebookError('BAD_USER_INPUT', `${fault}. Rolebook reads ${known}.`);
}
