import type { RoleType } from '../../model/roles/role-type.js';
import type { ItemRef, UserInput } from './inputs.js';
import type { User } from './items.js';

interface Likeness {
  /** From 0 to 1. */
  readonly score: number;
  /** What agrees and what differs, in words for people. */
  readonly reasons: readonly string[];
}

/** Values that a merge dropped. */
interface MergeConflict {
  readonly field: string;
  readonly kept?: string;
  readonly dropped: readonly string[];
}

/** The part of `Directory` that finds and merges duplicates. */
export interface DuplicateMethods<Own extends RoleType> {
  /** The sets of users who are probably one person, the best first. The default `minScore` is 0.5. */
  listDuplicates(options?: {
    readonly minScore?: number | null;
  }): AsyncIterable<Likeness & { readonly users: readonly User<Own>[] }>;
  /** The users who look like someone who is about to be added, the best first. The default of `first` is 5. */
  findSimilarUsers(
    to: UserInput<Own>,
    options?: { readonly first?: number | null },
  ): Promise<(Likeness & { readonly user: User<Own> })[]>;
  /** Makes several users one. On a conflict the value of `keep` stays, unless `choose` says otherwise. */
  mergeUsers(input: {
    readonly keep: ItemRef;
    readonly merge: readonly ItemRef[];
    readonly choose?: readonly { readonly field: string; readonly from: ItemRef }[] | null;
    readonly dryRun?: boolean | null;
  }): Promise<{
    readonly user: User<Own>;
    readonly conflicts: readonly MergeConflict[];
    readonly transaction?: string;
  }>;
  /** Merges every set of at least this score, as one transaction. It returns the users' names. */
  mergeDuplicates(input: { readonly minScore: number; readonly dryRun?: boolean }): Promise<{
    readonly sets: readonly {
      readonly keep: string;
      readonly merged: readonly string[];
      readonly score: number;
      readonly conflicts: readonly MergeConflict[];
    }[];
    readonly transaction?: string;
  }>;
  /** Records that these users are all different people. */
  markDistinct(input: { readonly users: readonly ItemRef[] }): Promise<{ readonly transaction?: string }>;
}
