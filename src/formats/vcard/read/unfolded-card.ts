import { RecordSize } from '../../limits.js';
import type { ByteText } from '../../text/encodings.js';
import { isSpaceOrTab } from '../../text/lines.js';

/** A property's text on one line, or a line that is no property. */
export interface ContentLine {
  readonly line: number;
  text: ByteText;
  /** The lines of the card that a vCard 2.1 AGENT holds. */
  agent?: ByteText[];
}

/** Writers that cut lines at a fixed width use one of these, and put a blank of their own after the cut. */
const FIXED_WIDTHS: readonly number[] = [75, 76];
const NEVER_SPACED = /^(?:[\w-]+\.)?(?:EMAIL|URL|UID)[;:]/i;
const VERSION = /^VERSION[ \t]?:[ \t]?(\d)/i;
const LONGEST_AGENT_LINE = 200;
const AGENT = /^\s*(?:[\w-]+\.)?AGENT(?:;[^:]*)?:\s*$/i;

/** Joins the lines of one card: folds, the soft breaks of quoted-printable, and blocks of base64. */
export class UnfoldedCard {
  readonly contentLines: ContentLine[] = [];
  isVersion2 = false;
  private readonly size: RecordSize;
  private current: ContentLine | undefined;
  /** The current property's name and parameters, as far as they have been read. */
  private head: ByteText = '';
  private isHeadWhole = false;
  private encoding: 'quoted-printable' | 'base64' | undefined;
  private saysUtf8 = false;
  private foldsAtBlanks = false;
  /** The last line that was not blank. */
  private previous: ByteText = '';
  private isAfterSoftBreak = false;

  constructor(readonly line: number) {
    this.size = new RecordSize(line);
  }

  get awaitsAgent(): boolean {
    // The whole property counts, since a folded piece of any text may look like AGENT.
    const last = this.current?.agent ? this.previous : (this.current?.text ?? '');
    return last.length <= LONGEST_AGENT_LINE && AGENT.test(last);
  }

  /** Whether this card was cut off in the middle of its last line, and `text` is the second line of another. */
  runsIntoAnother(text: ByteText): boolean {
    return VERSION.test(text) && this.previous.endsWith('BEGIN:VCARD');
  }

  addLine(text: ByteText, number: number): void {
    this.size.addLine(text.length);
    const { current } = this;
    if (current && this.isAfterSoftBreak) this.extend(current, this.afterSoftBreak(text));
    else if (text === '') return;
    else if (current && isSpaceOrTab(text[0])) this.extend(current, this.unfold(text));
    else if (current && this.encoding === 'base64' && /^[\w+/=]+\s*$/.test(text)) this.extend(current, text);
    else this.start(text, number);
    this.previous = text;
  }

  addAgentLine(text: ByteText): void {
    this.size.addLine(text.length);
    if (!this.current || text === '') return;
    this.current.agent ??= [];
    this.current.agent.push(text);
    this.previous = text;
  }

  private start(text: ByteText, number: number): void {
    this.size.addProperty();
    this.current = { line: number, text: '' };
    this.contentLines.push(this.current);
    this.head = '';
    this.isHeadWhole = false;
    this.encoding = undefined;
    this.foldsAtBlanks = false;
    if (VERSION.exec(text)?.[1] === '2') this.isVersion2 = true;
    this.extend(this.current, isSpaceOrTab(text[0]) ? text.replace(/^[ \t]+/, '') : text);
  }

  private extend(current: ContentLine, text: ByteText): void {
    if (!this.isHeadWhole) this.readHead(text);
    const trimmed = this.encoding === 'quoted-printable' ? text.trimEnd() : '';
    this.isAfterSoftBreak = trimmed.endsWith('=');
    current.text += this.isAfterSoftBreak ? trimmed.slice(0, -1) : text;
  }

  private readHead(text: ByteText): void {
    const colon = text.indexOf(':');
    this.head += colon < 0 ? text : text.slice(0, colon + 1);
    if (colon < 0) return;
    this.isHeadWhole = true;
    if (!this.head.includes(';') && !this.isVersion2) return;
    for (let index = 0; index < this.head.length; index++) {
      if (this.head[index] === ';' || this.head[index] === ',') this.size.addProperty();
    }
    if (/[;=] ?"?QUOTED-PRINTABLE/i.test(this.head)) this.encoding = 'quoted-printable';
    else if (/[;=]"?BASE64|ENCODING="?B\b|\b(?:PHOTO|LOGO|SOUND|KEY)(?:;[^:]*)?;B[;:]/i.test(this.head))
      this.encoding = 'base64';
    this.saysUtf8 = this.encoding !== undefined && /UTF-?8/i.test(this.head);
    this.foldsAtBlanks = this.isVersion2 && this.encoding === undefined && !NEVER_SPACED.test(this.head);
  }

  /** A blank after a soft break is text, but not inside a UTF-8 letter: there it is a fold as well. */
  private afterSoftBreak(text: ByteText): ByteText {
    return /^[ \t]=[89AB]/i.test(text) && this.saysUtf8 ? text.slice(1) : text;
  }

  /** vCard 2.1 folds at a blank that belongs to the text. Later versions add one, as do some writers of 2.1. */
  private unfold(text: ByteText): ByteText {
    const cutsLetter = /^.[\x80-\xbf]/.test(text) && /[\x80-\xff]/.test(this.previous.slice(-1));
    return this.foldsAtBlanks && !cutsLetter && !FIXED_WIDTHS.includes(this.previous.length) ? text : text.slice(1);
  }
}
