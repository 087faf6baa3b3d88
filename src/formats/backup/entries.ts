import type { Attachments } from '../../model/item/change.js';
import type { Attribute, Item, Key, Link } from '../../model/item/item.js';
import type { Scope } from '../../model/scope.js';
import type { PackedBatch } from '../change-log.js';

/** Raise it when the previous release could not restore a new backup whole. */
export const BACKUP_VERSION = 2;
export const BACKUP_NAME = 'rolebook-backup';
/** Far above a record of any other format, since one item can gather several records. */
export const LONGEST_LINE_BYTES: number = 256 * 1024 * 1024;

/** Derived values are left out: a restore derives them again. */
export interface BackedUpItem extends Omit<Item, 'user' | 'derived' | 'hasAttributes' | 'held'> {
  readonly attributes?: readonly Attribute[];
  readonly provenance?: { readonly marks: readonly string[] };
  /** The fields that someone who is no maintainer last wrote. */
  readonly unverified?: readonly string[];
}

export interface StoredToken {
  readonly hash: string;
  readonly name: string;
  readonly scope: Scope;
  readonly user?: { readonly id: string; readonly replacedAt: Key };
  readonly createdAt: number;
  readonly expiresAt?: number;
}

/** A copy with only the known fields, always in one order. */
export function tokenOf({ hash, name, scope, user, createdAt, expiresAt }: StoredToken): StoredToken {
  return { hash, name, scope, user: user && { id: user.id, replacedAt: user.replacedAt }, createdAt, expiresAt };
}

export interface BackedUpBatch {
  readonly batch: PackedBatch;
  readonly attachments?: Attachments;
}

export const ACCESS_ACTIONS = ['TOKEN_CREATED', 'TOKEN_REVOKED', 'POLICY_SET', 'POLICY_CLEARED'] as const;

/** A change to the tokens or the policy, and who made it. */
export interface AccessChange {
  /** Drawn from the counter of keys, so that each has its own. */
  readonly key: Key;
  readonly at: number;
  readonly actor?: string;
  readonly actorKey?: Key;
  readonly action: (typeof ACCESS_ACTIONS)[number];
  /** The token's name, and the user to whom it was bound. */
  readonly token?: string;
  readonly tokenUser?: Key;
  /** The new policy, as JSON. */
  readonly policy?: string;
}

export type AccessEntry =
  /** The stored policy, as JSON. */
  | { readonly policy: string }
  | { readonly accessChange: AccessChange }
  | { readonly token: StoredToken }
  | { readonly replaced: { readonly user: Key; readonly key: Key } }
  /** A token was made at some time, so the store requires credentials. */
  | { readonly guarded: true };

/** Each item comes after its parent, the links come after all items, and the log is in its own order. */
export type BackupEntry =
  { readonly item: BackedUpItem } | { readonly link: Link } | AccessEntry | { readonly log: BackedUpBatch };

/** An entry with the number and the length of the line that it was read from. */
export type NumberedBackupEntry = BackupEntry & { readonly line: number; readonly length: number };
