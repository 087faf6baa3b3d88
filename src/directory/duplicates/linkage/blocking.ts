import { getOrAdd } from '../../../model/get-or-add.js';
import { compareText } from '../../../model/text.js';
import { namesOfNickname } from '../compare/nicknames.js';
import { SHORTEST_PHONE } from '../compare/phones.js';
import type { Profile } from '../compare/profile.js';
import type { Term } from '../compare/terms.js';
import { IntLists } from './int-lists.js';
import { forEachInSlices, type Sliced } from './sliced.js';

/** In a block of up to this many, every pair is a candidate. */
const LARGEST_WHOLE_BLOCK = 10;
/** A larger block is sorted, and each user is paired with the next few. That keeps the work linear. */
const NEIGHBOURS = 2;

/** A loose key says less the more users there are. Its largest block is this number divided by theirs. */
const LOOSE_BUDGET = 100_000;

type Keys = readonly (string | undefined)[];

const texts = (terms: readonly Term[]): string[] => terms.map(({ text }) => text);
const starts = (terms: readonly Term[], length: number): string[] => terms.map(({ text }) => text.slice(0, length));
const names = ({ firstNames, surnames }: Profile): Term[] => [...firstNames, ...surnames];

function combined(lefts: Keys, rights: Keys): string[] {
  const keys: string[] = [];
  for (const left of lefts) for (const right of rights) if (left && right) keys.push(`${left} ${right}`);
  return keys;
}

/** Each gives a user's keys of one kind. One slip or gap spoils some kinds, and hardly ever all. */
const BLOCKING_KEYS: readonly ((profile: Profile) => Keys)[] = [
  ({ mailboxes }) => mailboxes.map(({ address }) => address.text),
  ({ mailboxes }) => mailboxes.map(({ local }) => local),
  ({ phones }) => phones.map(({ digits }) => digits.text.slice(-SHORTEST_PHONE - 1)),
  ({ births }) => births.map(({ date }) => date.text),
  ({ addresses }) => addresses.map(({ house }) => house?.text),
  ({ addresses }) => addresses.map(({ number, postalCode }) => number && postalCode && `${number} ${postalCode.text}`),
  // Both names, in either order, and with a nickname spelled out.
  ({ firstNames, surnames }) =>
    texts(firstNames)
      .flatMap((name) => [name, ...namesOfNickname(name)])
      .flatMap((name) => surnames.map(({ text }) => (name < text ? `${name} ${text}` : `${text} ${name}`))),
  ({ firstNames, surnames }) => combined(starts(firstNames, 1), texts(surnames)),
  ({ firstNames, surnames }) => combined(texts(firstNames), starts(surnames, 2)),
  (profile) =>
    combined(
      starts(names(profile), 3),
      profile.births.map(({ date }) => date.text.slice(4)),
    ),
  (profile) =>
    combined(
      starts(names(profile), 3),
      profile.addresses.map(({ postalCode }) => postalCode?.text),
    ),
  (profile) =>
    combined(
      texts(names(profile)),
      profile.addresses.map(({ city }) => city?.text),
    ),
];

/** One name, in either place, or one domain. With them a small directory compares nearly all that has anything in common. */
const LOOSE_KEYS: readonly ((profile: Profile) => Keys)[] = [
  (profile) => texts(names(profile)),
  ({ mailboxes }) => mailboxes.map(({ domain }) => domain.text),
];

/** For each profile, the indexes of the later ones that are worth comparing with it. Some come more than once. */
export function* candidatesOf(profiles: readonly Profile[], onProgress: (done: number) => void): Sliced<IntLists> {
  const partners = new IntLists(profiles.length);
  const kinds = [...BLOCKING_KEYS, ...LOOSE_KEYS];
  const largestLoose = Math.max(3, LOOSE_BUDGET / profiles.length);
  const byNames = (left: number, right: number): number =>
    compareProfiles(profiles[left] as Profile, profiles[right] as Profile);
  for (const [kind, keysOf] of kinds.entries()) {
    const largest = LOOSE_KEYS.includes(keysOf) ? largestLoose : Infinity;
    for (const block of blocksOf(yield* bucketsOf(profiles, keysOf))) {
      yield;
      if (block.length > largest) continue;
      const isWhole = block.length <= LARGEST_WHOLE_BLOCK;
      if (!isWhole) block.sort(byNames);
      for (const [at, one] of block.entries()) {
        for (const other of block.slice(at + 1, isWhole ? undefined : at + 1 + NEIGHBOURS))
          partners.add(Math.min(one, other), Math.max(one, other));
      }
    }
    onProgress((kind + 1) / kinds.length);
  }
  return partners;
}

function compareProfiles(left: Profile, right: Profile): number {
  return (
    compareText(left.surnames[0]?.text ?? '', right.surnames[0]?.text ?? '') ||
    compareText(left.firstNames[0]?.text ?? '', right.firstNames[0]?.text ?? '') ||
    compareText(left.births[0]?.date.text ?? '', right.births[0]?.date.text ?? '')
  );
}

/** A hash table that holds each key's hash and then its profile's index. Keys with one hash only add a candidate. */
function* bucketsOf(profiles: readonly Profile[], keysOf: (profile: Profile) => Keys): Sliced<IntLists> {
  const buckets = new IntLists(profiles.length);
  yield* forEachInSlices(profiles, (profile, index) => {
    for (const key of keysOf(profile)) {
      if (!key) continue;
      const hash = hashOf(key);
      buckets.add(hash % buckets.count, index);
      buckets.add(hash % buckets.count, hash);
    }
  });
  return buckets;
}

/** The groups of two or more profiles that have a key in common. */
function* blocksOf(buckets: IntLists): Generator<number[]> {
  for (let bucket = 0; bucket < buckets.count; bucket++) {
    const values = buckets.valuesOf(bucket);
    if (values.length <= 2) continue;
    const blocks = new Map<unknown, number[]>();
    for (let at = 0; at < values.length; at += 2) {
      const [block, index = 0] = [getOrAdd(blocks, values[at], () => []), values[at + 1]];
      if (block.at(-1) !== index) block.push(index);
    }
    for (const block of blocks.values()) if (block.length > 1) yield block;
  }
}

/** FNV-1a, cut to 30 bits. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}
