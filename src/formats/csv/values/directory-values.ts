import { isUtf8 } from 'node:buffer';
import { parseDn } from '../../ldif/dn.js';
import { guidOf, keyOfServerId } from '../../ldif/server-id.js';
import { fileLimits } from '../../limits.js';

// Cells as directory servers write them.

const HEX = /^X'([\da-f]+)'$/i;
const MOST_ALIASES = 2000;

function bytesIn(text: string): Buffer | undefined {
  const hex = HEX.exec(text)?.[1];
  return hex === undefined ? undefined : Buffer.from(hex, 'hex');
}

/** Without `-u`, csvde writes text past ASCII as `X'…'`, in UTF-8. It does the same with binary values, which stay. */
export function decodeHexText(text: string): string {
  const bytes = text.startsWith("X'") ? bytesIn(text) : undefined;
  return bytes && isUtf8(bytes) && !/[^\P{Cc}\r\n\t]/u.test(bytes.toString()) ? bytes.toString() : text;
}

/** A server's id in the form that LDIF gives it, so that either export finds the same person. */
export function readServerId(text: string): string {
  const bytes = bytesIn(text);
  return (bytes ? guidOf(bytes) : keyOfServerId(text)) ?? text;
}

/** The first name of each DN in a `memberOf`. Undefined for other text. */
export function namesInDns(text: string): string[] | undefined {
  if (!/^(?:cn=|X')/i.test(text)) return undefined;
  return text
    .split(/(?<!\\);/, fileLimits.recordProperties + 1)
    .map((dn) => parseDn(decodeHexText(dn).replaceAll('\\\\', '\\'))[0]?.[0]?.value ?? dn);
}

/** The email addresses among Exchange's `SMTP:a@example.org;smtp:b@example.org;X500:…`. Capitals mark the main one, which comes first. */
export function proxyAddressesIn(text: string): string[] {
  const entries = text
    .split(/[;,+ ](?=[ "]{0,2}\w{1,20}:)/, MOST_ALIASES)
    .map((entry) => /^[\s"[]*(smtp):([^\s"\];,]+)/i.exec(entry) ?? []);
  const withScheme = (isMain: boolean): string[] =>
    entries.flatMap(([, scheme, address]) => (address !== undefined && (scheme === 'SMTP') === isMain ? address : []));
  return [...withScheme(true), ...withScheme(false)];
}

/** Whether an `objectClass` is that of a person. A computer is also a `user`. */
export function isPersonClass(text: string): boolean {
  return /user|person|contact|account/i.test(text) && !/computer|serviceaccount/i.test(text);
}
