import { isInitial } from './names.js';
import { isShortFor } from './nicknames.js';
import { MAX_VALUES, type Profile } from './profile.js';
import type { Term } from './terms.js';

/** The profile of one person, from two of their profiles. Each fills the other's gaps. */
export function pool(left: Profile, right: Profile): Profile {
  const itself = (term: Term): Term => term;
  return {
    key: Math.min(left.key, right.key),
    firstNames: withoutShortForms(union(left.firstNames, right.firstNames, itself)),
    surnames: withoutShortForms(union(left.surnames, right.surnames, itself)),
    sex: left.sex ?? right.sex,
    births: union(left.births, right.births, ({ date }) => date),
    mailboxes: union(left.mailboxes, right.mailboxes, ({ address }) => address),
    phones: union(left.phones, right.phones, ({ digits }) => digits),
    addresses: union(left.addresses, right.addresses, ({ house, postalCode, city }) =>
      [house?.text, postalCode?.text, city?.text].join(),
    ),
    organizations: union(left.organizations, right.organizations, itself),
    jobTitles: union(left.jobTitles, right.jobTitles, itself),
    exclusions: [...left.exclusions, ...right.exclusions],
    person: left.person,
  };
}

function union<T>(lefts: readonly T[], rights: readonly T[], identityOf: (value: T) => unknown): readonly T[] {
  const known = lefts.map(identityOf);
  const added = rights.filter((value) => !known.includes(identityOf(value)));
  return added.length === 0 ? lefts : [...lefts, ...added].slice(0, MAX_VALUES);
}

/** Once "J." is known to be John, it must not also match Jane. */
function withoutShortForms(names: readonly Term[]): readonly Term[] {
  const abbreviates = (short: string, name: string): boolean =>
    short.length < name.length && (isInitial(short) ? name.startsWith(short) : isShortFor(short, name));
  return names.filter((short) => !names.some((name) => abbreviates(short.text, name.text)));
}
