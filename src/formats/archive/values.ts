import { printable } from '../../model/errors.js';
import { tryParseJson } from '../json-checks.js';
import type { RoleLink } from '../record.js';

// The format has no escapes. Text that it cannot hold is written as `= "…"`, a JSON string after an equals sign.

type LinkTarget = Omit<RoleLink, 'line'>;

const QUOTED = String.raw`"(?:[^"\\]|\\.){0,2000}"`;
const LINK_START = /(?:^|\s)=\s*user\s*\(/i;
const STEP = String.raw`\s*\(\s*(${QUOTED}|.*?)\s*\)`;
const LINK = new RegExp(String.raw`^=\s*user${STEP}\s*\.\s*(\w+)${STEP}$`, 'i');
const KEY = new RegExp(String.raw`^(?:${QUOTED}(?!\S)|\S*)`);
const LONGEST_LINK = 2000;

function quoted(text: string): string {
  return printable(JSON.stringify(text));
}

function unquoted(text: string): string | undefined {
  return text.startsWith('"') ? (tryParseJson(text) as string | undefined) : undefined;
}

/** The text of a value written as `= "…"`. Undefined for a plain value. */
export function escapedValue(typed: string): string | undefined {
  return typed.startsWith('=') ? unquoted(typed.slice(1).trimStart()) : undefined;
}

export function readValue(typed: string): string {
  return escapedValue(typed) ?? typed;
}

export function writeValue(text: string): string {
  const isPlain = text !== '' && text === text.trim() && !/^=|\\$|[\p{Cc}\u2028\u2029]/u.test(text);
  return isPlain && !LINK_START.test(text) ? text : `= ${quoted(text)}`;
}

/** What follows the word `attribute`: a key, quoted if it is not one word, and a value. */
export function readAttribute(typed: string): { readonly key: string; readonly value: string } {
  const key = KEY.exec(typed)?.[0] ?? '';
  return { key: unquoted(key) ?? key, value: readValue(typed.slice(key.length).trimStart()) };
}

export function writeAttribute(key: string, value: string): string {
  return `${/^[^\s\p{Cc}"]+$/u.test(key) ? key : quoted(key)} ${writeValue(value)}`;
}

/** Undefined if the text is not meant as a link. `link` is undefined if it is meant as one, and is malformed. */
export function readLink(typed: string): { readonly name: string; readonly link: LinkTarget | undefined } | undefined {
  const start = typed.search(LINK_START);
  if (start < 0 || escapedValue(typed) !== undefined) return undefined;
  // Blanks are collapsed as in any name, which also keeps the pattern from backtracking over long runs.
  const text = typed.length > LONGEST_LINK ? '' : typed.slice(start).trim().replace(/\s+/g, ' ');
  const [, user = '', type, name = ''] = LINK.exec(text) ?? [];
  const link = type && { user: unquoted(user) ?? user, type: type.toLowerCase(), name: unquoted(name) ?? name };
  return { name: typed.slice(0, start).trim(), link: link || undefined };
}

export function writeLink({ user, type, name }: LinkTarget): string {
  const step = (text: string): string => (/[()"]/.test(text) ? quoted(text) : text);
  return `${writeValue(name) === name && !name.includes('=') ? `${name} ` : ''}= user(${step(user)}).${type}(${step(name)})`;
}
