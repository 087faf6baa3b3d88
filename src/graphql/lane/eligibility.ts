import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import { isObject } from '../../model/untyped-values.js';
import type { PersistedQueries } from '../execution/use-persisted-queries.js';
import type { Variables } from '../execution/variables.js';
import { GRAPHQL_PATH } from '../path.js';

// Decides which requests are simple enough for the lane. Nothing here refuses one: any in doubt goes to Yoga.

export interface LaneParams {
  readonly query: string;
  readonly operationName: string | undefined;
  readonly variables: Variables;
}

const LARGEST_BODY = 16 * 1024;
const JSON_BODY = /^application\/json(; ?charset=utf-8)?$/i;
const ACCEPTED = /^(application\/(graphql-response\+)?json|\*\/\*)(;charset=utf-8)?(;q=[\d.]+)?$/;
const STREAMS = /^(multipart\/mixed|text\/event-stream)(;|$)/;
const PARAMETERS = new Set(['query', 'operationName', 'variables', 'extensions']);
const contentTypes = new LRUCache<string, string>({ max: 100, memoMethod: contentTypeOf });

/** The content type of the answer. Empty if the request is not for the lane. */
export function contentTypeFor({ method, url = '', headers }: IncomingMessage): string {
  const length = Number(headers['content-length']);
  const isPlain =
    method === 'POST'
      ? url === GRAPHQL_PATH &&
        length > 0 &&
        length <= LARGEST_BODY &&
        JSON_BODY.test(headers['content-type'] ?? '') &&
        !headers['content-encoding']
      : method === 'GET' && url.startsWith(`${GRAPHQL_PATH}?`);
  return isPlain ? contentTypes.memo(headers.accept || '*/*') : '';
}

/** Mirrors Yoga's negotiation: the first accepted JSON type wins, even after a streaming type. */
function contentTypeOf(accept: string): string {
  const first = accept
    .toLowerCase()
    .replaceAll(' ', '')
    .split(',')
    .find((type) => !STREAMS.test(type));
  if (!ACCEPTED.test(first ?? '')) return '';
  return `application/${first?.includes('graphql-response') ? 'graphql-response+' : ''}json; charset=utf-8`;
}

export function laneParamsOf(params: unknown, persisted: PersistedQueries): LaneParams | undefined {
  if (!isObject(params)) return undefined;
  for (const name in params) if (!PARAMETERS.has(name)) return undefined;
  const operationName = params.operationName ?? undefined;
  const variables = params.variables ?? {};
  const extensions = params.extensions ?? {};
  if (!isObject(variables) || !isObject(extensions)) return undefined;
  if (operationName !== undefined && typeof operationName !== 'string') return undefined;
  const { persistedQuery: hashed } = extensions;
  const isHash =
    isObject(hashed) && hashed.version === 1 && typeof hashed.sha256Hash === 'string' && params.query === undefined;
  const query = hashed === undefined ? params.query : isHash && persisted.get(hashed.sha256Hash as string);
  return typeof query === 'string' ? { query, operationName, variables } : undefined;
}
