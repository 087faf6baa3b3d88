import { fileLimitExceeded, fileLimits, inMebibytes } from '../limits.js';
import { type ByteText, withoutBom } from './encodings.js';

/** CR CR LF is one ending: it is what CRLF becomes when Windows writes it in text mode. */
const RETURNS_IN_ENDING = 2;

/** Cuts blocks into lines at LF, CRLF, CR CR LF or CR, and drops a byte-order mark from the start of any line. */
export class LineSplitter {
  private unfinished: ByteText = '';
  private number = 1;
  /** The CRs just read, which an LF may still turn into one ending. */
  private returns = 0;

  constructor(private readonly onLine: (text: ByteText, number: number) => void) {}

  write(block: Buffer): void {
    const text = block.toString('latin1');
    const next = (character: string, from: number): number => {
      const index = text.indexOf(character, from);
      return index < 0 ? text.length : index;
    };
    let start = 0;
    let feed = next('\n', 0);
    let carriage = next('\r', 0);
    for (let index = Math.min(feed, carriage); index < text.length; index = Math.min(feed, carriage)) {
      this.append(block, start, index);
      start = index + 1;
      if (index === feed) {
        feed = next('\n', start);
        this.returns = 0;
        this.finishLine();
      } else {
        carriage = next('\r', start);
        if (this.returns < RETURNS_IN_ENDING) this.returns++;
        else this.finishLine();
      }
    }
    this.append(block, start, block.length);
  }

  end(): void {
    if (this.unfinished !== '') this.finishLine();
  }

  private append(block: Buffer, start: number, end: number): void {
    if (start === end) return;
    for (; this.returns > 0; this.returns--) this.finishLine();
    // A new string, since a slice of the block's text would keep the whole block in memory.
    this.unfinished += block.toString('latin1', start, end);
    if (this.unfinished.length > fileLimits.lineBytes) {
      throw fileLimitExceeded(this.number, 'the line is longer', inMebibytes(fileLimits.lineBytes));
    }
  }

  private finishLine(): void {
    const text = withoutBom(this.unfinished);
    this.unfinished = '';
    this.onLine(text, this.number++);
  }
}

/** The lines of the start of a file, for a format to recognise it by. */
export function linesOf(start: ByteText): ByteText[] {
  return start.split(/[\r\n]+/);
}

/** Ends a line, and folds it as vCard and LDIF do: after `width` bytes it goes on in a new line, behind a blank. */
export function foldLine(line: string, width: number, ending: string): string {
  if (Buffer.byteLength(line) <= width) return line + ending;
  const bytes = Buffer.from(line);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; ) {
    let end = start + (start === 0 ? width : width - 1);
    // 10xxxxxx is the middle of a character.
    while (((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
    pieces.push(bytes.toString('utf8', start, end));
    start = end;
  }
  return pieces.join(`${ending} `) + ending;
}

export function isSpaceOrTab(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}
