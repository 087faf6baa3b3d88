import type { Reading } from './record.js';
import type { Decoder } from './text/decoder.js';
import type { ByteText } from './text/encodings.js';

export type Emit = (reading: Reading) => void;

/** Reads one file. It is handed the lines in order, without their endings, and emits what it finds. */
export interface LineReader {
  line(text: ByteText, number: number): void;
  end(): void;
}

/** A kind of file. To add one, implement this and list it in read.ts. */
export interface Format {
  /** Completes "Rolebook reads …" in the message for a file that no format recognises. */
  readonly description: string;
  recognises(start: ByteText): boolean;
  open(decoder: Decoder, emit: Emit): LineReader;
}
