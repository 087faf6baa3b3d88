import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { PlainResponse } from '../../gate/refusal.js';
import type { RequestHead } from '../../gate/request-head.js';

/** Where `web/build.js` writes. The path holds from `src` and from `dist`. */
const FOLDER = new URL('../../../dist/web/', import.meta.url);

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

/** The build gives such a file another name whenever it changes. */
const HASHED_NAME = /-[A-Z\d]{8}\.\w+$/;

export type StaticFile = (head: RequestHead) => PlainResponse;

export async function readBuiltFiles(): Promise<Map<string, Buffer<ArrayBuffer>>> {
  const names = await readdir(FOLDER);
  return new Map(await Promise.all(names.map(async (name) => [name, await readFile(new URL(name, FOLDER))] as const)));
}

/** Compresses once, for all requests. */
export async function staticFile(name: string, bytes: Buffer<ArrayBuffer>): Promise<StaticFile> {
  const compressed = await promisify(gzip)(bytes, { level: 9 });
  const tag = `"${createHash('sha256').update(bytes).digest('base64url').slice(0, 22)}"`;
  const headers = {
    'content-type': `${MEDIA_TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
    'cache-control': HASHED_NAME.test(name) ? 'public, max-age=31536000, immutable' : 'no-cache',
    etag: `W/${tag}`,
    vary: 'Accept-Encoding',
  };
  return (head) => {
    if (head.headers.get('if-none-match')?.includes(tag)) return { status: 304, headers, body: null };
    const takesGzip = /\bgzip\b(?! *; *q=0(\.0*)? *(,|$))/i.test(head.headers.get('accept-encoding') ?? '');
    if (!takesGzip) return { status: 200, headers, body: bytes };
    return { status: 200, headers: { ...headers, 'content-encoding': 'gzip' }, body: compressed };
  };
}
