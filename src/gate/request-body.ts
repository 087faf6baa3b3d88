import { type Limits, limitExceeded } from '../model/limits.js';
import type { Reservation } from './body-budget.js';
import { badRequest, Refusal } from './refusal.js';
import type { RequestHead } from './request-head.js';

export function parseJson(json: Buffer, reservation: Reservation, subject: string): unknown {
  reservation.takeParsed(json);
  try {
    return JSON.parse(json.toString());
  } catch {
    throw badRequest(400, `${subject} is not valid JSON.`);
  }
}

/** Reads a whole body within the limits, or throws a refusal. */
export async function readBody(
  { headers }: RequestHead,
  body: AsyncIterable<Uint8Array> | null,
  reservation: Reservation,
  limits: Limits,
): Promise<Buffer> {
  if (!/^(identity)?$/i.test(headers.get('content-encoding') ?? ''))
    throw badRequest(415, 'Send the body without compression.', { 'accept-encoding': 'identity' });
  checkSize(Number(headers.get('content-length')), limits);
  if (!body) return Buffer.alloc(0);
  const source = body[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let chunk = await nextChunk(source); chunk; chunk = await nextChunk(source)) {
      size += chunk.length;
      checkSize(size, limits);
      reservation.take(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    discard(source, 2 * limits.bodyBytes).catch(() => {});
    throw error;
  }
  return Buffer.concat(chunks);
}

async function nextChunk(source: AsyncIterator<Uint8Array | string>): Promise<Uint8Array | undefined> {
  try {
    const { value } = await source.next();
    return typeof value === 'string' ? Buffer.from(value) : value;
  } catch {
    throw badRequest(400, 'The body was cut off.');
  }
}

export function checkSize(bytes: number, { bodyBytes }: Limits): void {
  if (bytes > bodyBytes)
    throw new Refusal(413, limitExceeded('bodyBytes', `A request's body may have at most ${bodyBytes} bytes`));
}

/** Reads and drops the rest of a body, because many clients read the refusal only once they have sent everything. */
async function discard(source: AsyncIterator<Uint8Array>, most: number): Promise<void> {
  for (let left = most; left > 0; ) left -= (await nextChunk(source))?.length ?? Infinity;
  await source.return?.();
}
