import type { Attribute } from '../model/item.js';

/** Given fields, under the names of the role type's input. Every value has passed that field's check. */
export type RecordFields = Readonly<Record<string, string | readonly string[]>>;

/** One of a person's emails, locations or systems. */
export interface RoleRecord {
  /** The role type, such as `email`. */
  readonly type: string;
  /** A valid name, unique among this person's roles of that type. */
  readonly name: string;
  readonly fields: RecordFields;
  readonly attributes: readonly Attribute[];
}

export interface PersonRecord {
  readonly kind: 'person';
  /** Where the record starts in its file, counted from 1. */
  readonly line: number;
  /** The source's own key, such as a vCard UID. It becomes the `externalId`. */
  readonly key?: string;
  /** A valid name for the user. The importer adds a suffix if it is taken. */
  readonly name: string;
  readonly fields: RecordFields;
  readonly attributes: readonly Attribute[];
  /** In order, the preferred one of each type first. */
  readonly roles: readonly RoleRecord[];
  /** Valid names of the groups that the record itself lists. */
  readonly groups: readonly string[];
}

/** A member of a group: a person's `key` or one of their email addresses. They may come later in the file. */
export type Member = { readonly key: string } | { readonly address: string };

export interface GroupRecord {
  readonly kind: 'group';
  readonly line: number;
  /** A valid name. */
  readonly name: string;
  readonly description?: string;
  readonly members: readonly Member[];
  /** The source's own key, by which another group may list this one as a member. */
  readonly key?: string;
  readonly attributes?: readonly Attribute[];
}

/** Something that the user should know, which loses no record. */
export interface Warning {
  readonly kind: 'warning';
  readonly line?: number;
  readonly message: string;
}

/** A record that cannot be read. The reader carries on after it; the importer decides whether the file fails. */
export interface InvalidRecord {
  readonly kind: 'invalid';
  readonly line: number;
  readonly message: string;
}

/** What every format's reader yields, in the order of the file. */
export type Reading = PersonRecord | GroupRecord | Warning | InvalidRecord;

export interface ReadOptions {
  /** Overrides the encoding found from the content. */
  readonly encoding?: string;
}
