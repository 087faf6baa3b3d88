import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { postgraphile } from 'postgraphile';
import { announce, LOOPBACK, store } from './api.js';

const server = createServer(
  // The settings that its manual gives for production, with plain lists for a user's own rows.
  postgraphile(store, 'public', {
    appendPlugins: [createRequire(import.meta.url)('@graphile-contrib/pg-simplify-inflector')],
    dynamicJson: true,
    setofFunctionsContainNulls: false,
    ignoreRBAC: false,
    extendedErrors: ['errcode'],
    graphiql: false,
    enableQueryBatching: true,
    disableQueryLog: true,
    legacyRelations: 'omit',
    simpleCollections: 'both',
    disableDefaultMutations: true,
  }),
);
server.listen(LOOPBACK, () => announce(server));
