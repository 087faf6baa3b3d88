import { agrees, closest, type Finding, finding } from './findings.js';
import { areNeighbouringNames, areShortForOneName, isFeminineOf, isShortFor, mayBeShortFor } from './nicknames.js';
import type { Profile } from './profile.js';
import { isWithinSlips } from './similarity.js';
import type { Term } from './terms.js';

const FIRST_NAME_LEVELS = ['same', 'short', 'slip', 'initial', 'similar', 'feminine', 'different'] as const;
const SURNAME_LEVELS = ['same', 'slip', 'part', 'initial', 'similar', 'different'] as const;

/** A shorter name is part of too many words, and one slip makes another name of it. */
const SHORTEST_TELLING_NAME = 4;
/** Several names lie within two slips of any name. */
const SIMILAR_NAMES = 4;

/** Adds the findings on first name and surname, read crosswise if only that makes them agree. */
export function compareNames(left: Profile, right: Profile, findings: Finding[]): void {
  let first = compareFirstNames(left.firstNames, right.firstNames);
  let last = compareSurnames(left.surnames, right.surnames);
  const agreements = Number(agrees(first)) + Number(agrees(last));
  if (agreements === 0) {
    const crossed = [
      compareSurnames(left.firstNames, right.surnames),
      compareSurnames(left.surnames, right.firstNames),
    ];
    const [one, other] = isClose(crossed[0]) ? crossed : crossed.reverse();
    if (isClose(one)) {
      // Which of the two is the surname is not known. Taking the agreeing one for it keeps relatives apart.
      last = one;
      first = other?.left && other.right && compareFirstName(other.left, other.right);
      findings.push(finding('nameOrder', 'different'));
    }
  }
  first ??= spelledInEmail('firstName', left, right) ?? spelledInEmail('firstName', right, left);
  last ??= spelledInEmail('surname', left, right) ?? spelledInEmail('surname', right, left);
  if (first) findings.push(first);
  if (last) findings.push(last);
}

function isClose(found: Finding | undefined): boolean {
  return found?.level === 'same' || found?.level === 'slip';
}

function compareFirstNames(lefts: readonly Term[], rights: readonly Term[]): Finding | undefined {
  return closest(lefts, rights, FIRST_NAME_LEVELS, compareFirstName);
}

function compareSurnames(lefts: readonly Term[], rights: readonly Term[]): Finding | undefined {
  return closest(lefts, rights, SURNAME_LEVELS, compareSurname);
}

function compareFirstName(one: Term, other: Term): Finding<'firstName'> {
  const left = one.text.length <= other.text.length ? one : other;
  const right = left === one ? other : one;
  const [short, long] = [left.text, right.text];
  if (isInitial(short)) return finding('firstName', long.startsWith(short) ? 'initial' : 'different', left, right);
  if (short === long) return finding('firstName', 'same', left, right);
  if (isShortFor(short, long)) return finding('firstName', 'short', left, right);
  if (isShortFor(long, short)) return finding('firstName', 'short', right, left);
  if (isFeminineOf(long, short) || isFeminineOf(short, long)) return finding('firstName', 'feminine', left, right);
  if (areNeighbouringNames(short, long)) return finding('firstName', 'different', left, right);
  if (isSlip(short, long)) return finding('firstName', 'slip', left, right);
  const isSimilar = isTwoSlips(short, long) || areShortForOneName(short, long) || mayBeShortFor(short, long);
  return finding('firstName', isSimilar ? 'similar' : 'different', left, right, SIMILAR_NAMES);
}

function compareSurname(one: Term, other: Term): Finding<'surname'> {
  const left = one.text.length <= other.text.length ? one : other;
  const right = left === one ? other : one;
  const [short, long] = [left.text, right.text];
  if (isInitial(short)) return finding('surname', long.startsWith(short) ? 'initial' : 'different', left, right);
  if (short === long) return finding('surname', 'same', left, right);
  if (isSlip(short, long)) return finding('surname', 'slip', left, right);
  if (short.length >= SHORTEST_TELLING_NAME && (long.startsWith(short) || long.endsWith(short)))
    return finding('surname', 'part', left, right);
  return finding('surname', isTwoSlips(short, long) ? 'similar' : 'different', left, right, SIMILAR_NAMES);
}

/** One character of a script without letter case may be a whole name. */
export function isInitial(name: string): boolean {
  return name.length === 1 && name !== name.toUpperCase();
}

function isSlip(short: string, long: string): boolean {
  return long.length >= SHORTEST_TELLING_NAME - 1 && isWithinSlips(short, long, 1);
}

function isTwoSlips(short: string, long: string): boolean {
  return short.length > SHORTEST_TELLING_NAME ? isWithinSlips(short, long, 2) : isAnagram(short, long);
}

function isAnagram(short: string, long: string): boolean {
  return short.length === long.length && short.length >= SHORTEST_TELLING_NAME && sorted(short) === sorted(long);
}

function sorted(text: string): string {
  return [...text].sort().join('');
}

/** Where one of two lacks a name, their address may spell it. That is news only if the other has no address. */
function spelledInEmail(field: 'firstName' | 'surname', named: Profile, unnamed: Profile): Finding | undefined {
  if (named.mailboxes.length > 0) return undefined;
  const name = (field === 'surname' ? named.surnames : named.firstNames).find(
    ({ text }) => text.length >= SHORTEST_TELLING_NAME && unnamed.mailboxes.some(({ local }) => local.includes(text)),
  );
  return name && finding(field, 'inEmail', name);
}
