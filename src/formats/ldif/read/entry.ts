import { isUtf8 } from 'node:buffer';
import { fileLimits, type RecordSize } from '../../limits.js';
import type { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { imageTypeOf, MEMBER_ATTRIBUTES, SUPPLEMENT } from '../vocabulary.js';
import { type AttributeDescription, parseDescription } from './attribute-description.js';
import type { UnfoldedLine } from './line-block.js';

export interface LdifValue {
  readonly name: string;
  readonly options: string;
  /** Trimmed, and not empty. Binary data is a `data:` URI. */
  readonly text: string;
}

export interface LdifEntry {
  readonly line: number;
  dn: string;
  uuid?: string;
  supplement?: string;
  /** In lower case. */
  readonly classes: string[];
  readonly values: LdifValue[];
  /** The names of the attributes whose values were left out as secrets, and as links to files. */
  readonly secrets: string[];
  readonly urls: string[];
}

/** Why an entry cannot be read. It never quotes a value, which might be a secret. */
export interface EntryFault {
  readonly fault: string;
}

const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they tell binary data from text
const CONTROL = /[\0-\x08\x0e-\x1f]/;

/** `lines` start with the entry's `dn`. */
export function parseEntry(lines: readonly UnfoldedLine[], size: RecordSize, decoder: Decoder): LdifEntry | EntryFault {
  const entry: LdifEntry = { line: lines[0]?.line ?? 1, dn: '', classes: [], values: [], secrets: [], urls: [] };
  for (const { line, text } of lines) {
    const colon = text.indexOf(':');
    const description = colon < 0 ? undefined : parseDescription(text.slice(0, colon));
    if (!description || (text.startsWith('//', colon + 1) && /^https?$/.test(description.name))) {
      return {
        fault: `Line ${line} is not "attribute: value". If it continues the line above, start it with a blank.`,
      };
    }
    // A large group is bounded by its bytes and lines alone.
    if (!MEMBER_ATTRIBUTES.includes(description.name)) size.addProperty();
    if (description.isSecret) entry.secrets.push(description.name);
    else if (text[colon + 1] === '<') entry.urls.push(description.name);
    else if (!description.isOperational) {
      const isBase64 = text[colon + 1] === ':';
      const value = isBase64
        ? fromBase64(text.slice(colon + 2), description, line, decoder)
        : decoder.decode(text.slice(colon + 1), line).trim();
      if (value === undefined) return { fault: `The value on line ${line} is not valid base64. It may be cut off.` };
      if (description.name === 'changetype' && value.toLowerCase() !== 'add') {
        return {
          fault: `The changetype on line ${line} is not "add". Import a dump of whole entries, not of changes.`,
        };
      }
      if (value !== '') add(entry, description, value);
    }
  }
  return entry;
}

function add(entry: LdifEntry, { name, options }: AttributeDescription, text: string): void {
  if (name === 'dn') entry.dn = text;
  else if (name === 'objectclass') entry.classes.push(text.toLowerCase());
  else if (name === 'entryuuid') entry.uuid = text.toLowerCase();
  else if (options !== '' && name + options === SUPPLEMENT) entry.supplement = text;
  else if (name !== 'changetype' && name !== 'control') entry.values.push({ name, options, text });
}

function fromBase64(
  written: ByteText,
  description: AttributeDescription,
  line: number,
  decoder: Decoder,
): string | undefined {
  // Some people indent the folds of a long value by more than one blank.
  const pieces = written.split(/[ \t]+/, fileLimits.recordLines + 1);
  const data = pieces.join('');
  if (pieces.length > fileLimits.recordLines || data.length % 4 !== 0 || !BASE64.test(data)) return undefined;
  if (data === '') return '';
  if (!description.isBinary) {
    const bytes = Buffer.from(data, 'base64');
    // Some programs end a text with a NUL.
    const text = isUtf8(bytes) ? bytes.toString().replace(/\0$/, '') : undefined;
    if (text !== undefined && !text.includes('\0')) return withLineFeeds(text);
    const undecoded = bytes.toString('latin1');
    if (!CONTROL.test(undecoded)) return withLineFeeds(decoder.decode(undecoded, line));
  }
  return `data:${imageTypeOf(data) ?? 'application/octet-stream'};base64,${data}`;
}

/** `replace` holds all its matches at once, so a long value is worked through in pieces that cut no line ending. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text.trim();
  return text.replace(/.{1,4096}\n?/gs, (piece) => piece.split(/\r\n?/).join('\n')).trim();
}
