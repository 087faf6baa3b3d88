import { createClient } from 'graphql-ws';
import { expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { openDirectory } from '../../src/index.js';
import { createHandler } from '../../src/server.js';
import { clientOf } from '../support/client.js';
import { serve } from '../support/command.js';
import { startProvider } from '../support/identity-provider.js';
import { mapStore } from './frozen/own-store/map-store.js';
import { frozenJson } from './frozen.js';
import { listenOnLoopback } from './loopback.js';
import { metricNames, probeRoutes } from './probes.js';

// The error codes that only a server gives are provoked here. types/comparison.ts holds the others, in `ErrorCode`.

test('every route answers with the status, media type and error code of release 1, and no metric is gone', async () => {
  const { routes, metrics } = frozenJson('http.json');
  const { url } = await serve(['--db', 'memory']);
  expect(await probeRoutes(url)).toMatchObject(routes);
  expect(await metricNames(url)).toEqual(expect.arrayContaining(metrics));

  const client = createClient({ url: url.replace('http', 'ws'), webSocketImpl: WebSocket, retryAttempts: 0 });
  onTestFinished(() => client.dispose());
  const { value } = await client.iterate({ query: '{ users { totalCount } }' }).next();
  expect(value).toEqual({ data: { users: { totalCount: 0 } } });
});

test('a fault of the store is still INTERNAL_SERVER_ERROR', async () => {
  const db = mapStore();
  const directory = await openDirectory({ db });
  onTestFinished(() => directory.close());
  const logger = { debug() {}, info() {}, warn() {}, error() {} };
  const url = await listenOnLoopback(createHandler(directory, { authenticate: () => ({ scope: 'admin' }), logger }));
  db.write = () => Promise.reject(new Error('Broken.'));
  await expect(clientOf(fetch, url).createUser({ name: 'ada' })).rejects.toMatchObject({
    code: 'INTERNAL_SERVER_ERROR',
  });
});

test('an identity provider that is down is still IDENTITY_PROVIDER_UNAVAILABLE', async () => {
  const provider = await startProvider();
  provider.status = 503;
  const { jwksUrl, issuer, audience } = provider.options;
  const flags = ['--jwt-jwks-url', jwksUrl, '--jwt-issuer', issuer, '--jwt-audience', audience];
  const { url } = await serve(['--db', 'memory', ...flags]);
  await expect(clientOf(fetch, url, await provider.sign()).userNames()).rejects.toMatchObject({
    code: 'IDENTITY_PROVIDER_UNAVAILABLE',
  });
});
