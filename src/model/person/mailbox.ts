import emailAddresses from 'email-addresses';
import { oneLine } from '../text.js';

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
  if (!address.includes('@') || address.length > LONGEST_ADDRESS) return undefined;
  const { username: local, domain } = splitAtSign(address);
  if (!isDomain(domain)) return undefined;
  if (hasOnlyOddDots(local) || DOT_ATOM.test(local)) return { username: local, domain };
  if (!/^"\P{Cc}+"$/u.test(local)) return undefined;
  const parsed = emailAddresses.parseOneAddress({ input: address, rfc6532: true, strict: true });
  return parsed?.type === 'mailbox' ? { username: parsed.local, domain } : undefined;
}

/** What stands before and after the last `@`, whatever that is. */
export function splitAtSign(text: string): AddressParts {
  const at = text.lastIndexOf('@');
  return { username: text.slice(0, at), domain: text.slice(at + 1) };
}

/** RFC 5322 wants `taro..y.` in quotes, but Japanese mobile carriers issued such addresses without. */
function hasOnlyOddDots(local: string): boolean {
  return !DOT_ATOM.test(local) && !local.startsWith('.') && DOT_ATOM.test(local.replaceAll('.', ''));
}

export function isDomain(domain: string): boolean {
  return domain.length <= LONGEST_ADDRESS && (DOT_ATOM.test(domain) || /^\[[\w.:]+\]$/.test(domain));
}

export function joinAddress(username: string, domain: string): string {
  return `${DOT_ATOM.test(username) ? username : quoted(username)}@${domain}`;
}

/** An RFC 5322 mailbox on one line, whatever its parts hold. */
export function formatMailbox(phrase: string | undefined, typed: string): string {
  const { username, domain } = splitAtSign(typed);
  const address = typed.includes('@') && hasOnlyOddDots(username) ? joinAddress(username, domain) : typed;
  const shown = oneLine(phrase ?? '');
  if (shown === '') return address;
  return `${WORDS.test(shown) ? shown : quoted(shown)} <${address}>`;
}

function quoted(text: string): string {
  return `"${text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').replace(/["\\]/g, '\\$&')}"`;
}
