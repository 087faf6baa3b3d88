import { badInput, quote } from '../../model/errors.js';
import { RecordSize } from '../limits.js';

/** A line, with the deeper lines under it. */
export interface OutlineNode {
  readonly line: number;
  readonly word: string;
  readonly rest: string;
  readonly children: OutlineNode[];
}

/** A line that backslashes continue over several lines of the file. */
interface ContinuedLine {
  readonly line: number;
  readonly size: RecordSize;
  readonly pieces: string[];
}

const DEFAULT_TAB_STOP = 8;
export const TAB_STOP: RegExp = /^tabstop\s*=\s*(.*)$/is;

export function firstWord(text: string): string {
  return /^\S*/.exec(text)?.[0] ?? '';
}

export function isBlankOrComment(trimmed: string): boolean {
  return trimmed === '' || trimmed.startsWith('#');
}

/** Turns lines into a tree by their indentation, and passes on each top-level node once it is complete. */
export class OutlineParser {
  private tabStop = DEFAULT_TAB_STOP;
  private continued: ContinuedLine | undefined;
  /** The nodes from the top level down to the last line read. */
  private readonly open: { readonly depth: number; readonly node: OutlineNode }[] = [];
  private size = new RecordSize(1);

  constructor(private readonly onNode: (node: OutlineNode) => void) {}

  line(typed: string, number: number): void {
    const text = typed.trimEnd();
    if (!this.continued && isBlankOrComment(text.trimStart())) return;
    const goesOn = text.endsWith('\\');
    if (!this.continued && !goesOn) {
      this.add(text, number);
      return;
    }
    this.continued ??= { line: number, size: new RecordSize(number), pieces: [] };
    const { size, pieces } = this.continued;
    const piece = goesOn ? text.slice(0, -1) : text;
    const before = pieces.at(-1);
    size.addLine(text.length);
    // Indenting the rest of a value leaves one blank at most.
    pieces.push(before === undefined ? piece : piece.replace(/^\s+/, /\s/.test(before.slice(-1)) ? '' : ' '));
    if (!goesOn) this.finishContinued();
  }

  end(): void {
    this.finishContinued();
    this.closeTop();
  }

  private finishContinued(): void {
    const { continued } = this;
    this.continued = undefined;
    if (continued) this.add(continued.pieces.join('').trimEnd(), continued.line);
  }

  private add(text: string, line: number): void {
    const content = text.trimStart();
    if (content === '' || this.setsTabStop(content, line)) return;
    const depth = this.widthOf(text.slice(0, text.length - content.length));
    const word = firstWord(content);
    const node = { line, word, rest: content.slice(word.length).trimStart(), children: [] };
    if (depth <= (this.open[0]?.depth ?? depth)) {
      this.closeTop();
      this.size = new RecordSize(line);
    }
    this.size.addLine(text.length);
    while (depth <= (this.open.at(-1)?.depth ?? -1)) this.open.pop();
    this.open.at(-1)?.node.children.push(node);
    this.open.push({ depth, node });
  }

  private closeTop(): void {
    const [top] = this.open.splice(0);
    if (top) this.onNode(top.node);
  }

  private setsTabStop(content: string, line: number): boolean {
    const typed = TAB_STOP.exec(content)?.[1];
    if (typed === undefined) return false;
    if (!/^[1-9]\d?$/.test(typed)) {
      const fault = `line ${line}: the tab stop cannot be ${quote(typed)}`;
      throw badInput(`${fault}. Give a number from 1 to 99.`);
    }
    this.tabStop = Number(typed);
    return true;
  }

  private widthOf(indent: string): number {
    let width = 0;
    for (const blank of indent) width += blank === '\t' ? this.tabStop - (width % this.tabStop) : 1;
    return width;
  }
}
