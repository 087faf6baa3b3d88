import { quote } from '../../../model/errors.js';
import { splitAddress } from '../../../model/person/mailbox.js';
import { oneLine } from '../../../model/text.js';
import { personOf, warningsAt } from '../../person/build.js';
import { emptyDraft } from '../../person/draft.js';
import type { Emit } from '../../record.js';
import { targetOfHeader } from '../columns/header-meaning.js';
import { UNKNOWN } from '../columns/targets.js';
import { countNameWords } from '../values/shapes.js';
import { type NumberedLine, SNIFFED_LENGTH, TITLE_ROWS } from './lines.js';

// Addresses as they are copied from a mail program: one or more to a line, each perhaps with a name.

interface Mailbox {
  readonly name: string;
  readonly address: string;
}

interface ListLine {
  readonly mailboxes: readonly Mailbox[];
  /** Text after the last address that is not its name. A wrapped line ends in the middle of the next name. */
  readonly rest: string;
  /** Whether nothing in it looks like the cells of a table. */
  readonly isPlain: boolean;
}

const PART = String.raw`[^\s<>()[\]",;:|@]`;
/** An address, perhaps in brackets, and perhaps with a name in parentheses after it. */
const ADDRESS = new RegExp(
  String.raw`([<([] ?)?(?:mailto:)?(?<!${PART})(${PART}{1,320}@${PART}{1,320})(?: ?[>)\]])?(?: ?\(([^()@]{1,200})\))?`,
  'g',
);
const LINE_START = /^\s*(?:(?:to|cc|bcc|from|an|à|aan|para) ?:|[-*•]\s|\d{1,5}[.)]\s)/i;
const AROUND_NAME = /^[\s,;|"'“”]+|(?<![\s,;|"'“”:–-])[\s,;|"'“”:–-]+$/g;

function cleanName(text: string): string {
  return oneLine(text)
    .replace(AROUND_NAME, '')
    .replace(/\\(["\\])/g, '$1')
    .replace(/^(?:and|[&–-])(?: |$)/, '');
}

function parseLine(line: string): ListLine {
  const text = line.replace(LINE_START, '');
  const mailboxes: Mailbox[] = [];
  let isPlain = true;
  let end = 0;
  let isBracketed = false;
  for (const { 0: whole, 1: bracket, 2: typed = '', 3: comment, index } of text.matchAll(ADDRESS)) {
    const address = typed.replace(/^'(.*)'$/, '$1').replace(/\.$/, '');
    if (!splitAddress(address)) continue;
    const before = text.slice(end, index);
    const name = cleanName(before);
    isBracketed = bracket !== undefined;
    const isOwnCell = /[,;\t|]$/.test(before.replaceAll('"', '').replaceAll(' ', ''));
    // In `Email: a@example.org` the word is no name.
    if (name && (isOwnCell || (!isBracketed && (countNameWords(name) === 0 || targetOfHeader(name) !== UNKNOWN))))
      isPlain = false;
    mailboxes.push({ address, name: name.includes('@') && name === address ? '' : name || (comment ?? '') });
    end = index + whole.length;
    // Outlook repeats the address as the name: `'a@example.org' <a@example.org>`.
    if (mailboxes.at(-2)?.address === address && isBracketed && !name) mailboxes.pop();
  }
  const after = text.slice(end);
  const rest = cleanName(after).replace(/^\.$/, '');
  const last = mailboxes.at(-1);
  if (last && !last.name && /^ [^,;\t|]*$/.test(after) && countNameWords(rest) > 0)
    return { mailboxes: mailboxes.with(-1, { ...last, name: rest }), rest: '', isPlain };
  const isWrapped = isBracketed && mailboxes.length > 1 && !/\d/.test(rest);
  return { mailboxes, rest, isPlain: isPlain && last !== undefined && (rest === '' || isWrapped) };
}

/** The line on which a list of addresses begins, if the lines are one. */
export function findAddressList(lines: readonly NumberedLine[]): number | undefined {
  const filled = lines.filter(({ text }) => /[\p{L}\p{N}]/u.test(text.slice(0, SNIFFED_LENGTH)));
  const start = filled.findIndex(({ text }) => text.slice(0, SNIFFED_LENGTH).includes('@'));
  if (start < 0 || start > TITLE_ROWS) return undefined;
  const parsed = filled.slice(start).map(({ text }) => parseLine(sniffedPart(text)));
  const plain = parsed.filter(({ isPlain }) => isPlain).length;
  const withAddress = parsed.filter(({ mailboxes }) => mailboxes.length > 0).length;
  const isList = plain > 0 && plain >= withAddress * 0.8 && plain >= parsed.length * 0.6 && start <= Math.max(3, plain);
  return isList ? filled[start]?.number : undefined;
}

function sniffedPart(text: string): string {
  if (text.length <= SNIFFED_LENGTH) return text;
  const start = text.slice(0, SNIFFED_LENGTH);
  return start.slice(0, start.includes('>') ? start.lastIndexOf('>') + 1 : start.lastIndexOf('@') + 2);
}

/** Emits a person for each address. */
export class AddressListReader {
  private unfinished: NumberedLine | undefined;

  constructor(private readonly emit: Emit) {}

  line(text: string, number: number): void {
    if (!/[\p{L}\p{N}]/u.test(text)) return;
    const { mailboxes, rest } = parseLine(`${this.unfinished?.text ?? ''} ${text}`);
    this.unfinished = undefined;
    for (const { name, address } of mailboxes) {
      const draft = emptyDraft(number);
      draft.origin = 'csv sheet';
      draft.fields.fullName = name;
      draft.emails.push({ address });
      this.emit(personOf(draft, warningsAt(number, this.emit)));
    }
    if (rest !== '') this.unfinished = { text: rest, number };
    if (mailboxes.length < 2) this.end();
  }

  end(): void {
    if (!this.unfinished) return;
    const { text, number: line } = this.unfinished;
    this.unfinished = undefined;
    this.emit({ kind: 'warning', line, message: `${quote(text)} has no email address of its own, and is left out.` });
  }
}
