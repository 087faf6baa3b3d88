import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { onTestFinished } from 'vitest';
import { createHandler } from '../../src/server.js';
import { clientOf } from '../support/client.js';
import { openWithAda } from '../support/library.js';

const PATH = '/api/people';
const inExpress =
  (...middleware) =>
  (handler) =>
    createServer(
      express()
        .use(...middleware)
        .use(PATH, handler),
    );

function inFastify(leavesBodies) {
  return async (handler) => {
    const app = Fastify();
    if (leavesBodies) {
      app.removeAllContentTypeParsers();
      app.addContentTypeParser('*', (_request, _body, done) => done(null));
    }
    app.all(PATH, (request, reply) => handler(request.raw, reply.hijack().raw));
    await app.ready();
    return app.server;
  };
}

/** Each gives a server with the handler in it. */
export const HOSTS = {
  'node:http': (handler) => createServer(handler),
  Express: inExpress((_request, _response, next) => setImmediate(next)),
  'Express with body parsers': inExpress(express.json({ limit: '9mb' }), express.urlencoded(), express.text()),
  Fastify: inFastify(true),
};
export const fastifyThatParses = inFastify(false);
export { inExpress };

/** The host's own sessions, by the token that a client sends. */
export async function mount(host, { limits, store, opened, ...options } = {}) {
  const directory = opened ?? (await openWithAda(store, { limits }));
  const sessions = new Map([['boss', { name: 'boss', scope: 'admin' }]]);
  const log = [];
  const note = (level) => (fields, message) => log.push({ level, message, ...fields });
  const handler = createHandler(directory, {
    authenticate: async ({ headers }) => sessions.get(headers.authorization?.replace('Bearer ', '')),
    logger: { debug: note('debug'), info: note('info'), warn: note('warn'), error: note('error') },
    ...options,
  });
  const server = await (HOSTS[host] ?? host)(handler);
  server.on('upgrade', handler.upgrade);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}${PATH}`;
  return { directory, handler, server, sessions, log, url, as: (token) => clientOf(fetch, url, token) };
}
