import type { FormatWriterOptions } from '../../exported-record.js';
import { foldLine } from '../../text/lines.js';
import { formatParameters, type VcardParameter } from '../property-head.js';

export type VcardVersion = NonNullable<FormatWriterOptions['vcardVersion']>;

const LINE_BYTES = 75;
const PRODUCT = '-//Rolebook//Rolebook//EN';
/** All but the tab and the line feed. */
const CONTROLS = /[^\P{Cc}\t\n]/gu;
/** A reader would take a parameter that holds one of these words for an order to decode the value. */
const ENCODING_WORDS = /QUOTED-PRINTABLE|BASE64|ENCODING/i;

/** Gathers the lines of one card. No value, label or parameter can end its own line. */
export class CardBuilder {
  private lines: string;
  private labels = 0;

  constructor(readonly version: VcardVersion) {
    this.lines = `BEGIN:VCARD\r\nVERSION:${version}\r\nPRODID:${PRODUCT}\r\n`;
  }

  /** `escaped` is the value as it stands in the file. */
  add(name: string, escaped: string, parameters: readonly VcardParameter[] = [], label?: string): void {
    const group = label === undefined ? '' : `item${++this.labels}.`;
    const safe = parameters.filter(({ name: key, value }) => key === 'ENCODING' || !ENCODING_WORDS.test(key + value));
    const head = safe.length === 0 ? '' : `;${formatParameters(safe)}`;
    this.addLine(`${group}${name.toUpperCase()}${head}:${escaped}`);
    if (label !== undefined) this.addLine(`${group}X-ABLabel:${escapeText(label)}`);
  }

  addText(name: string, text: string | undefined, parameters?: readonly VcardParameter[]): void {
    if (text?.trim()) this.add(name, escapeText(text), parameters);
  }

  /** Marks a value as the preferred one. */
  get preferred(): VcardParameter {
    return this.version === '4.0' ? { name: 'PREF', value: '1' } : { name: 'TYPE', value: 'pref' };
  }

  toString(): string {
    return `${this.lines}END:VCARD\r\n`;
  }

  private addLine(line: string): void {
    this.lines += foldLine(line.replace(CONTROLS, '').replaceAll('\n', '\\n'), LINE_BYTES, '\r\n');
  }
}

/** For a value of one part. Its semicolons stay bare, since some parsers, ical.js for one, would show the backslash. */
export function escapeText(text: string): string {
  return text.replace(/[\\,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
}

export function joinParts(parts: readonly (string | undefined)[], separator = ';'): string {
  return parts.map((part) => escapeText(part ?? '').replaceAll(';', '\\;')).join(separator);
}
