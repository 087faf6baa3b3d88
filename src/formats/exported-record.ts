import type { Attribute } from '../model/item/item.js';
import type { RecordFields, RoleLink } from './record.js';

// What an export hands to the writer of a format.

export interface ExportedRole {
  readonly type: string;
  readonly name: string;
  /** The fields that were given. A reference holds the name of its target. */
  readonly given: RecordFields;
  /** The fields as the API returns them: given, else derived. */
  readonly values: RecordFields;
  readonly attributes: readonly Attribute[];
  /** Set if the role is only linked here, and lives in a default collection of an exported person. */
  readonly link?: Omit<RoleLink, 'line'>;
}

/** How groups name a person. */
export interface ExportedMember {
  readonly name: string;
  /** The `externalId`, else a URI made of the id. An import matches a user by either. */
  readonly key: string;
}

export interface ExportedPerson extends ExportedRole, ExportedMember {
  readonly kind: 'person';
  /** The roles in their default collections, in order. */
  readonly roles: readonly ExportedRole[];
  /** The names of the exported groups that link them. */
  readonly groups: readonly string[];
  /** The manager need not be in the export. */
  readonly manager?: ExportedMember & { readonly fullName: string };
  /** Set for someone who has left. */
  readonly active?: false;
}

export interface ExportedGroup {
  readonly kind: 'group';
  /** Unique in the export. */
  readonly name: string;
  readonly description?: string;
  readonly members: readonly ExportedMember[];
}

/** A collection of the directory that holds emails, locations or systems. */
export interface ExportedCollection {
  readonly kind: 'collection';
  readonly type: string;
  readonly name: string;
  readonly description?: string;
  readonly roles: readonly ExportedRole[];
}

/** People come first, then groups, then other collections. */
export type Exported = ExportedPerson | ExportedGroup | ExportedCollection;

/** Names a kind of data that a format drops, such as `systems`. The export warns once about all of them. */
export type LeaveOut = (what: string) => void;

export interface FormatWriterOptions {
  readonly vcardVersion?: '3.0' | '4.0';
  readonly baseDn?: string;
}

/** Text, or bytes for a workbook. */
export type ExportPiece = string | Uint8Array;

/**
 * Turns records into one file, a piece at a time. Each call of `records` starts again on the same state of
 * the store, for a format that must see everything before its first line.
 */
export type FormatWriter = (
  records: () => AsyncIterable<Exported>,
  leaveOut: LeaveOut,
  options: FormatWriterOptions,
) => AsyncIterable<ExportPiece>;
