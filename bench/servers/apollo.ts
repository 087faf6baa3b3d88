import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { startStandaloneServer } from '@apollo/server/standalone';
import { LOOPBACK, typeDefs } from './api.js';
import { createLoaders, dataLoaderResolvers, type Loaders } from './sqlite-resolvers.js';

const server = new ApolloServer<Loaders>({
  typeDefs,
  resolvers: dataLoaderResolvers,
  plugins: [
    ApolloServerPluginUsageReportingDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    // These two would wrap every resolver.
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginCacheControlDisabled(),
  ],
});
const { url } = await startStandaloneServer(server, { listen: LOOPBACK, context: async () => createLoaders() });
console.log(`Listening at ${url}graphql`);
