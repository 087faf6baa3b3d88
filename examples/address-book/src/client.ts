import { createClient } from 'graphql-ws';
import { useEffect, useState } from 'react';
import {
  type AnyVariables,
  Client,
  type CombinedError,
  fetchExchange,
  type TypedDocumentNode,
  type UseQueryState,
  useQuery,
} from 'urql';

const token = sessionStorage.getItem('token');
const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};

export const client = new Client({
  url: '/graphql',
  fetchOptions: { headers },
  // What people search for stays out of URLs, and so out of logs.
  preferGetMethod: false,
  exchanges: [fetchExchange],
});

// One change can alter derived values, lists and counts anywhere. So nothing is cached: what is on screen asks again.
const onScreen = new Set<(outdated: true) => void>();
let due = false;

function refreshSoon(): void {
  if (due) return;
  due = true;
  setTimeout(() => {
    due = false;
    for (const setOutdated of onScreen) setOutdated(true);
  }, 100);
}

export function useLiveQuery<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: Variables,
): UseQueryState<Data> {
  const [result, refresh] = useQuery({ query, variables });
  const [outdated, setOutdated] = useState(false);
  useEffect(() => {
    onScreen.add(setOutdated);
    return () => void onScreen.delete(setOutdated);
  }, []);
  useEffect(() => {
    if (!outdated || result.fetching) return;
    setOutdated(false);
    refresh();
  }, [outdated, result.fetching, refresh]);
  // A failed refresh leaves the last answer on screen, and with it any open form.
  const [data, setData] = useState(result.data);
  if (result.data && result.data !== data) setData(result.data);
  // So does the last error stay while the next try is under way, or the form that asks for a token would be emptied.
  const [error, setError] = useState(result.error);
  if (!result.fetching && result.error !== error) setError(result.error);
  return { ...result, data, error };
}

/** Follows everyone's changes for as long as the page is open. */
export async function followChanges(): Promise<never> {
  const socket = createClient({
    url: `${location.origin.replace('http', 'ws')}/graphql`,
    connectionParams: headers,
    retryAttempts: 0,
    on: { connected: refreshSoon },
  });
  for (;;) {
    await new Promise<unknown>((ended) => {
      const sink = { next: refreshSoon, error: ended, complete: () => ended(undefined) };
      socket.subscribe({ query: 'subscription { changes { cursor } }' }, sink);
    });
    // The queries find out why: the server is away, or the token no longer holds.
    refreshSoon();
    await new Promise((resolve) => setTimeout(resolve, 3000));
  }
}

/** Runs a mutation. A refusal is thrown. */
export async function write<Data, Variables extends AnyVariables>(
  mutation: TypedDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data> {
  const { data, error } = await client.mutation(mutation, variables);
  refreshSoon();
  if (error) throw error;
  return data as Data;
}

export function codeOf(error: unknown): unknown {
  return (error as CombinedError | undefined)?.graphQLErrors?.[0]?.extensions.code;
}

/** Rolebook's refusals are written to be shown. */
export function messageOf(error: unknown): string {
  const { graphQLErrors, networkError, message } = error as CombinedError;
  return graphQLErrors?.[0]?.message ?? (networkError ? 'Cannot reach the server.' : message);
}
