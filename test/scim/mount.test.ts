import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { createScimHandler } from '../../src/server.js';
import { openWithAda } from '../support/library.js';
import { scimOf } from './client.js';

const PATH = '/hooks/identity';
const HOSTS = {
  'node:http': (handler) => handler,
  'Express, which parses bodies': (handler) => express().use(express.json()).use(PATH, handler),
};

test.each(Object.keys(HOSTS))('SCIM can be mounted at any path in %s', async (host) => {
  const directory = await openWithAda();
  const authenticate = ({ headers }) => headers.authorization === 'Bearer okta' && { scope: 'write', name: 'okta' };
  const handler = createScimHandler(directory, { authenticate });
  const server = createServer(HOSTS[host](handler));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}${PATH}`;
  const scim = scimOf({ fetch }, { base, token: 'okta', type: 'application/json' });

  const { headers, body } = await scim.send('POST', '/Users', { userName: 'bo' });
  expect([headers.get('location'), body.meta.location]).toEqual(Array(2).fill(`${base}/Users/${body.id}`));
  await scim.patch(`/Users/${body.id}`, { op: 'add', path: 'title', value: 'Cook' });
  await scim.put(`/Users/${body.id}`, { userName: 'bob', title: 'Chef' });
  expect(await directory.getUser('bob')).toMatchObject({ jobTitle: 'Chef' });
  expect(await scim.names('userName sw "a"')).toEqual(['ada']);
  expect((await scim.send('GET', '/nothing')).status).toBe(404);
  expect((await scimOf({ fetch }, { base }).send('GET', '/Users')).status).toBe(401);
  await handler.close();
  expect((await scim.send('GET', '/Users')).body.status).toBe('503');
});

test('an unknown option is refused', async () => {
  const directory = await openWithAda();
  expect(() => createScimHandler(directory, { graphiql: true })).toThrow('graphiql');
});
