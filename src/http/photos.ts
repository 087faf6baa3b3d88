import { type Directory, PHOTO_PARAMETER } from '../directory/index.js';
import { type PlainResponse, Refusal } from '../gate/refusal.js';
import type { RequestHead } from '../gate/request-head.js';

const TOKEN = new RegExp(`^[^?]*\\?${PHOTO_PARAMETER}=([^&]*)`);

/** A token stands for one image. No shared cache may keep it, since nobody could take it out of there. */
const HEADERS = {
  'cache-control': 'private, max-age=86400',
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'cross-origin',
};

/** Undefined if the request's target does not ask for a photo. */
export function photoTokenIn(target = ''): string | undefined {
  return TOKEN.exec(target)?.[1];
}

/** The token is the only credential that is needed. */
export async function photoResponse(directory: Directory, head: RequestHead): Promise<PlainResponse> {
  const token = photoTokenIn(head.message?.url) ?? '';
  const read = await directory.findPhoto(token);
  const headers = { ...HEADERS, etag: `"${token}"` };
  if (read && head.headers.get('if-none-match')?.includes(headers.etag)) return { status: 304, headers, body: null };
  const photo = await read?.();
  if (!photo) throw new Refusal(404, { code: 'NOT_FOUND', message: 'There is no such photo. Ask for photoUrl again.' });
  const content = { 'content-type': photo.mediaType, 'content-length': String(photo.bytes.length) };
  return { status: 200, headers: { ...headers, ...content }, body: photo.bytes as Uint8Array<ArrayBuffer> };
}
