import type { ByteText } from '../text/encodings.js';

export interface VcardParameter {
  /** In capitals. */
  readonly name: string;
  readonly value: string;
}

/** What stands before a property's value: `item1.TEL;TYPE=home:`. Its parameters are not decoded yet. */
export interface PropertyHead {
  /** In lower case, as is the group. */
  readonly name: string;
  readonly group: string | undefined;
  /** One for each type. CHARSET and ENCODING are not among them. */
  readonly parameters: readonly VcardParameter[];
  readonly charset: string | undefined;
  /** In lower case. vCard 3.0's `b` is given as `base64`. */
  readonly encoding: string | undefined;
  readonly length: number;
}

const NAME = /^(?:([\w-]{1,255})\.)?([\w-]{1,1000}|X-[ -9<-~]{1,255}) ?(?=[;:])/i;
const BARE_ENCODINGS = /^(?:QUOTED-PRINTABLE|BASE64|[78]BIT)$/i;
const HOLDS_BINARY = /^(?:PHOTO|LOGO|SOUND|KEY)$/i;
const WEB_SCHEME = /^https?$/i;
const MOST_PARAMETERS = 50;
const LONGEST_HEAD = 16 * 1024;
const LONGEST_CACHED_LINE = 1000;
const CACHE_SIZE = 1000;
const CARETS: Readonly<Record<string, string>> = { '^n': '\n', "^'": '"', '^^': '^' };

/** Caches parsed heads, since a file repeats the same few on every card. */
export class PropertyHeadCache {
  private readonly known = new Map<ByteText, PropertyHead>();

  /** Undefined if the line is no property. */
  of(text: ByteText): PropertyHead | undefined {
    const written = text.slice(0, text.indexOf(':') + 1);
    const known = this.known.get(written);
    if (known) return known;
    const head = parseHead(text.slice(0, LONGEST_HEAD));
    // A cached head is a slice, which keeps its whole line in memory.
    const isWorthKeeping = text.length <= LONGEST_CACHED_LINE && this.known.size < CACHE_SIZE;
    if (isWorthKeeping && head?.length === written.length && !WEB_SCHEME.test(head.name)) this.known.set(written, head);
    return head;
  }
}

function parseHead(text: ByteText): PropertyHead | undefined {
  const found = NAME.exec(text);
  if (!found?.[2]) return undefined;
  const parameters: VcardParameter[] = [];
  let charset: string | undefined;
  let encoding: string | undefined;
  let index = found[0].length;
  for (let count = 0; text[index] === ';' && count < MOST_PARAMETERS; count++) {
    const end = parameterEnd(text, index + 1);
    const { name, value } = parseParameter(text.slice(index + 1, end), found[2]);
    if (name === 'CHARSET') charset = value;
    else if (name === 'ENCODING') encoding = value.toLowerCase().replace(/^b$/, 'base64');
    else if (name !== 'TYPE' || !value.includes(',') || value.includes('(')) parameters.push({ name, value });
    else {
      const types = value.split(/\\?,/, MOST_PARAMETERS + 1);
      count += types.length - 1;
      for (const type of types) parameters.push({ name, value: type.trim() });
    }
    index = end;
  }
  // A web address on a line of its own is not a property called "https".
  if (text[index] !== ':' || (WEB_SCHEME.test(found[0]) && text.startsWith('//', index + 1))) return undefined;
  const group = found[1]?.toLowerCase();
  return { name: found[2].toLowerCase(), group, parameters, charset, encoding, length: index + 1 };
}

function parameterEnd(text: ByteText, start: number): number {
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === ';' || character === ':') return index;
    const opensQuote = character === '"' && (text[index - 1] === '=' || text[index - 1] === ',');
    if (opensQuote) index = Math.max(index, text.indexOf('"', index + 1));
  }
  return text.length;
}

function parseParameter(text: ByteText, property: string): VcardParameter {
  const name = /^ ?([\w-]+) ?=/.exec(text);
  const written = name ? text.slice(name[0].length) : text;
  // Only ASCII blanks go: 0xA0 may be half of a letter.
  const value = written.replaceAll('"', '').replace(/^ | $/g, '');
  const isEncoding = BARE_ENCODINGS.test(value) || (/^b$/i.test(value) && HOLDS_BINARY.test(property));
  const key = name?.[1]?.toUpperCase() ?? (isEncoding ? 'ENCODING' : 'TYPE');
  // Some programs escape the separators between types, as if they were text.
  return { name: key, value: key === 'TYPE' ? value.replace(/\\$/, '') : value };
}

/** Undoes the caret escapes of a parameter value (RFC 6868). */
export function withoutCarets(value: string): string {
  return value.includes('^') ? value.replace(/\^[n'^]/g, (caret) => CARETS[caret] ?? caret) : value;
}

/** The reverse of `formatParameters`. Malformed text gives none. */
export function parseParameters(text: string): VcardParameter[] {
  const written = `X;${text}:`;
  const head = text === '' || written.length > LONGEST_HEAD ? undefined : parseHead(written);
  if (head?.length !== written.length) return [];
  return head.parameters.map(({ name, value }) => ({ name, value: withoutCarets(value) }));
}

/** Parameters as vCard 4.0 writes them, without the first semicolon. */
export function formatParameters(parameters: readonly VcardParameter[]): string {
  return parameters
    .map(({ name, value }) => {
      const text = value.replaceAll('^', '^^').replaceAll('\n', '^n').replaceAll('"', "^'");
      return /[;:,]/.test(text) ? `${name}="${text}"` : `${name}=${text}`;
    })
    .join(';');
}
