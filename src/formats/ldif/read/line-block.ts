import { RecordSize } from '../../limits.js';
import type { ByteText } from '../../text/encodings.js';
import { isSpaceOrTab } from '../../text/lines.js';

export interface UnfoldedLine {
  readonly line: number;
  text: ByteText;
}

/** The lines between two blank ones: an entry, or what a program writes around the entries. */
export class LineBlock {
  readonly size: RecordSize;
  private readonly lines: ByteText[] = [];
  /** An entry pasted from a mail or a page may be indented. */
  private readonly indent: string;
  /** How many blanks every line ends in. They are stripped, since they would end up inside folded values. */
  private trailingBlanks = Number.POSITIVE_INFINITY;

  constructor(
    readonly line: number,
    first: ByteText,
  ) {
    this.size = new RecordSize(line);
    this.indent = /^[ \t]*/.exec(first)?.[0] ?? '';
    this.add(first);
  }

  /** Whether the line starts an entry, though no blank line came before it. */
  isEndedBy(text: ByteText): boolean {
    return /^dn ?:/i.test(this.withoutIndent(text));
  }

  add(text: ByteText): void {
    this.size.addLine(text.length);
    this.lines.push(this.withoutIndent(text));
    let blanks = 0;
    while (blanks < this.trailingBlanks && isSpaceOrTab(text[text.length - 1 - blanks])) blanks++;
    this.trailingBlanks = blanks;
  }

  /** Without the comments, which may be folded too. */
  unfolded(): UnfoldedLine[] {
    const unfolded: UnfoldedLine[] = [];
    let current: UnfoldedLine | undefined;
    this.lines.forEach((written, index) => {
      const text = this.trailingBlanks > 0 ? written.slice(0, -this.trailingBlanks) : written;
      if (current && isSpaceOrTab(text[0])) current.text += text.slice(1);
      else if (text !== '') {
        current = { line: this.line + index, text };
        if (text[0] !== '#') unfolded.push(current);
      }
    });
    return unfolded;
  }

  private withoutIndent(text: ByteText): ByteText {
    return this.indent !== '' && text.startsWith(this.indent) ? text.slice(this.indent.length) : text;
  }
}
