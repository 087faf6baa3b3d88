import { compareText } from '../../../model/text.js';
import { namesOfNickname } from '../compare/nicknames.js';
import { SHORTEST_PHONE } from '../compare/phones.js';
import type { Profile } from '../compare/profile.js';
import type { Term } from '../compare/terms.js';
import { forEachInSlices, type Sliced } from './sliced.js';

/** In a block of up to this many, every pair is a candidate. */
const LARGEST_WHOLE_BLOCK = 16;
/** A larger block is sorted, and each user is paired with the next few. That keeps the work linear. */
const NEIGHBOURS = 2;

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
  ({ mailboxes }) => mailboxes.flatMap(({ local, domain }) => [local, `@${domain.text}`]),
  ({ phones }) => phones.map(({ digits }) => digits.text.slice(-SHORTEST_PHONE - 1)),
  ({ births }) => births.map(({ date }) => date.text),
  ({ addresses }) => addresses.map(({ house }) => house?.text),
  ({ addresses }) => addresses.map(({ number, postalCode }) => number && postalCode && `${number} ${postalCode.text}`),
  // One name alone, in either place: enough for a rare name, and for any name in a small directory.
  (profile) => texts(names(profile)),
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

/** For each profile, the indexes of the later ones that are worth comparing with it. */
export function* candidatesOf(profiles: readonly Profile[], onProgress: (done: number) => void): Sliced<number[][]> {
  const partners: number[][] = [];
  const sortKeys: string[] = [];
  yield* forEachInSlices(profiles, ({ firstNames, surnames, births, mailboxes }) => {
    partners.push([]);
    sortKeys.push([surnames[0]?.text, firstNames[0]?.text, births[0]?.date.text, mailboxes[0]?.local].join(' '));
  });
  const pair = (one: number, other: number): void => {
    const [own = [], later] = [partners[Math.min(one, other)], Math.max(one, other)];
    if (!own.includes(later)) own.push(later);
  };
  for (const [kind, keysOf] of BLOCKING_KEYS.entries()) {
    for (const block of yield* blocksOf(profiles, keysOf)) {
      const isWhole = block.length <= LARGEST_WHOLE_BLOCK;
      if (!isWhole) block.sort((left, right) => compareText(sortKeys[left] ?? '', sortKeys[right] ?? ''));
      yield* forEachInSlices(block, (one, at) => {
        for (const other of block.slice(at + 1, isWhole ? undefined : at + 1 + NEIGHBOURS)) pair(one, other);
      });
      yield;
    }
    onProgress((kind + 1) / BLOCKING_KEYS.length);
  }
  return partners;
}

/** The groups of two or more profiles that have a key in common. */
function* blocksOf(profiles: readonly Profile[], keysOf: (profile: Profile) => Keys): Sliced<number[][]> {
  // Most keys have one holder, who needs no array.
  const holders = new Map<string, number | number[]>();
  const blocks: number[][] = [];
  yield* forEachInSlices(profiles, (profile, index) => {
    for (const key of keysOf(profile)) {
      if (!key) continue;
      const before = holders.get(key);
      if (before === undefined) holders.set(key, index);
      else if (typeof before !== 'number') {
        if (before.at(-1) !== index) before.push(index);
      } else if (before !== index) {
        const block = [before, index];
        blocks.push(block);
        holders.set(key, block);
      }
    }
  });
  return blocks;
}
