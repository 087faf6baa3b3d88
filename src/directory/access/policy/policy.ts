import { LRUCache } from 'lru-cache';
import { type Key, keyOfId } from '../../../model/item/item.js';
import { andThen, type MaybePromise } from '../../../model/maybe-promise.js';
import type { Reader } from '../../../store/repository.js';
import { patternsOf, type Subject } from './subjects.js';

export interface Rule {
  readonly match: readonly string[];
  readonly read: readonly string[];
  readonly write: readonly string[];
}

/** A policy as an admin writes it. docs/policy.md explains it. */
export interface PolicyDocument {
  readonly maintainers: readonly string[];
  readonly rules: readonly Rule[];
}

/** Released stores and backups hold this: only add to it. */
export interface StoredPolicy extends PolicyDocument {
  /** For each `group:NAME`, the group's id, and for each `token:NAME`, the token's hash. A name may later mean another. */
  readonly holders: Readonly<Record<string, string>>;
}

export const POLICY_SETTING = 'policy';
export const GROUP = 'group:';
export const TOKEN = 'token:';

/** Finds the rule for each value. `Grants` applies the rules to one caller. */
export class Policy {
  /** The keys of the groups that it names. */
  readonly groups: ReadonlySet<Key>;
  /** For each pattern, the index of the first rule that has it. */
  readonly #firstRules = new Map<string, number>();

  constructor(readonly stored: StoredPolicy) {
    for (const [index, { match }] of [...stored.rules.entries()].reverse())
      for (const pattern of match) this.#firstRules.set(normalisedPattern(pattern), index);
    const groups = Object.entries(stored.holders).filter(([audience]) => audience.startsWith(GROUP));
    this.groups = new Set(groups.map(([, id]) => keyOfId(id) ?? 0));
  }

  /** The index of the first rule that matches. Undefined if none does. */
  ruleFor(subject: Subject): number | undefined {
    const first = Math.min(...patternsOf(subject).map((pattern) => this.#firstRules.get(pattern) ?? Infinity));
    return first === Infinity ? undefined : first;
  }

  /** One subject for each way in which the rules can treat a role of this type. */
  subjectsOfType(type: string): Subject[] {
    return [`${type}:*`, ...[...this.#firstRules.keys()].filter((pattern) => pattern.startsWith(`${type}:`))];
  }

  /** The `group:` and `token:` audiences that hold a member of these groups, or the token with this hash. */
  audiencesOf(groups: ReadonlySet<Key>, tokenHash: string | undefined): string[] {
    return Object.entries(this.stored.holders)
      .filter(([audience, id]) => (audience.startsWith(GROUP) ? groups.has(keyOfId(id) ?? 0) : id === tokenHash))
      .map(([audience]) => audience);
  }
}

export function withoutAudiences({ maintainers, rules }: PolicyDocument, dropped: readonly string[]): PolicyDocument {
  const kept = (audiences: readonly string[]): string[] => audiences.filter((audience) => !dropped.includes(audience));
  return {
    maintainers: kept(maintainers),
    rules: rules.map(({ match, read, write }) => ({ match, read: kept(read), write: kept(write) })),
  };
}

/** The name of a role matches in any letter case, and the key of an attribute exactly. */
function normalisedPattern(pattern: string): string {
  const colon = pattern.indexOf(':');
  if (colon < 0 || pattern.startsWith('attribute:')) return pattern;
  return pattern.slice(0, colon) + pattern.slice(colon).normalize('NFC').toLowerCase();
}

const parsed = new LRUCache<string, Policy>({ max: 8, memoMethod: (text) => new Policy(JSON.parse(text)) });

/** Undefined if the store has none. */
export function readPolicy(reader: Reader): MaybePromise<Policy | undefined> {
  return andThen(reader.settings([POLICY_SETTING]), ([text]) => (text === undefined ? undefined : parsed.memo(text)));
}
