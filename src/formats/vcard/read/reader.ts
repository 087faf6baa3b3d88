import type { Format, LineReader } from '../../format.js';
import { warningsAt } from '../../person/build.js';
import { withSupplement } from '../../person/supplement/apply.js';
import type { Emit } from '../../record.js';
import type { Decoder } from '../../text/decoder.js';
import { type ByteText, withoutBom } from '../../text/encodings.js';
import { SUPPLEMENT } from '../extras.js';
import { PropertyHeadCache } from '../property-head.js';
import { isGroup, readGroup } from './group.js';
import { readPerson } from './person.js';
import { propertiesOf, textOf } from './property.js';
import { UnfoldedCard } from './unfolded-card.js';

const BEGIN = /^([ \t]*)BEGIN[ \t]?:[ \t]?VCARD[ \t]*$/i;
const END = /^([ \t]*)END[ \t]?:[ \t]?VCARD/i;
/** Blanks, and the NULs and Ctrl-Z with which some devices fill the end of a file. */
const PADDING = /^[\s\p{Cc}]*$/u;

export const vcard: Format = {
  description: 'vCard files, in which each card starts with BEGIN:VCARD',
  recognises: (start) => /^[ \t]{0,80}BEGIN[ \t]?:[ \t]?VCARD[ \t]*$/im.test(start),
  open: (decoder, emit) => new CardReader(decoder, emit),
};

/** Splits a file into cards, and emits the record of each. */
class CardReader implements LineReader {
  private readonly heads = new PropertyHeadCache();
  private card: UnfoldedCard | undefined;
  /** Cards pasted from a mail or a page may be indented. The first line after BEGIN shows how far. */
  private indent: string | undefined;
  /** The blanks after BEGIN:VCARD. They are stripped from every line, since they would end up inside folded values. */
  private trailingBlanks = '';
  /** How many AGENT cards are open inside the card. */
  private agentDepth = 0;
  /** The first of the lines since the last card that belong to none. */
  private stray: { readonly line: number; readonly text: ByteText } | undefined;

  constructor(
    private readonly decoder: Decoder,
    private readonly emit: Emit,
  ) {}

  line(text: ByteText, number: number): void {
    let rest: ByteText | undefined = text;
    // Files joined end to end may have the next card's BEGIN on the line of an END.
    while (rest !== undefined) rest = this.card ? this.inside(this.card, rest, number) : this.outside(rest, number);
  }

  end(): void {
    if (this.card) this.refuse(this.card.line, 'The file ends before the END:VCARD of this card. It may be cut off.');
    else if (this.stray && 'BEGIN:VCARD'.startsWith(this.stray.text.toUpperCase())) {
      this.refuse(this.stray.line, 'The file ends in the first line of a card. It may be cut off.');
    } else this.reportStray();
  }

  private outside(text: ByteText, number: number): ByteText | undefined {
    if (BEGIN.test(text)) {
      this.reportStray();
      this.card = new UnfoldedCard(number);
      this.indent = undefined;
      this.trailingBlanks = text.slice(text.trimEnd().length);
      return undefined;
    }
    const end = END.exec(text);
    if (end) {
      this.refuse(this.stray?.line ?? number, `The card that ends on line ${number} has no BEGIN:VCARD.`);
      return withoutBom(text.slice(end[0].length));
    }
    if (!PADDING.test(text)) this.stray ??= { line: number, text };
    return undefined;
  }

  /** Returns what is left of the line for whatever follows the card. */
  private inside(card: UnfoldedCard, written: ByteText, number: number): ByteText | undefined {
    const text = this.withoutMargins(written);
    if (this.agentDepth === 0 && card.runsIntoAnother(text)) {
      this.refuse(card.line, `The card is cut off on line ${number - 1}, where the next one begins.`);
      this.card = new UnfoldedCard(number - 1);
      return written;
    }
    const begin = BEGIN.exec(text);
    const end = begin ? null : END.exec(text);
    // With a blank before it, it may be the folded text of a value.
    const isMarker = (begin ?? end)?.[1] === '' || this.agentDepth > 0;
    if (begin && card.awaitsAgent) this.agentDepth++;
    else if (begin && isMarker) {
      this.refuse(card.line, `The card has no END:VCARD before the next one begins on line ${number}.`);
      return written;
    }
    if (this.agentDepth > 0) {
      card.addAgentLine(text);
      if (end) this.agentDepth--;
    } else if (end && isMarker) {
      this.finish(card);
      return withoutBom(text.slice(end[0].length));
    } else card.addLine(text, number);
    return undefined;
  }

  private withoutMargins(written: ByteText): ByteText {
    this.indent ??= /^[ \t]*(?=[^ \t])/.exec(written)?.[0];
    const text = this.indent && written.startsWith(this.indent) ? written.slice(this.indent.length) : written;
    return this.trailingBlanks && text.endsWith(this.trailingBlanks)
      ? text.slice(0, -this.trailingBlanks.length)
      : text;
  }

  private finish(card: UnfoldedCard): void {
    this.card = undefined;
    const warn = warningsAt(card.line, this.emit);
    const properties = propertiesOf(card, this.heads, this.decoder, warn);
    const record = (isGroup(properties) ? readGroup : readPerson)(properties, card.line, warn);
    const supplement = properties.find(({ name }) => name === SUPPLEMENT);
    this.emit(supplement ? withSupplement(record, textOf(supplement), warn) : record);
  }

  private refuse(line: number, message: string): void {
    const uid = this.card?.contentLines.slice(0, -1).find(({ text }) => /^UID[;:]/i.test(text));
    this.emit({ kind: 'invalid', line, message, ...(uid && { text: uid.text }) });
    this.card = undefined;
    this.stray = undefined;
    this.agentDepth = 0;
  }

  private reportStray(): void {
    if (!this.stray) return;
    const message = 'Text outside BEGIN:VCARD and END:VCARD is left out.';
    this.emit({ kind: 'warning', line: this.stray.line, message });
    this.stray = undefined;
  }
}
