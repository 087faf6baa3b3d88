import type { GraphQLParams } from 'graphql-yoga';
import type { Reservation } from '../../gate/body-budget.js';
import { badRequest, Refusal } from '../../gate/refusal.js';
import { type Limits, limitExceeded } from '../../model/limits.js';

/** Reads the parameters of a GET or POST. Yoga's own parsers put no bound on what they build, and quote bad JSON. */
export async function readParams(
  request: Request,
  reservation: Reservation,
  limits: Limits,
  alreadyRead?: Buffer,
): Promise<GraphQLParams> {
  if (request.method === 'GET') return paramsOfUrl(request.url, reservation);
  if (alreadyRead) checkSize(alreadyRead.length, limits);
  const body = alreadyRead ?? (await readBody(request, reservation, limits));
  if (/^application\/graphql *(;|$)/i.test(request.headers.get('content-type') ?? ''))
    return { query: body.toString() };
  const params = parseJson(body, reservation, 'The body');
  if (typeof params !== 'object' || params === null) throw badRequest(400, 'The body must be a JSON object.');
  // Yoga checks each parameter next.
  return params;
}

export function paramsOfUrl(url: string, reservation: Reservation): GraphQLParams {
  const search = new URL(url, 'http://localhost').searchParams;
  const parsed = (name: string): GraphQLParams['variables'] => {
    const json = search.get(name);
    return json ? (parseJson(Buffer.from(json), reservation, `The parameter "${name}"`) as object) : undefined;
  };
  return {
    query: search.get('query') || undefined,
    operationName: search.get('operationName') || undefined,
    variables: parsed('variables'),
    extensions: parsed('extensions'),
  };
}

export function parseJson(json: Buffer, reservation: Reservation, subject: string): unknown {
  reservation.takeParsed(json);
  try {
    return JSON.parse(json.toString());
  } catch {
    throw badRequest(400, `${subject} is not valid JSON.`);
  }
}

async function readBody(request: Request, reservation: Reservation, limits: Limits): Promise<Buffer> {
  const { headers, body } = request;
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

function checkSize(bytes: number, { bodyBytes }: Limits): void {
  if (bytes > bodyBytes)
    throw new Refusal(413, limitExceeded('bodyBytes', `A request's body may have at most ${bodyBytes} bytes`));
}

/** Reads and drops the rest of a body, because many clients read the refusal only once they have sent everything. */
async function discard(source: AsyncIterator<Uint8Array>, most: number): Promise<void> {
  for (let left = most; left > 0; ) left -= (await nextChunk(source))?.length ?? Infinity;
  await source.return?.();
}
