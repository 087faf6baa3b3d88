import { foldLine } from '../../text/lines.js';
import { formatParameters, type VcardParameter } from '../property-head.js';
import { allowedParameters, type TypedValue, type VcardVersion } from './version-rules.js';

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
    const safe = allowedParameters(name, parameters, this.version).filter(
      ({ name: key, value }) => key === 'ENCODING' || !ENCODING_WORDS.test(key + value),
    );
    const head = safe.length === 0 ? '' : `;${formatParameters(safe)}`;
    this.addLine(`${group}${name.toUpperCase()}${head}:${escaped}`);
    if (label !== undefined) this.addLine(`${group}X-ABLabel:${this.escape(label)}`);
  }

  addText(name: string, text: string | undefined, parameters?: readonly VcardParameter[]): void {
    if (text?.trim()) this.add(name, this.escape(text), parameters);
  }

  addTyped(name: string, typed: TypedValue, others: readonly VcardParameter[] = [], label?: string): void {
    const { value, isText, parameters = [] } = typed;
    const rest = others.filter((other) => other.name !== 'VALUE');
    this.add(name, isText ? this.escape(value) : value, [...parameters, ...rest], label);
  }

  /** For a value of one part. 3.0 demands escaped semicolons. 4.0 does not, and some parsers would show the backslash. */
  escape(text: string): string {
    return this.version === '3.0' ? joinParts([text]) : escapeText(text);
  }

  toString(): string {
    return `${this.lines}END:VCARD\r\n`;
  }

  private addLine(line: string): void {
    this.lines += foldLine(line.replace(CONTROLS, '').replaceAll('\n', '\\n'), LINE_BYTES, '\r\n');
  }
}

function escapeText(text: string): string {
  return text.replace(/[\\,]/g, '\\$&').replace(/\r\n?|\n/g, '\\n');
}

export function joinParts(parts: readonly (string | undefined)[], separator = ';'): string {
  return parts.map((part) => escapeText(part ?? '').replaceAll(';', '\\;')).join(separator);
}
