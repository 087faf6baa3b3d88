import type { ExtraValue, SourceFields } from './record-values.js';

export interface Labelled {
  /** Lower is more preferred. Left out when the source states no preference. */
  readonly preference?: number;
  readonly label?: string;
  /** These become attributes of the role. */
  readonly extras?: readonly ExtraValue[];
}

export interface EmailDraft extends Labelled {
  readonly address: string;
}

/** A location or a system, with its fields. */
export interface RoleDraft extends Labelled {
  readonly fields: SourceFields;
}

export interface PhoneDraft extends Labelled {
  readonly number: string;
  readonly isFax?: boolean;
}

/** A person as a format finds them. Any text may be blank or odd: `personOf` checks and names everything. */
export interface PersonDraft {
  readonly line: number;
  key?: string;
  /** The program or layout that wrote the record. */
  origin?: string;
  login?: string;
  middleName?: string;
  company?: string;
  /** By key, login, email address, DN or full name. */
  manager?: string;
  active?: boolean;
  /** The source says that the record is of an organization, so its name has no parts. */
  isCompany?: boolean;
  /** The format demands a surname, so one that repeats the whole name says nothing. */
  requiresSurname?: boolean;
  /** Fields of a user. `fullName` is the name that the source shows. */
  readonly fields: Record<string, string | undefined>;
  readonly emails: EmailDraft[];
  readonly addresses: RoleDraft[];
  readonly phones: PhoneDraft[];
  systems?: readonly RoleDraft[];
  readonly groups: Set<string>;
  readonly extras: ExtraValue[];
}

export function emptyDraft(line: number): PersonDraft {
  return { line, fields: {}, emails: [], addresses: [], phones: [], groups: new Set(), extras: [] };
}

export function preferenceRank(preference: number | undefined): number {
  return preference ?? Number.MAX_SAFE_INTEGER;
}

export function preferredFirst<T extends Labelled>(items: readonly T[]): readonly T[] {
  if (items.length < 2) return items;
  return items.toSorted((left, right) => preferenceRank(left.preference) - preferenceRank(right.preference));
}
