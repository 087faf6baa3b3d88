import { compareBirths } from './births.js';
import { compareAddresses, compareEmails, comparePhones } from './contacts.js';
import { closest, type Field, type Finding, finding, type Level } from './findings.js';
import { compareNames } from './names.js';
import type { Profile } from './profile.js';
import type { Term } from './terms.js';

/** A finding for each field that both have. A gap on either side says nothing, and gives none. */
export function compare(left: Profile, right: Profile): Finding[] {
  const findings: Finding[] = [];
  const add = (found: Finding | undefined): unknown => found && findings.push(found);
  compareNames(left, right, findings);
  add(left.sex && right.sex && finding('sex', left.sex === right.sex ? 'same' : 'different'));
  add(compareBirths(left.births, right.births));
  add(compareEmails(left, right));
  comparePhones(left.phones, right.phones, findings);
  compareAddresses(left.addresses, right.addresses, findings);
  add(compareLabels('organization', left.organizations, right.organizations));
  add(compareLabels('jobTitle', left.jobTitles, right.jobTitles));
  return isPetName(left, right, findings)
    ? findings.map((found) => (found.field === 'firstName' ? finding('petName', 'different') : found))
    : findings;
}

/** "Mum" with Ann Quill's own number is Ann far more often than "Mary Quill" with that number is. */
function isPetName(left: Profile, right: Profile, findings: readonly Finding[]): boolean {
  const has = (field: Field, level: Level): boolean =>
    findings.some((found) => found.field === field && found.level === level);
  const isOneWord = left.surnames.length === 0 || right.surnames.length === 0;
  return isOneWord && has('firstName', 'different') && (has('mobile', 'same') || has('email', 'same'));
}

/** Whether they are known to be different people. */
export function excludeEachOther(left: Profile, right: Profile): boolean {
  return left.exclusions.some((exclusion) => right.exclusions.includes(exclusion));
}

const LABEL_LEVELS = ['same', 'different'] as const;

/** "Acme" is the same as "Acme Ltd". */
function compareLabels(
  field: 'organization' | 'jobTitle',
  lefts: readonly Term[],
  rights: readonly Term[],
): Finding | undefined {
  return closest(lefts, rights, LABEL_LEVELS, (left, right) => {
    const isSame = left.text.startsWith(right.text) || right.text.startsWith(left.text);
    return finding(field, isSame ? 'same' : 'different', left, right);
  });
}
