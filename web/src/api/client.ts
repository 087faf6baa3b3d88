import { QueryClient } from '@tanstack/react-query';
import { authorization, renewAfterRefusal, setRefused } from '../session/credentials';
import { type Operation, textOf } from './documents';
import { ApiError, codeOf } from './errors';
import { API_URL } from './settings';

const REFRESH_WAIT_MILLISECONDS = 3000;
const UNREACHABLE = 'Cannot reach the server.';
const OUTCOME_UNKNOWN =
  'The server did not answer, so this may not have been saved. Check your connection, and try again.';

export const cache = new QueryClient({
  defaultOptions: { queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, gcTime: 60_000 } },
});

/** One change can alter derived values, lists and counts anywhere. So all that is on screen asks again. */
export function refresh(): Promise<void> {
  return cache.invalidateQueries();
}

export interface Answer<Data> {
  readonly data: Data;
  readonly extensions?: { readonly warnings?: readonly unknown[] };
}

async function post<Data>(query: string, variables: unknown, signal?: AbortSignal): Promise<Answer<Data>> {
  const headers = { 'content-type': 'application/json', ...(await authorization()) };
  // By POST, so that what people search for stays out of URLs and logs.
  const answer = await fetch(API_URL, { method: 'POST', headers, body: JSON.stringify({ query, variables }), signal })
    .then((response) => response.json())
    .catch(() => undefined);
  const [error] = answer?.errors ?? [];
  if (error) throw new ApiError(error.message, error.extensions ?? {});
  if (!answer?.data) throw new ApiError(UNREACHABLE, { code: 'OFFLINE' });
  return answer;
}

/** Sends an operation, and throws its first error. A token that has expired is renewed, if it can be. */
export async function send<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Answer<Data>> {
  const attempt = () => post<Data>(textOf(operation), variables, signal);
  try {
    return await attempt().catch(async (error) => {
      if (codeOf(error) === 'UNAUTHENTICATED' && (await renewAfterRefusal())) return attempt();
      throw error;
    });
  } catch (error) {
    if (codeOf(error) === 'UNAUTHENTICATED') setRefused(true);
    throw error;
  }
}

export async function read<Data, Variables>(
  query: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Data> {
  return (await send(query, variables, signal)).data;
}

/** Resolves when the screen shows the outcome, unless a slow query keeps that waiting. */
export async function write<Data, Variables>(
  mutation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  try {
    return await read(mutation, variables);
  } catch (error) {
    throw codeOf(error) === 'OFFLINE' ? new ApiError(OUTCOME_UNKNOWN, { code: 'OFFLINE' }) : error;
  } finally {
    await Promise.race([refresh(), new Promise((resolve) => setTimeout(resolve, REFRESH_WAIT_MILLISECONDS))]);
  }
}
