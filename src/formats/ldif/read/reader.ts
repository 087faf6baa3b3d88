import { badInput, quote } from '../../../model/errors.js';
import type { Format, LineReader } from '../../format.js';
import { warningsAt } from '../../person/build.js';
import type { Emit } from '../../record.js';
import type { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { changeFault, parseEntry } from './entry.js';
import { ImpliedGroups } from './implied-groups.js';
import { LineBlock, type UnfoldedLine } from './line-block.js';
import { Modifications } from './modifications.js';
import { recordOf } from './records.js';

/** Blanks, and the NULs and Ctrl-Z with which some programs fill the end of a file. */
const PADDING = /^[ \p{Cc}]*$/u;
/** What ldapsearch writes besides entries. */
const SEARCH_REPORT = /^(?:search|result|matcheddn|text|control|pagedresults|ref) ?:/i;

/** Room for a title, or for what ldapsearch says while it logs in. */
const LINES_BEFORE_ENTRY = 8;

export const ldif: Format = {
  description: 'LDIF files, in which each entry starts with dn:',
  recognises,
  open: (decoder, emit) => new EntryReader(decoder, emit),
};

function recognises(start: ByteText): boolean {
  const lines = start.replace(/^#.*(?:[\r\n]+[ \t].*)*/gm, '').split(/[\r\n]+/, LINES_BEFORE_ENTRY);
  return (
    /^\s*(?:# extended LDIF|version: ?1\s*$)/.test(start) ||
    lines.some((line) => /^\s*dn ?:(?::|[^=]*=|\s*$)/i.test(line))
  );
}

/** Splits LDIF into entries, and emits the record of each. */
class EntryReader implements LineReader {
  private block: LineBlock | undefined;
  private readonly modifications: Modifications;
  private readonly impliedGroups = new ImpliedGroups();
  private hasSeenEntry = false;
  private readonly secrets = new SummaryWarning('Passwords and other login secrets that were left out');
  private readonly urls = new SummaryWarning('Values that were left out because they only point to a file or URL');
  private readonly others = new SummaryWarning(
    'Entries that were left out because they are neither a person nor a group',
  );

  constructor(
    private readonly decoder: Decoder,
    private readonly emit: Emit,
  ) {
    this.modifications = new Modifications(emit);
  }

  line(text: ByteText, number: number): void {
    if (text === '' || this.block?.isEndedBy(text)) this.finish();
    // Inside an entry, a line of blanks may be a piece of a folded value.
    if (this.block && (text[0] === ' ' || !PADDING.test(text))) this.block.add(text);
    else if (PADDING.test(text)) this.finish();
    else this.block = new LineBlock(number, text);
  }

  end(): void {
    this.finish();
    this.modifications.end();
    this.impliedGroups.emitAll(this.emit);
    for (const summary of [this.secrets, this.urls, this.others]) summary.report(this.emit);
  }

  private finish(): void {
    const { block } = this;
    if (!block) return;
    this.block = undefined;
    const lines = block.unfolded();
    const [first] = lines;
    if (first && /^dn ?:/i.test(first.text)) this.readEntry(first.line, lines, block);
    else this.readOtherLines(lines);
  }

  private readEntry(line: number, lines: readonly UnfoldedLine[], { size }: LineBlock): void {
    this.hasSeenEntry = true;
    const end = lines.findIndex(
      ({ text }, index) => /^search: \d/.test(text) && /^result:/.test(lines[index + 1]?.text ?? ''),
    );
    const entry = parseEntry(end < 0 ? lines : lines.slice(0, end), size, this.decoder);
    if (typeof entry === 'string') this.refuse(line, entry);
    else if (lines.length === 1)
      this.refuse(line, 'The entry ends after its dn. It may be cut off, or split by a blank line.');
    else if (entry.changeType === 'modify') {
      const changeLine = lines.find(({ text }) => /^changetype/i.test(text))?.line ?? line;
      if (!this.modifications.apply(entry)) this.refuse(line, changeFault(changeLine));
    } else {
      const record = recordOf(entry, warningsAt(line, this.emit));
      if (!record) {
        // A computer's classes begin with `person`.
        const kind = entry.classes.includes('computer') ? 'computer' : entry.classes.find((name) => name !== 'top');
        this.others.add(kind ?? 'no objectClass', line);
        if (entry.changeType) this.modifications.leaveOut(entry);
      } else {
        for (const name of entry.secrets) this.secrets.add(name, line);
        for (const name of entry.urls) this.urls.add(name, line);
        if (record.kind === 'group') this.impliedGroups.discard();
        else this.impliedGroups.addPerson(entry);
        if (record.kind === 'group' && entry.changeType) this.modifications.holdGroup(entry, record);
        else this.emit(record);
      }
    }
    if (end >= 0) this.readOtherLines(lines.slice(end));
  }

  private readOtherLines(lines: readonly UnfoldedLine[]): void {
    const strays = lines.filter((line) => !this.readReport(line));
    const [first] = strays;
    if (!first) return;
    const isPieceOfEntry = strays.some(({ text }) => /^(?:objectclass|cn|sn|mail|uid) ?:/i.test(text));
    if (this.hasSeenEntry || isPieceOfEntry) {
      this.refuse(first.line, 'These lines have no dn: above them. Add one, or remove the blank line before them.');
    } else this.emit({ kind: 'warning', line: first.line, message: 'Text before the first entry is left out.' });
  }

  /** Returns whether the line is about the file or the search, rather than part of an entry. */
  private readReport({ line, text }: UnfoldedLine): boolean {
    const version = /^version ?:\s*(\d+)\s*$/i.exec(text)?.[1];
    if (version !== undefined && version !== '1') {
      throw badInput(`line ${line}: only version 1 of LDIF is known. Export the file as that.`);
    }
    const result = /^result: *([1-9]\d{0,3})/i.exec(text)?.[1];
    if (result !== undefined) {
      const message = `The search ended with LDAP error ${result}, so entries may be missing.`;
      this.emit({ kind: 'warning', line, message });
    }
    return version !== undefined || SEARCH_REPORT.test(text);
  }

  private refuse(line: number, message: string): void {
    this.emit({ kind: 'invalid', line, message });
  }
}

const MOST_NAMED = 8;

/** Counts one kind of thing that a file has many of, for a single warning at its end. */
class SummaryWarning {
  private readonly names = new Set<string>();
  private count = 0;
  private firstLine = 0;

  constructor(private readonly what: string) {}

  add(name: string, line: number): void {
    if (this.count++ === 0) this.firstLine = line;
    if (this.names.size <= MOST_NAMED) this.names.add(name);
  }

  report(emit: Emit): void {
    if (this.count === 0) return;
    const names = [...this.names].map((name, index) => (index < MOST_NAMED ? quote(name) : '…')).join(', ');
    const message = `${this.what}: ${this.count.toLocaleString('en')} (${names}).`;
    emit({ kind: 'warning', line: this.firstLine, message });
  }
}
