// The part of Rolebook's API that the benchmark uses, under the same names.
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';

export const typeDefs: string = /* GraphQL */ `
  type Query {
    user(name: String!): User
    users(first: Int = 100, after: String, where: UserFilter, search: String): UserConnection!
    _entities(representations: [_Any!]!): [_Entity]!
  }
  type Mutation { createUser(input: UserInput!): CreateUserPayload }

  type User { name: String! fullName: String! emails: [Email!]! locations: [Location!]! }
  type Email { name: String! address: String! }
  type Location { name: String! street: String city: String countryCode: String }
  type UserConnection { nodes: [User!]! pageInfo: PageInfo! }
  type PageInfo { hasNextPage: Boolean! endCursor: String }
  type CreateUserPayload { user: User! }
  scalar _Any
  union _Entity = User

  input UserFilter { emails: EmailListFilter! }
  input EmailListFilter { some: EmailFilter! }
  input EmailFilter { address: TextFilter! }
  input TextFilter { eq: String! }
  input UserInput {
    name: String! firstName: String! surname: String! emails: [EmailInput!]! locations: [LocationInput!]!
  }
  input EmailInput { name: String! address: String! }
  input LocationInput {
    name: String! street: String postalCode: String city: String countryCode: String phones: [String!]
  }
`;

export type Email = { name: string; address: string };
export type Location = { name: string; street: string; city: string; countryCode: string };
export type Profile = { name: string; fullName: string; emails: Email[]; locations: Location[] };

export type UserInput = {
  name: string;
  firstName: string;
  surname: string;
  emails: Email[];
  locations: (Location & { postalCode: string; phones?: string[] })[];
};

export type UsersArguments = {
  first: number;
  after?: string;
  where?: { emails: { some: { address: { eq: string } } } };
  search?: string;
};

export type EntitiesArguments = { representations: { name: string }[] };

export const cursorOf = (id: number): string => Buffer.from(`user:${id}`).toString('base64url');
export const idIn = (cursor: string): number => Number(Buffer.from(cursor, 'base64url').toString().split(':')[1]);

export const LOOPBACK = { host: '127.0.0.1', port: 0 } as const;

/** Each server is given its file or database as its one argument, and prints where it listens. */
export const store: string = process.argv[2] ?? '';

export function announce(server: Server): void {
  console.log(`Listening at http://${LOOPBACK.host}:${(server.address() as AddressInfo).port}/graphql`);
}
