import emailAddresses from 'email-addresses';
import { oneLine } from './text.js';

// RFC 5322 section 3.2.3, with the non-ASCII characters of RFC 6532.
const ATOM = String.raw`[^\s\p{Cc}()<>[\]:;@\\,."]+`;
const DOT_ATOM = new RegExp(`^${ATOM}(?:\\.${ATOM})*$`, 'u');
const WORDS = new RegExp(`^${ATOM}(?: ${ATOM})*$`, 'u');
/** RFC 5321 allows 64 and 255 bytes. This bound only keeps the parser's work small. */
const LONGEST_ADDRESS = 1000;

export interface AddressParts {
  /** The local part, without quotes. */
  readonly username: string;
  readonly domain: string;
}

/** Splits a bare `local@domain`. Anything else, a mailbox with a display name too, gives undefined. */
export function splitAddress(address: string): AddressParts | undefined {
  const at = address.lastIndexOf('@');
  if (at < 1 || address.length > LONGEST_ADDRESS) return undefined;
  const local = address.slice(0, at);
  const domain = address.slice(at + 1);
  if (!isDomain(domain)) return undefined;
  if (DOT_ATOM.test(local)) return { username: local, domain };
  if (!/^"\P{Cc}+"$/u.test(local)) return undefined;
  const parsed = emailAddresses.parseOneAddress({ input: address, rfc6532: true, strict: true });
  return parsed?.type === 'mailbox' ? { username: parsed.local, domain } : undefined;
}

export function isDomain(domain: string): boolean {
  return domain.length <= LONGEST_ADDRESS && (DOT_ATOM.test(domain) || /^\[[\w.:]+\]$/.test(domain));
}

export function joinAddress(username: string, domain: string): string {
  return `${DOT_ATOM.test(username) ? username : quoted(username)}@${domain}`;
}

/** An RFC 5322 mailbox on one line, whatever its parts hold. */
export function formatMailbox(phrase: string | undefined, address: string): string {
  const shown = oneLine(phrase ?? '');
  if (shown === '') return address;
  return `${WORDS.test(shown) ? shown : quoted(shown)} <${address}>`;
}

function quoted(text: string): string {
  return `"${text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').replace(/["\\]/g, '\\$&')}"`;
}
