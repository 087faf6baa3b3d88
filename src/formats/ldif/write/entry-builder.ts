import { foldLine } from '../../text/lines.js';
import { equalityKey } from './syntax.js';

const LINE_WIDTH = 76;
const NEEDS_BASE64 = /^[ :<]|[^ -~]| $/;
const PHONE = /phone|^mobile$|^pager$/i;

/** Gathers the lines of one entry. It leaves out what a server would refuse: blank values, and equal ones. */
export class EntryBuilder {
  private readonly lines: string[] = [];
  private readonly written = new Set<string>();

  constructor(dn: string, classes: readonly string[]) {
    this.lines.push(ldifLine('dn', dn), ...classes.map((name) => ldifLine('objectClass', name)));
  }

  add(name: string, typed: string | undefined): void {
    const value = typed?.trim();
    if (!value) return;
    const key = equalityKey(value);
    if (this.isNew(name, PHONE.test(name) ? key.replace(/[ -]/g, '') : key)) this.lines.push(ldifLine(name, value));
  }

  addBinary(name: string, base64: string): void {
    if (this.isNew(name, base64)) this.lines.push(foldLine(`${name}:: ${base64}`, LINE_WIDTH, '\n'));
  }

  /** For a value that is known to be valid and new. */
  addUnchecked(name: string, value: string): void {
    this.lines.push(ldifLine(name, value));
  }

  toString(): string {
    return this.lines.join('');
  }

  private isNew(name: string, key: string): boolean {
    const { size } = this.written;
    return this.written.add(`${name}:${key}`).size > size;
  }
}

function ldifLine(name: string, value: string): string {
  if (value === '') return `${name}:\n`;
  const line = NEEDS_BASE64.test(value) ? `${name}:: ${Buffer.from(value).toString('base64')}` : `${name}: ${value}`;
  return foldLine(line, LINE_WIDTH, '\n');
}
