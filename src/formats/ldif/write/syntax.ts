import { domainToASCII } from 'node:url';
import { comparable, escapeDnValue, parseDn } from '../dn.js';

// Spells values so that the stock schemas of an LDAP server accept them.

/** The types in a DN that we write: each has a stock schema, and this structural class for a base entry. */
export const NAMING_CLASSES: ReadonlyMap<string, string> = new Map([
  ['dc', 'domain'],
  ['o', 'organization'],
  ['ou', 'organizationalUnit'],
  ['c', 'country'],
  ['l', 'locality'],
  ['st', 'locality'],
  ['cn', 'organizationalRole'],
  ['uid', 'account'],
]);

const NAMING_VALUES: Readonly<Record<string, RegExp>> = { dc: /^[\w-]+$/, c: /^[a-z]{2}$/i };

/**
 * Equal for all texts that a server holds equal. Servers lower the case of each letter by itself, and before they
 * decompose it, so this errs on the side of equal.
 */
export function equalityKey(text: string): string {
  return comparable(text)
    .toUpperCase()
    .normalize('NFKD')
    .replace(/\u0307/g, '')
    .toLowerCase();
}

/** The DN in its strict spelling, or undefined unless every server would take it. */
export function strictDn(typed: string): string | undefined {
  const names = parseDn(typed).map((parts) => {
    const [part] = parts;
    if (!part || parts.length > 1 || !NAMING_CLASSES.has(part.type)) return undefined;
    const value = part.value.trim();
    return (NAMING_VALUES[part.type] ?? /^\P{Cc}+$/u).test(value) ? `${part.type}=${escapeDnValue(value)}` : undefined;
  });
  return names.length > 0 && !names.includes(undefined) ? names.join(',') : undefined;
}

/** Only the characters of a printable string (RFC 4517, section 3.2). Undefined without a digit. */
export function printableNumber(typed: string): string | undefined {
  const text = typed
    .normalize('NFKC')
    .replace(/\p{Pd}/gu, '-')
    .replace(/[^A-Za-z\d'()+,./:=?-]+/g, ' ');
  return /\d/.test(text) ? text : undefined;
}

export function asciiText(text: string): string | undefined {
  return /^[ -~]+$/.test(text) ? text : undefined;
}

/** `mail` holds only ASCII. A domain has such a spelling, but a local part has none. */
export function asciiAddress(address: string): string | undefined {
  const at = address.lastIndexOf('@') + 1;
  const domain = asciiText(address.slice(at)) ?? domainToASCII(address.slice(at));
  return domain === '' ? undefined : asciiText(address.slice(0, at) + domain);
}

/** RFC 4517, section 3.3.28. */
export function postalAddress(lines: readonly string[]): string {
  return lines.map((line) => line.replace(/[\\$]/g, (character) => (character === '$' ? '\\24' : '\\5C'))).join(' $ ');
}
