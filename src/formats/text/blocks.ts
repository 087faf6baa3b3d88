import iconv from 'iconv-lite';
import { isWide, wideEncodingOf } from './encodings.js';

export const BLOCK_BYTES: number = 64 * 1024;
const BLOCKS_AHEAD = 16;

/** The file in ASCII-compatible blocks: UTF-16 and UTF-32 come out as UTF-8. */
export async function* blocksOf(bytes: AsyncIterable<Uint8Array>, chosen?: string): AsyncIterable<Buffer> {
  let first = true;
  let wide: ReturnType<typeof iconv.getDecoder> | undefined;
  const narrow = iconv.getEncoder('utf-8');
  for await (const block of evenBlocks(bytes)) {
    if (first) {
      const encoding = wideEncodingOf(block) ?? chosen;
      if (encoding !== undefined && isWide(encoding)) wide = iconv.getDecoder(encoding);
      first = false;
    }
    yield wide ? narrow.write(wide.write(block)) : block;
  }
  const rest = wide?.end();
  if (rest) yield narrow.write(rest);
}

/** Blocks of one size, so that no guess depends on how the source happened to cut its chunks. */
async function* evenBlocks(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  let block = Buffer.allocUnsafe(BLOCK_BYTES);
  let filled = 0;
  for await (const chunk of bytes) {
    for (let taken = 0; taken < chunk.length; ) {
      const part = chunk.subarray(taken, taken + BLOCK_BYTES - filled);
      block.set(part, filled);
      taken += part.length;
      filled += part.length;
      if (filled < BLOCK_BYTES) continue;
      yield block;
      block = Buffer.allocUnsafe(BLOCK_BYTES);
      filled = 0;
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

/** Shows each block to `preview` about a megabyte before passing it on. */
export async function* readAhead(
  blocks: AsyncIterable<Buffer>,
  preview: (block: Buffer) => void,
): AsyncIterable<Buffer> {
  const waiting: Buffer[] = [];
  for await (const block of blocks) {
    preview(block);
    waiting.push(block);
    if (waiting.length > BLOCKS_AHEAD) yield* waiting.splice(0, 1);
  }
  yield* waiting;
}

/** The first bytes of a stream, and the whole stream again. */
export async function peek(
  bytes: AsyncIterable<Uint8Array>,
  length: number,
): Promise<[start: Buffer, whole: AsyncIterable<Uint8Array>]> {
  const chunks = bytes[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < length) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await chunks.return?.();
    }
  }
  return [start.subarray(0, length), whole()];
}
