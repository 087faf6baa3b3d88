import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { relayPagination } from '@urql/exchange-graphcache/extras';
import { persistedExchange } from '@urql/exchange-persisted';
import { expect, test } from 'vitest';
import { adaIn, CHANGES, cursorNow, guardedDemo, namesIn, PEOPLE, SET_SURNAME, setSurname } from './guarded.js';

const clientFor = ({ url, headers, fetch }, exchange) =>
  new Client({ url, fetch, fetchOptions: { headers }, fetchSubscriptions: true, exchanges: [exchange, fetchExchange] });

test('urql pages, and a mutation and a subscription update its cache', async () => {
  const server = await guardedDemo();
  const client = clientFor(
    server,
    cacheExchange({
      keys: { Change: () => null, Attribute: () => null, Viewer: () => null },
      resolvers: { Query: { users: relayPagination() } },
    }),
  );
  const cached = () => client.readQuery(PEOPLE, {}, { requestPolicy: 'cache-only' }).data;
  await client.query(PEOPLE, {});
  while (cached().users.pageInfo.hasNextPage) {
    const { error } = await client.query(PEOPLE, { after: cached().users.pageInfo.endCursor });
    expect(error).toBeUndefined();
  }
  expect(namesIn(cached())).toEqual(await server.other.userNames({ orderBy: 'NAME' }));

  await client.mutation(SET_SURNAME, { surname: 'Sample' });
  expect(adaIn(cached()).fullName).toBe('Ada Sample');
  expect(adaIn(cached()).emails[0].formatted).toBe('Ada Sample <ada@example.org>');
  expect(server.sent).toEqual([...Array(4).fill('GET text'), 'POST text']);

  const seen = [];
  const subscription = client
    .subscription(CHANGES, { after: await cursorNow(server) })
    .subscribe((result) => seen.push(result));
  await setSurname(server, 'Specimen');
  await expect.poll(() => seen, { timeout: 30_000 }).toMatchObject([{ data: { changes: { kind: 'UPDATED' } } }]);
  subscription.unsubscribe();
  expect(adaIn(cached()).fullName).toBe('Ada Specimen');
});

test('urql sends a persisted query once, and after that only its hash', async () => {
  const server = await guardedDemo();
  const client = clientFor(server, persistedExchange({ preferGetForPersistedQueries: true }));
  for (const _ of [1, 2]) expect(adaIn((await client.query(PEOPLE, {})).data).name).toBe('ada');
  expect(server.sent).toEqual(['GET hash', 'GET hash text', 'GET hash']);
});
