// JSON goes straight into bytes. Joining small strings, and then encoding them, was a third of a page's cost.

const [QUOTE, BACKSLASH, SPACE, DELETE] = [0x22, 0x5c, 0x20, 0x7f];
const USUAL_BYTES = 256 * 1024;
const WORD = 4;

/** ASCII, in words of four bytes, which are quicker to copy. */
export interface PackedAscii {
  readonly words: readonly number[];
  readonly length: number;
}

export function packAscii(ascii: string): PackedAscii {
  const padded = Buffer.from(ascii.padEnd(Math.ceil(ascii.length / WORD) * WORD));
  const words = Array.from({ length: padded.length / WORD }, (_, at) => padded.readInt32LE(at * WORD));
  return { words, length: ascii.length };
}

/** Collects JSON as bytes until `take`. Writing and taking are synchronous, so all requests can share one buffer. */
export class JsonBuffer {
  length = 0;
  #bytes = Buffer.alloc(USUAL_BYTES);
  #view = new DataView(this.#bytes.buffer);

  byte(value: number): void {
    this.#withRoom(1)[this.length++] = value;
  }

  raw({ words, length }: PackedAscii): void {
    this.#withRoom(length + WORD);
    for (let at = 0; at < words.length; at++) this.#view.setInt32(this.length + at * WORD, words[at] as number, true);
    this.length += length;
  }

  string(text: string): void {
    const { length } = text;
    const bytes = this.#withRoom(length + 2);
    let end = this.length;
    bytes[end++] = QUOTE;
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code < SPACE || code > DELETE || code === QUOTE || code === BACKSLASH) {
        this.value(text);
        return;
      }
      bytes[end++] = code;
    }
    bytes[end++] = QUOTE;
    this.length = end;
  }

  /** Copies the JSON string that starts at `offset`, and has no escapes. Gives its length in bytes. */
  copyString(source: Buffer, offset: number): number {
    let length = 1;
    while (offset + length < source.length && source[offset + length++] !== QUOTE);
    const [bytes, start] = [this.#withRoom(length), this.length];
    for (let at = 0; at < length; at++) bytes[start + at] = source[offset + at] as number;
    this.length += length;
    return length;
  }

  value(value: unknown): void {
    const json = JSON.stringify(value);
    this.length += this.#withRoom(3 * json.length).write(json, this.length);
  }

  /** Empties the buffer into a Latin-1 string of its bytes, which Node sends in one write with the headers. */
  take(): string {
    const taken = this.#bytes.toString('latin1', 0, this.length);
    this.length = 0;
    if (this.#bytes.length > USUAL_BYTES) this.#resize(USUAL_BYTES);
    return taken;
  }

  #withRoom(more: number): Buffer {
    if (this.length + more > this.#bytes.length) this.#resize(2 * (this.length + more));
    return this.#bytes;
  }

  #resize(size: number): void {
    const bytes = Buffer.alloc(size);
    this.#bytes.copy(bytes, 0, 0, this.length);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }
}
