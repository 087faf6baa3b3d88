import { createHash } from 'node:crypto';
import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { relayStylePagination } from '@apollo/client/utilities';
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { adaIn, CHANGES, cursorNow, guardedDemo, namesIn, PEOPLE, SET_SURNAME, setSurname } from './guarded.js';

function clientFor({ url, headers, fetch }, { before = [], ...http } = {}) {
  const socket = createClient({ url: url.replace('http', 'ws'), connectionParams: headers, webSocketImpl: WebSocket });
  onTestFinished(() => socket.dispose());
  return new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(socket),
      ApolloLink.from([...before, new HttpLink({ uri: url, headers, fetch, ...http })]),
    ),
    cache: new InMemoryCache({
      typePolicies: { Query: { fields: { users: relayStylePagination(['search', 'where', 'orderBy']) } } },
    }),
  });
}

test('Apollo Client pages, and a mutation and a subscription update its cache', async () => {
  const server = await guardedDemo();
  const client = clientFor(server, { useGETForQueries: true });
  const cached = () => client.readQuery({ query: PEOPLE });
  await client.query({ query: PEOPLE });
  const watched = client.watchQuery({ query: PEOPLE });
  while (cached().users.pageInfo.hasNextPage)
    await watched.fetchMore({ variables: { after: cached().users.pageInfo.endCursor } });
  expect(namesIn(cached())).toEqual(await server.other.userNames({ orderBy: 'NAME' }));

  await client.mutate({ mutation: SET_SURNAME, variables: { surname: 'Sample' } });
  expect(adaIn(cached()).fullName).toBe('Ada Sample');
  expect(adaIn(cached()).emails[0].formatted).toBe('Ada Sample <ada@example.org>');

  const seen = [];
  const changes = client.subscribe({ query: CHANGES, variables: { after: await cursorNow(server) } });
  const subscription = changes.subscribe((result) => seen.push(result));
  await setSurname(server, 'Specimen');
  await expect.poll(() => seen, { timeout: 30_000 }).toMatchObject([{ data: { changes: { kind: 'UPDATED' } } }]);
  subscription.unsubscribe();
  expect(adaIn(cached()).fullName).toBe('Ada Specimen');
  expect(server.sent).toEqual([...Array(4).fill('GET text'), 'POST text']);
});

test('Apollo Client sends a persisted query once, and after that only its hash', async () => {
  const server = await guardedDemo();
  const sha256 = (text) => createHash('sha256').update(text).digest('hex');
  const client = clientFor(server, { before: [new PersistedQueryLink({ sha256, useGETForHashedQueries: true })] });
  for (const _ of [1, 2])
    expect(adaIn((await client.query({ query: PEOPLE, fetchPolicy: 'no-cache' })).data).name).toBe('ada');
  await client.mutate({ mutation: SET_SURNAME, variables: { surname: 'Sample' } });
  expect(server.sent).toEqual(['GET hash', 'POST hash text', 'GET hash', 'POST hash', 'POST hash text']);
});
