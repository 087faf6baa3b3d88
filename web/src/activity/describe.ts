// The change log in words.
import type { EntryFragment } from '../generated/graphql';
import { counted } from '../widgets/layout';

export type Change = EntryFragment['changes'][number];

const NOUNS: Readonly<Record<string, string>> = {
  email: 'email',
  location: 'address or phone',
  system: 'account',
  people: 'group',
  mailgroup: 'list',
};
const VERBS = {
  ADDED: 'Added',
  REMOVED: 'Removed',
  UPDATED: 'Changed',
  RENAMED: 'Renamed',
  MOVED: 'Moved',
  LINKED: 'Added to',
  UNLINKED: 'Removed from',
};

const isOfPerson = ({ path }: Change): boolean => path[0] === 'users' && path.length > 1;
const isLink = ({ kind }: Change): boolean => kind === 'LINKED' || kind === 'UNLINKED';

/** The person or group that a change concerns. */
function subjectOf(change: Change): string {
  if (isOfPerson(change)) return change.item?.user?.fullName ?? change.path[1] ?? '';
  const name = change.path.at(-1);
  return name === undefined ? 'something that is gone' : `the ${NOUNS[change.type] ?? change.type} ${name}`;
}

/** A user's default collections come and go with their roles, and say nothing to a reader. */
export function isTelling(change: Change): boolean {
  return !isOfPerson(change) || change.path.length !== 3 || isLink(change);
}

export function describeChange(change: Change): string {
  const isPart = isOfPerson(change) && change.path.length > 2;
  const part = isPart ? `the ${NOUNS[change.type] ?? change.type} “${change.path.at(-1)}” of ` : '';
  return `${VERBS[change.kind]} ${part}${subjectOf(change)}`;
}

/** One line for a whole transaction. */
export function describeEntry({ changes, hasMoreChanges }: EntryFragment): string {
  const ofPeople = changes.filter(isOfPerson);
  const users = ofPeople.filter(({ type }) => type === 'user');
  // A removal lists what the person owned first, and those who report to them may change with it.
  const whole = users.filter(({ kind }) => kind === 'ADDED' || kind === 'REMOVED');
  const main = whole.length > 0 ? whole : ofPeople;
  const names = [...new Map(main.toReversed().map((change) => [change.path[1], change])).values()]
    .reverse()
    .map((change) => subjectOf(main.find((each) => each.path[1] === change.path[1] && each.item) ?? change));
  const [first] = main;
  if (!first) {
    const group = changes.findLast((change) => !isLink(change));
    return group ? describeChange(group) : `Changed the members of ${subjectOf(changes[0] as Change)}`;
  }
  const status = users[0]?.fields.find(({ field }) => field === 'active');
  const isStatus = whole.length === 0 && status && changes.length === 1;
  const isUniform = whole.length > 0 && whole.every(({ kind }) => kind === first.kind);
  const verb = isStatus ? (status.after ? 'Deactivated' : 'Reactivated') : isUniform ? VERBS[first.kind] : 'Changed';
  const others = names.length - 2;
  if (hasMoreChanges && names.length > 1) return `${verb} ${names.slice(0, 2).join(', ')} and others`;
  return `${verb} ${others > 0 ? `${names.slice(0, 2).join(', ')} and ${counted(others, 'other')}` : names.join(' and ')}`;
}
