import { type ByteText, bytesOf } from '../../text/encodings.js';

const EQUALS = 0x3d;
/** `replace` holds all its matches at once, so a long value is worked through in pieces that cut no escape. */
const PIECE = /(?:\\.|.){1,4096}/gs;

export function fromQuotedPrintable(text: ByteText): ByteText {
  const bytes = bytesOf(text);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const digits = bytes[index] === EQUALS ? text.slice(index + 1, index + 3) : '';
    const isEscape = digits !== '' && /^[\da-f]{2}$/i.test(digits);
    bytes[length++] = isEscape ? Number.parseInt(digits, 16) : text.charCodeAt(index);
    if (isEscape) index += 2;
  }
  return bytes.toString('latin1', 0, length);
}

/** vCard 2.1 escapes only separators: any other backslash, as in `C:\new`, stands for itself. */
export function withVersion4Escapes(text: string): string {
  return text.includes('\\') ? text.replace(/\\(?![;,:])/g, '\\\\') : text;
}

/** Also reads `\:` and `\"`, which Apple and Google write. Before any other character a backslash stays. */
export function plainText(escaped: string): string {
  if (!escaped.includes('\\')) return escaped.trim();
  const characterOf = (pair: string): string => (pair === '\\n' || pair === '\\N' ? '\n' : pair.charAt(1));
  return escaped.replace(PIECE, (piece) => piece.replace(/\\[nN\\;,:"]/g, characterOf)).trim();
}

/** Splits at the separators that are not escaped. The last of `most` parts holds all the rest. */
export function splitEscaped(escaped: string, separators: string, most: number): string[] {
  if (separators.length === 1 && !escaped.includes('\\')) {
    const plain = escaped.split(separators, most + 1);
    if (plain.length <= most) return plain;
  }
  const parts: string[] = [];
  let start = 0;
  for (let index = 0; index < escaped.length && parts.length < most - 1; index++) {
    const character = escaped.charAt(index);
    if (character === '\\') index++;
    else if (separators.includes(character)) {
      parts.push(escaped.slice(start, index));
      start = index + 1;
    }
  }
  parts.push(escaped.slice(start));
  return parts;
}
