import Fastify from 'fastify';
import mercurius from 'mercurius';
import { announce, LOOPBACK, typeDefs } from './api.js';
import { rootResolvers, tables } from './sqlite-resolvers.js';
import type { User } from './sqlite-tables.js';

/** A loader's cache serialises each parent for its key, and no request here asks for a user twice. */
const uncached = (load: (ids: number[]) => unknown[]) => ({
  loader: async (queries: { obj: User }[]) => load(queries.map(({ obj }) => obj.id)),
  opts: { cache: false },
});

const app = Fastify();
await app.register(mercurius, {
  schema: typeDefs,
  resolvers: { ...rootResolvers, _Entity: { resolveType: () => 'User' } },
  loaders: { User: { emails: uncached(tables.emailsOf), locations: uncached(tables.locationsOf) } },
  jit: 1,
});
await app.listen(LOOPBACK);
announce(app.server);
