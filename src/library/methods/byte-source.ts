import { badInput } from '../options.js';

/** A caller's stream, for one import. */
export class ByteSource implements AsyncIterable<Uint8Array> {
  #chunks: AsyncGenerator<Uint8Array, void> | undefined;

  constructor(private readonly stream: AsyncIterable<unknown>) {}

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    this.#chunks ??= onlyBytes(this.stream);
    return this.#chunks;
  }

  /** Left half read, it would hold its file open, and a second import would take the rest for a whole file. */
  async end(): Promise<void> {
    const hasBegun = this.#chunks !== undefined;
    const chunks = this[Symbol.asyncIterator]();
    try {
      // Until its first read, an iterator can neither close its stream nor hear of its errors.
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
