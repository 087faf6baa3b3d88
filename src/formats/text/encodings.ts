import iconv from 'iconv-lite';
import { badInput, quote } from '../../model/errors.js';

/**
 * Bytes that are not decoded yet, one to a character. ASCII reads as itself, so a format can find its syntax first:
 * a fold may cut a letter in two, and each value may name its own encoding.
 */
export type ByteText = string;

export const UTF8 = 'utf-8';
export const WESTERN = 'windows-1252';
const UTF8_BOM: ByteText = '\xef\xbb\xbf';

export function withoutBom(text: ByteText): ByteText {
  return text.startsWith(UTF8_BOM) ? text.slice(UTF8_BOM.length) : text;
}

export function bytesOf(text: ByteText): Buffer {
  return Buffer.from(text, 'latin1');
}

/** Whether the encoding is UTF-16 or UTF-32, in which an ASCII letter takes more than a byte. */
export function isWide(encoding: string): boolean {
  return /^(?:utf-?(?:16|32)|ucs-?[24])(?:-?[lb]e)?$/.test(encoding);
}

export function isMultiByte(encoding: string): boolean {
  return iconv.decode(bytesOf('\xb0\xa1\x88\xa1'), encoding).length < 4;
}

const SYNTAX = 'BEGIN:vcard;=,"+1\\\n';

/** The name to decode by, or undefined unless this is a known encoding that leaves ASCII as it is. */
export function narrowEncoding(typed: string): string | undefined {
  const name = typed.trim().toLowerCase();
  if (/^utf-?8$/.test(name)) return UTF8;
  // Programs that say Latin-1 write its Windows superset, with the euro sign and curly quotes.
  if (/^(?:iso[-_]?8859-1|latin-?1|ansi)$/.test(name)) return WESTERN;
  if (!/^[a-z0-9][\w-]{0,39}$/.test(name) || !iconv.encodingExists(name)) return undefined;
  return iconv.decode(bytesOf(SYNTAX), name) === SYNTAX ? name : undefined;
}

/** Checks the encoding that the user asked for. */
export function chosenEncoding(typed: string): string {
  const name = typed.trim().toLowerCase();
  const encoding = isWide(name) && iconv.encodingExists(name) ? name : narrowEncoding(name);
  if (encoding !== undefined) return encoding;
  throw badInput(
    `There is no encoding ${quote(typed)}. Give --encoding a name such as utf-8, utf-16le, windows-1252 or shift_jis.`,
  );
}

const WIDE_BOMS: readonly (readonly [mark: ByteText, encoding: string])[] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];
const SNIFFED_BYTES = 1024;

/** UTF-16 or UTF-32 by its byte-order mark, or UTF-16 by the zero bytes on one side of its ASCII characters. */
export function wideEncodingOf(start: Buffer): string | undefined {
  const text = start.toString('latin1', 0, SNIFFED_BYTES);
  const marked = WIDE_BOMS.find(([mark]) => text.startsWith(mark));
  if (marked) return marked[1];
  let [little, big] = [0, 0];
  for (let index = 0; index + 1 < text.length; index += 2) {
    if (start[index] !== 0 && start[index + 1] === 0) little++;
    if (start[index] === 0 && start[index + 1] !== 0) big++;
  }
  if (Math.abs(little - big) <= text.length / 16) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}
