import type { RequestListener } from 'node:http';
import { createGatewayRuntime } from '@graphql-hive/gateway-runtime';
import { renderGraphiQL } from '@graphql-yoga/render-graphiql';
import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';
import { ask, type Headers, type Subgraph } from './subgraphs.js';

const defaultQuery = `# Tickets come from the help desk, and people from Rolebook.
{
  tickets {
    title
    assignee { fullName emails { address } }
  }
  users(search: "ada") {
    nodes { fullName tickets { title } }
  }
}
`;

export async function hiveGateway(subgraphs: Subgraph[], introspectionHeaders: Headers): Promise<RequestListener> {
  const services = subgraphs.map(async ({ name, url }) => {
    const { _service } = await ask<{ _service: { sdl: string } }>(url, '{ _service { sdl } }', introspectionHeaders);
    return { name, url, typeDefs: parse(_service.sdl) };
  });
  const composed = composeServices(await Promise.all(services));
  if (composed.errors) throw new Error(composed.errors.join('\n'));
  return createGatewayRuntime({
    supergraph: composed.supergraphSdl,
    propagateHeaders: {
      fromClientToSubgraphs: ({ request }) => ({ authorization: request.headers.get('authorization') }),
    },
    cors: false,
    logging: 'warn',
    landingPage: false,
    graphiql: { defaultQuery },
    renderGraphiQL,
  });
}
