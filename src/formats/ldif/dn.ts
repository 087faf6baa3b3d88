/** One `type=value` of a distinguished name, without its escapes. The type is in lower case. */
interface DnComponent {
  readonly type: string;
  readonly value: string;
}

/** Longer text is no name that a server would hold, and is compared as it stands. */
const LONGEST_DN = 8192;
/** Most names need nothing but lower case. */
const PLAIN_DN = /^(?:\w+=[\w.@'-]+(?: [\w.@'-]+)*(?:,(?!$)|$))+$/;
/** Thunderbird escapes nothing, so a separator counts only where another `type=` follows it. */
const PART = /\s*([\w.-]+)\s*=\s*("(?:\\.|[^"\\])*"(?=\s*(?:[,;+]|$))|(?:\\.|.)*?)(?:([,;+])(?=\s*[\w.-]+\s*=)|$)/gsy;

/** The relative names, from the entry up (RFC 4514). Empty if the text is no name. */
export function parseDn(dn: string): DnComponent[][] {
  const names: DnComponent[][] = [];
  if (dn.length > LONGEST_DN) return names;
  let parts: DnComponent[] = [];
  for (const [, type = '', written = '', separator] of dn.trim().matchAll(PART)) {
    parts.push({ type: type.toLowerCase(), value: unescaped(written) });
    if (separator === '+') continue;
    names.push(parts);
    parts = [];
  }
  return names;
}

function unescaped(written: string): string {
  if (!/["\\]/.test(written)) return written;
  return written
    .replace(/^"(.*)"$/s, '$1')
    .replace(/((?:\\[\da-f]{2})+)|\\(.)/gis, (_, hex: string | undefined, character: string) =>
      hex ? Buffer.from(hex.replaceAll('\\', ''), 'hex').toString() : character,
    );
}

export function escapeDnValue(value: string): string {
  return value.replace(/["+,;<>\\=]|^[ #]| $/g, '\\$&');
}

/** Text as LDAP compares it: without regard to letter case, width or runs of blanks. */
export function comparable(value: string): string {
  return value
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\0]+/g, ' ')
    .trim();
}

/** One spelling for all the ways to write a name. */
export function normalDn(dn: string): string {
  if (dn.length <= LONGEST_DN && PLAIN_DN.test(dn)) return dn.toLowerCase();
  const names = parseDn(dn).map((parts) =>
    parts.map(({ type, value }) => `${type}=${escapeDnValue(comparable(value))}`),
  );
  return names.length === 0 ? dn.toLowerCase() : names.map((parts) => parts.sort().join('+')).join(',');
}
