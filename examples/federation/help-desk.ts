import type { RequestListener } from 'node:http';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createYoga } from 'graphql-yoga';

const typeDefs = parse(/* GraphQL */ `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.6", import: ["@key"])

  type Ticket {
    id: ID!
    title: String!
    "Null once the user has left the directory."
    assignee: User
  }

  # Rolebook supplies every other field. An id survives a rename, so it is the key to store.
  type User @key(fields: "id") {
    id: ID!
    tickets: [Ticket!]!
  }

  type Query {
    tickets: [Ticket!]!
  }

  type Mutation {
    openTicket(title: String!, assigneeId: ID!): Ticket!
  }
`);

interface Ticket {
  title: string;
  assigneeId: string;
}

/** A subgraph that knows nothing of people but their ids. It keeps its tickets in memory, and lets anyone in. */
export function helpDesk(first: readonly Ticket[]): RequestListener {
  const tickets = first.map((ticket, index) => ({ id: index + 1, ...ticket }));
  const resolvers = {
    Query: { tickets: () => tickets },
    Mutation: {
      openTicket(_: unknown, ticket: Ticket) {
        tickets.push({ id: tickets.length + 1, ...ticket });
        return tickets.at(-1);
      },
    },
    Ticket: { assignee: ({ assigneeId }: Ticket) => ({ id: assigneeId }) },
    User: { tickets: ({ id }: { id: string }) => tickets.filter(({ assigneeId }) => assigneeId === id) },
  };
  return createYoga({ schema: buildSubgraphSchema({ typeDefs, resolvers }), cors: false, graphiql: false });
}
