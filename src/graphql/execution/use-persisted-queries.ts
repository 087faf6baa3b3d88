import { createHash } from 'node:crypto';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { badRequest, Refusal } from '../../gate/refusal.js';

const CACHED_CHARACTERS = 4_000_000;
const LONGEST_KEPT = 100_000;

/** Query texts by their SHA-256 hash. */
export type PersistedQueries = LRUCache<string, string>;

export function newPersistedQueries(): PersistedQueries {
  return new LRUCache({
    maxSize: CACHED_CHARACTERS,
    maxEntrySize: LONGEST_KEPT,
    sizeCalculation: (query) => query.length + 200,
  });
}

/** Automatic persisted queries, as Apollo specifies them: a client sends a hash, and the text only when asked. */
export function usePersistedQueries(queries: PersistedQueries): Plugin {
  return {
    onParams({ params, setParams }) {
      const persisted = params?.extensions?.persistedQuery;
      if (!persisted) return;
      const hash = persisted.sha256Hash;
      if (persisted.version !== 1 || typeof hash !== 'string')
        throw badRequest(400, 'A persisted query needs "version": 1 and a "sha256Hash".');
      if (typeof params.query === 'string') {
        if (createHash('sha256').update(params.query).digest('hex') !== hash)
          throw badRequest(400, '"sha256Hash" is not the SHA-256 of the query, in lower-case hex.');
        queries.set(hash, params.query);
        return;
      }
      const query = queries.get(hash);
      // Clients look for this very message.
      if (query === undefined)
        throw new Refusal(200, { code: 'PERSISTED_QUERY_NOT_FOUND', message: 'PersistedQueryNotFound' });
      setParams({ ...params, query });
    },
  };
}
