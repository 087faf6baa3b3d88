import type { ByteText } from './encodings.js';

const KINDS: readonly (readonly [start: RegExp, kind: string])[] = [
  [/^PK\p{Cc}{2}/u, 'a workbook or a ZIP file: save the sheet as CSV, or unpack it'],
  [/^\xd0\xcf\p{Cc}\xe0/u, 'an Excel workbook or another Office file: save the sheet as CSV'],
  [/^(?:\p{Cc}\x8b|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd)/u, 'compressed: unpack it first'],
  [/^%PDF-/, 'a PDF document'],
  [/^\{\\rtf/, 'rich text: save it as plain text'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image'],
  [/^(?:\[\s*)*\{\s*["}]|^\[\s*["[\]]/, 'JSON'],
  [/^<(?:[?!]|(?:html|head|body|table|div|meta)\b|\w+(?: [^>]*)?>\s*<)/i, 'HTML or XML'],
];
const SNIFFED_BYTES = 1024;

/** Completes "The file is …" for the kinds of file that are given by mistake, whose text could pass for a table. */
export function unsupportedKindOf(start: ByteText): string | undefined {
  const text = start.trimStart().slice(0, SNIFFED_BYTES);
  return KINDS.find(([pattern]) => pattern.test(text))?.[1];
}
