import { printable, RolebookError } from '../../model/errors.js';
import { FORMAT_VERSION } from './layout/migrations.js';

export function storeFull(): RolebookError {
  return new RolebookError(
    'STORE_FULL',
    "The store's disk is full, or takes no more. Nothing was written. Make room, and try again.",
  );
}

/** `cause` is a sentence without its full stop. */
export function cannotOpenStore(store: string, cause: string): RolebookError {
  return new RolebookError('BAD_USER_INPUT', printable(`Cannot open the store ${store}: ${cause}.`));
}

export function checkFormat(store: string, version: number): void {
  if (version <= FORMAT_VERSION) return;
  const cause = `it has format ${version}, and this Rolebook reads up to ${FORMAT_VERSION}. Upgrade Rolebook`;
  throw cannotOpenStore(store, cause);
}
