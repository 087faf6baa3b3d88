import type { Attribute, Item, Link } from '../../model/item.js';

/** Rises when a reader of the version before could not restore a backup whole. */
export const BACKUP_VERSION = 1;
export const BACKUP_NAME = 'rolebook-backup';
/** Far above a record of any other format, since one item can gather several records. */
export const LONGEST_LINE_BYTES: number = 256 * 1024 * 1024;

/** Derived values are left out: a restore derives them again. */
export interface BackedUpItem extends Omit<Item, 'user' | 'derived' | 'hasAttributes' | 'held'> {
  readonly attributes?: readonly Attribute[];
  readonly provenance?: { readonly marks: readonly string[] };
}

/** Each item comes after its parent, and the links come after all items. */
export type BackupEntry = { readonly item: BackedUpItem } | { readonly link: Link };
