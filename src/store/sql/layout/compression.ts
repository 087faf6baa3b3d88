// SQLite keeps provenance and long log entries deflated, as blobs. PostgreSQL compresses long texts by itself.

import { deflateRawSync, inflateRawSync } from 'node:zlib';

export type StoredText = string | Buffer;

/** Phrases that most provenances hold. One is too short to compress without them. Stores depend on every byte. */
const dictionary = Buffer.from(
  [
    '"isExport":true,"adopted":true,"origin":"csv","origin":"ldif","origin":"scim","type":"system",',
    '"externalId","nickname","prefix","courtesy","titles","gender","language","dateOfBirth","organization","manager",',
    '"state","country","countryCode","phones","faxes","title","department","photo","mobile","home",',
    '{"marks":["alias uid=,ou=people,dc="],"supplies":[{"origin":"vcard","scope":"key","fingerprint":"","aliases":["',
    '"],"fields":["firstName","surname","fullName"],"attributes":[],"roles":[{"key":',
    ',"type":"email","name":"work","fields":["address","location"],"attributes":[]},{"key":',
    ',"fields":["address"],"attributes":[]},{"key":',
    ',"type":"location","name":"work","fields":["street","postalCode","city"],"attributes":[]}],"links":[]}]}',
  ].join(''),
);

/** An ordinary write logs less than this, and is not worth slowing down. */
const LONG_LOG_TEXT = 4096;

export function compressProvenance(json: string): Buffer {
  return deflateRawSync(json, { dictionary, windowBits: 11, memLevel: 3, chunkSize: 512 });
}

export function compressLogText(text: string): StoredText {
  return text.length < LONG_LOG_TEXT ? text : deflateRawSync(text, { dictionary, level: 1 });
}

export function decompress(stored: StoredText): string {
  if (typeof stored === 'string') return stored;
  return inflateRawSync(stored, { dictionary, chunkSize: 1024 + 6 * stored.length }).toString();
}
