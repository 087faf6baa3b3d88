// A user's photo is the first value of the attribute `photo`: a `data:` URI, or the URL of an image elsewhere.

import { base64Length } from '../base64.js';
import { digest } from '../digest.js';
import { badInput, RolebookError } from '../errors.js';
import { limits } from '../limits.js';

export const PHOTO_ATTRIBUTE = 'photo';

/**
 * The derived value of a user that stands for the photo, so that `photoUrl` reads no attributes. It holds a fingerprint
 * of the image, or an http(s) URL. No own field can have this name.
 */
export const PHOTO_MARK = '_photo';

export interface Photo {
  /** Such as `image/png`. */
  readonly mediaType: string;
  readonly bytes: Uint8Array;
}

/** How each kind of file begins, with its bytes read as Latin-1. */
const SIGNATURES: Readonly<Record<string, (start: string) => boolean>> = {
  'image/jpeg': (start) => start.startsWith('\xff\xd8\xff'),
  'image/png': (start) => start.startsWith('\x89PNG\r\n\x1a\n'),
  'image/webp': (start) => start.startsWith('RIFF') && start.startsWith('WEBP', 8),
  'image/gif': (start) => /^GIF8[79]a/.test(start),
};

/** What a `data:` URI says of its type is ignored, since files often have it wrong. */
function base64In(value: string): string {
  return value.replace(/^\s*data:[^,]{0,200};base64,/i, '');
}

function mediaTypeOf(base64: string): string | undefined {
  const start = Buffer.from(base64.slice(0, 200), 'base64').toString('latin1');
  return Object.keys(SIGNATURES).find((type) => SIGNATURES[type]?.(start));
}

function isImage(base64: string): boolean {
  return mediaTypeOf(base64) !== undefined && (base64Length(base64) ?? Infinity) <= limits.photoBytes;
}

/** The value of `PHOTO_MARK` for the attribute's values. Undefined if the first is nothing that can be shown. */
export function photoMarkOf([value = '']: readonly string[]): string | undefined {
  return isImage(base64In(value)) ? digest(value) : webUrlOf(value.trim());
}

/** Whether a mark is a URL to pass on. A fingerprint has no colon. */
export function isExternal(mark: string): boolean {
  return mark.includes(':');
}

/** A page puts the URL in its markup, so no other scheme passes, and quotes and blanks are escaped. */
function webUrlOf(text: string): string | undefined {
  if (text.length > limits.photoUrlLength || !/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  return new URL(text).href;
}

/** Undefined unless the attribute's first value holds an image. */
export function photoIn([value = '']: readonly string[]): Photo | undefined {
  const base64 = base64In(value);
  if (!isImage(base64)) return undefined;
  return { mediaType: mediaTypeOf(base64) as string, bytes: Buffer.from(base64, 'base64') };
}

/** The attribute's value for an uploaded image, which may be a `data:` URI already. Throws if it is no photo. */
export function photoValueOf(upload: string): string {
  const base64 = base64In(upload);
  const length = base64Length(base64);
  if (length === undefined)
    throw badInput("The photo is not base64. Send the image file's bytes, encoded as base64.", 'base64');
  if (length > limits.photoBytes) {
    const message = `A photo may have at most ${limits.photoBytes / 2 ** 20} MiB, and this has ${length} bytes. Scale it down.`;
    throw new RolebookError('LIMIT_EXCEEDED', message, { field: 'base64' });
  }
  const mediaType = mediaTypeOf(base64);
  if (!mediaType) {
    const advice = 'Convert it to one of those. To remove the photo, leave out base64';
    throw badInput(`The photo is no JPEG, PNG, WebP or GIF image. ${advice}.`, 'base64');
  }
  return `data:${mediaType};base64,${Buffer.from(base64, 'base64').toString('base64')}`;
}
