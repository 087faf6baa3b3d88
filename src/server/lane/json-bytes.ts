// JSON goes straight into bytes. Joining small strings, and then encoding them, was a third of a page's cost.

const [QUOTE, BACKSLASH, SPACE, DELETE] = [0x22, 0x5c, 0x20, 0x7f];
const USUAL_BYTES = 256 * 1024;

/** Some of an answer, with the parts that had to wait and the offset at which each belongs. */
export interface Part {
  bytes?: Buffer;
  readonly later: (readonly [offset: number, part: Part])[];
}

/** Holds what is written until it is taken. Nothing may wait in between, so one serves every request. */
export class JsonBytes {
  length = 0;
  #bytes = Buffer.allocUnsafeSlow(USUAL_BYTES);

  byte(value: number): void {
    this.#withRoom(1)[this.length++] = value;
  }

  raw(json: Uint8Array): void {
    const bytes = this.#withRoom(json.length);
    let end = this.length;
    for (let at = 0; at < json.length; at++) bytes[end++] = json[at] as number;
    this.length = end;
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

  value(value: unknown): void {
    const json = JSON.stringify(value);
    this.length += this.#withRoom(3 * json.length).write(json, this.length);
  }

  take(): Buffer {
    const taken = Buffer.allocUnsafe(this.length);
    this.#bytes.copy(taken, 0, 0, this.length);
    this.length = 0;
    if (this.#bytes.length > USUAL_BYTES) this.#bytes = Buffer.allocUnsafeSlow(USUAL_BYTES);
    return taken;
  }

  #withRoom(more: number): Buffer {
    if (this.length + more > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * (this.length + more));
    return this.#bytes;
  }
}

export function joined(part: Part): Buffer {
  return part.later.length === 0 ? (part.bytes as Buffer) : Buffer.concat(piecesOf(part, []));
}

function piecesOf({ bytes = Buffer.alloc(0), later }: Part, pieces: Buffer[]): Buffer[] {
  let start = 0;
  for (const [offset, part] of later) {
    pieces.push(bytes.subarray(start, offset));
    piecesOf(part, pieces);
    start = offset;
  }
  pieces.push(bytes.subarray(start));
  return pieces;
}
