import { isUtf8 } from 'node:buffer';
import { fileLimits, type RecordSize } from '../../limits.js';
import { appendTo } from '../../maps.js';
import type { ExtraValue } from '../../person/record-values.js';
import type { Decoder } from '../../text/decoder.js';
import type { ByteText } from '../../text/encodings.js';
import { attributeKey, imageTypeOf, MEMBER_ATTRIBUTES, SUPPLEMENT } from '../vocabulary.js';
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
  /** Undefined in a plain dump. */
  changeType?: 'add' | 'modify';
  supplement?: string;
  /** In lower case. */
  readonly classes: string[];
  readonly values: LdifValue[];
  /** The DNs of the groups that the server says it is in. */
  readonly memberOf: string[];
  /** The names of the attributes whose values were left out as secrets, and as links to files. */
  readonly secrets: string[];
  readonly urls: string[];
}

const MEMBER_OF: readonly string[] = ['memberof', 'ismemberof'];
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they tell binary data from text
const CONTROL = /[\0-\x08\x0e-\x1f]/;

/** `lines` start with the `dn`. Returns the entry, or its fault. A fault quotes no value: it may be a secret. */
export function parseEntry(lines: readonly UnfoldedLine[], size: RecordSize, decoder: Decoder): LdifEntry | string {
  const entry: LdifEntry = {
    line: lines[0]?.line ?? 1,
    dn: '',
    classes: [],
    values: [],
    memberOf: [],
    secrets: [],
    urls: [],
  };
  for (const { line, text } of lines) {
    if (entry.changeType === 'modify' && text.trim() === '-') continue;
    const colon = text.indexOf(':');
    const description = colon < 0 ? undefined : parseDescription(text.slice(0, colon));
    if (!description || (text.startsWith('//', colon + 1) && /^https?$/.test(description.name))) {
      return `Line ${line} is not "attribute: value". If it continues the line above, start it with a blank.`;
    }
    // A large group is bounded by its bytes and lines alone.
    if (!MEMBER_ATTRIBUTES.includes(description.name)) size.addProperty();
    if (description.isSecret) entry.secrets.push(description.name);
    else if (text[colon + 1] === '<') entry.urls.push(description.name);
    else if (!description.isOperational || MEMBER_OF.includes(description.name)) {
      const isBase64 = text[colon + 1] === ':';
      const value = isBase64
        ? fromBase64(text.slice(colon + 2), description, line, decoder)
        : decoder.decode(text.slice(colon + 1), line).trim();
      if (value === undefined) return `The value on line ${line} is not valid base64. It may be cut off.`;
      if (description.name === 'changetype') {
        const type = value.toLowerCase();
        if (type !== 'add' && type !== 'modify') return changeFault(line);
        entry.changeType = type;
      }
      if (value !== '') add(entry, description, value);
    }
  }
  return entry;
}

export function changeFault(line: number): string {
  return `The changetype on line ${line} is not "add". Import a dump of whole entries, not of changes.`;
}

function add(entry: LdifEntry, { name, options }: AttributeDescription, text: string): void {
  if (name === 'dn') entry.dn = text;
  else if (name === 'objectclass') entry.classes.push(text.toLowerCase());
  else if (MEMBER_OF.includes(name)) entry.memberOf.push(text);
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

/** Tracks which of an entry's values have gone into fields. The rest become attributes. */
export class UnreadValues {
  private readonly byName = new Map<string, LdifValue[]>();
  private readonly taken = new Set<LdifValue>();

  constructor(private readonly values: readonly LdifValue[]) {
    for (const value of values) appendTo(this.byName, value.name, value);
  }

  /** The first value without options. Failing that, one in some language, which stays an attribute as well. */
  take(name: string): string | undefined {
    const values = this.byName.get(name);
    const plain = values?.find(({ options }) => options === '');
    if (plain) this.taken.add(plain);
    return (plain ?? values?.[0])?.text;
  }

  /** Takes the values without options that `accepts`. */
  takeAll(name: string, accepts: (text: string) => boolean = () => true): string[] {
    const values = this.byName.get(name)?.filter(({ options, text }) => options === '' && accepts(text)) ?? [];
    for (const value of values) this.taken.add(value);
    return values.map(({ text }) => text);
  }

  /** Calls `takes` on each remaining value, in order, and takes those for which it returns true. */
  takeWhere(takes: (value: LdifValue) => boolean): void {
    for (const value of this.values) if (!this.taken.has(value) && takes(value)) this.taken.add(value);
  }

  peek(name: string): string[] {
    return this.byName.get(name)?.map(({ text }) => text) ?? [];
  }

  rest(): ExtraValue[] {
    return this.values
      .filter((value) => !this.taken.has(value))
      .map(({ name, options, text }) => ({ key: attributeKey(name) + options, value: text }));
  }
}
