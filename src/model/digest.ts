import { createHash } from 'node:crypto';

/** A short fingerprint of any JSON. */
export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest().toString('base64url', 0, 16);
}
