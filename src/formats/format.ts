import type { ColumnMapping, Emit } from './record.js';
import type { Decoder } from './text/decoder.js';
import type { ByteText } from './text/encodings.js';

/** Reads one file. It is handed the lines in order, without their endings, and emits what it finds. */
export interface LineReader {
  line(text: ByteText, number: number): void;
  end(): void;
  /** Called after `end`, for a reader that had to defer records. Each step emits a few, so memory stays flat. */
  emitDeferred?(): Iterable<void>;
}

/** A kind of file. To add one, implement this and list it in read.ts. */
export interface Format {
  /** Completes "Rolebook reads …" in the message for a file that no format recognises. */
  readonly description: string;
  /** `start` is about the first megabyte, so its last line may be cut short. */
  recognises(start: ByteText): boolean;
  open(decoder: Decoder, emit: Emit, columns?: readonly ColumnMapping[]): LineReader;
}
