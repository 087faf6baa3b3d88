import { createServer } from 'node:http';
import { createSchema, createYoga } from 'graphql-yoga';
import { announce, LOOPBACK, typeDefs } from './api.js';
import { createLoaders, dataLoaderResolvers, type Loaders } from './sqlite-resolvers.js';

const schema = createSchema<Loaders>({ typeDefs, resolvers: dataLoaderResolvers });
const server = createServer(createYoga({ schema, context: createLoaders }));
server.listen(LOOPBACK, () => announce(server));
