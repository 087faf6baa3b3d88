import { PARAMETERS_SUFFIX } from '../../formats/person/record-values.js';
import type { ItemRef } from '../../model/item/item.js';
import { PHOTO_ATTRIBUTE, photoValueOf } from '../../model/person/photo.js';
import type { VersionGuard } from '../write/operations/checks.js';
import type { UpdateRoleInput } from '../write/operations/roles.js';

export interface SetPhotoInput extends VersionGuard {
  readonly user: ItemRef;
  /** Without it, the photo is removed. */
  readonly base64?: string | null;
}

/** Setting a photo is an update of the user's attributes, so that rights, the log and undo need nothing more. */
export function photoUpdate({ user, base64, ifVersion }: SetPhotoInput): UpdateRoleInput {
  const attributes = [
    { key: PHOTO_ATTRIBUTE, values: typeof base64 === 'string' ? [photoValueOf(base64)] : [] },
    // What a file said about the previous photo, such as its media type.
    { key: PHOTO_ATTRIBUTE + PARAMETERS_SUFFIX, values: [] },
  ];
  return { role: user, ifVersion, set: { user: { attributes } } };
}
