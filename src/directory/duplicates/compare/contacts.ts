import { agrees, closest, type Finding, finding } from './findings.js';
import { endsAlike } from './phones.js';
import type { Address, Mailbox, Phone, Profile } from './profile.js';
import { bigramOverlap, isWithinSlips } from './similarity.js';
import type { Term } from './terms.js';

const EMAIL_LEVELS = ['same', 'slip', 'username', 'numbered', 'domain', 'different'] as const;
/** Shorter usernames, such as `info` or `mail`, recur at every domain. */
const SHORTEST_TELLING_USERNAME = 6;
/** Among the holders of one domain, the share whose username is close to a given one. It is high for similar names. */
const CLOSE_USERNAMES = 0.2;
/** Two spellings of one street share more of their pairs of letters than this, and two streets hardly ever do. */
const SAME_STREET_OVERLAP = 0.65;
/** About how many postal codes in use lie one slip from a given one. */
const CODES_WITHIN_SLIP = 20;

export function compareEmails(left: Profile, right: Profile): Finding | undefined {
  return closest(left.mailboxes, right.mailboxes, EMAIL_LEVELS, (one, other) => compareEmail(one, other, left));
}

function compareEmail(left: Mailbox, right: Mailbox, owner: Profile): Finding<'email'> {
  if (left.address === right.address) return finding('email', 'same', left.address);
  const isOneDomain = left.domain === right.domain;
  // A domain gives the second John Smith john.smith2, so a number at the end is no slip.
  const isNumbered =
    isOneDomain && (isNumberedFrom(left.local, right.local) || isNumberedFrom(right.local, left.local));
  if (isNumbered) return finding('email', 'numbered', left.domain);
  if (isWithinSlips(left.address.text, right.address.text, isOneDomain ? 2 : 3))
    return finding('email', 'slip', left.domain, right.domain, CLOSE_USERNAMES);
  if (isOneDomain) return finding('email', 'domain', left.domain);
  const isTelling = left.local === right.local && left.local.length >= SHORTEST_TELLING_USERNAME;
  return isTelling && !onlyRepeatsName(left.local, owner)
    ? finding('email', 'username', left.address, right.address)
    : finding('email', 'different');
}

function isNumberedFrom(numbered: string, plain: string): boolean {
  return numbered.startsWith(plain) && /\D$/.test(plain) && /^\d+$/.test(numbered.slice(plain.length));
}

/** Namesakes have such a username in common, and the name has been counted already. */
function onlyRepeatsName(local: string, { firstNames, surnames }: Profile): boolean {
  return !/\d/.test(local) && [...firstNames, ...surnames].some(({ text }) => local.includes(text));
}

/** A mobile number is one person's, where a home or an office shares its line. So they are separate fields. */
export function comparePhones(lefts: readonly Phone[], rights: readonly Phone[], findings: Finding[]): void {
  let line: Finding | undefined;
  let mobile: Finding | undefined;
  for (const left of lefts) {
    for (const right of rights) {
      if (!isSameNumber(left, right)) {
        if (left.isMobile && right.isMobile) mobile ??= finding('mobile', 'different');
      } else if (left.isMobile || right.isMobile) {
        findings.push(finding('mobile', 'same', left.digits, right.digits));
        return;
      } else if (!line?.left || left.digits.holders < line.left.holders) {
        line = finding('phone', 'same', left.digits, right.digits);
      }
    }
  }
  if (mobile) findings.push(mobile);
  if (line) findings.push(line);
  else if (!mobile && lefts.length > 0 && rights.length > 0) findings.push(finding('phone', 'different'));
}

function isSameNumber(left: Phone, right: Phone): boolean {
  if (left.extension && right.extension && left.extension !== right.extension) return false;
  return endsAlike(left.digits.text, right.digits.text);
}

/** Adds the findings on the two addresses that agree most. */
export function compareAddresses(lefts: readonly Address[], rights: readonly Address[], findings: Finding[]): void {
  let best: Finding[] = [];
  let most = -1;
  for (const left of lefts) {
    for (const right of rights) {
      const parts = compareAddress(left, right);
      const agreements = parts.filter(agrees).length;
      // One person's home and office differ as a matter of course.
      if (parts.length === 0 || agreements <= most || (agreements === 0 && left.isWork !== right.isWork)) continue;
      [best, most] = [parts, agreements];
    }
  }
  findings.push(...best);
}

function compareAddress(left: Address, right: Address): Finding[] {
  const parts = [
    left.city && right.city && compareCity(left.city, right.city),
    left.postalCode && right.postalCode && comparePostalCode(left.postalCode, right.postalCode),
    left.street && right.street && compareStreet(left, right, left.street.text, right.street.text),
  ].filter((part) => part !== undefined);
  // One move changes every part, so only the first that differs counts.
  const differing = parts.find((part) => !agrees(part));
  return parts.filter((part) => part === differing || agrees(part));
}

function compareCity(left: Term, right: Term): Finding<'city'> {
  if (left === right) return finding('city', 'same', left);
  const slips = Math.min(2, Math.floor(Math.max(left.text.length, right.text.length) / 3));
  return finding('city', isWithinSlips(left.text, right.text, slips) ? 'slip' : 'different', left, right);
}

function comparePostalCode(left: Term, right: Term): Finding<'postalCode'> {
  if (left === right) return finding('postalCode', 'same', left);
  const level = isWithinSlips(left.text, right.text, 1) ? 'slip' : 'different';
  return finding('postalCode', level, left, right, CODES_WITHIN_SLIP);
}

function compareStreet(left: Address, right: Address, one: string, other: string): Finding<'street'> {
  const length = Math.min(one.length, other.length);
  const isSameStreet =
    one === other ||
    (length > 3 && isWithinSlips(one, other, 1)) ||
    (length > 4 && bigramOverlap(one, other) >= SAME_STREET_OVERLAP);
  if (!isSameStreet) return finding('street', 'different');
  return left.number !== undefined && left.number === right.number
    ? finding('street', 'same', left.house, right.house)
    : finding('street', left.number && right.number ? 'otherNumber' : 'same', left.street, right.street);
}
