// Mercurius over Rolebook's own directory and store. Beside Rolebook it shows the server's part, and beside the other
// Mercurius the storage's.
import Fastify from 'fastify';
import mercurius from 'mercurius';
import { openStore } from '../../dist/cli/store.js';
import { OWNER, type Page } from '../../dist/directory/index.js';
import { type Item, textOf } from '../../dist/model/item/item.js';
import { email } from '../../dist/model/roles/email.js';
import { location } from '../../dist/model/roles/location.js';
import { user } from '../../dist/model/roles/user.js';
import {
  announce,
  type EntitiesArguments,
  LOOPBACK,
  store,
  typeDefs,
  type UserInput,
  type UsersArguments,
} from './api.js';

const directory = (await openStore({ db: store })).as(OWNER);
const { items, lists } = directory;
const text = (field: string) => (role: Item) => textOf(role, field);

const app = Fastify();
await app.register(mercurius, {
  schema: `${typeDefs} type UserEdge { cursor: String! } extend type UserConnection { edges: [UserEdge!]! }`,
  resolvers: {
    Query: {
      user: (_: unknown, { name }: { name: string }) => items.user(name),
      users: (_: unknown, args: UsersArguments) => lists.all(user, args),
      _entities: (_: unknown, { representations }: EntitiesArguments) =>
        Promise.all(representations.map(({ name }) => items.user(name))),
    },
    Mutation: {
      createUser: async (_: unknown, { input }: { input: UserInput }) => ({
        user: (await directory.run('createUser', input)).item,
      }),
    },
    _Entity: { resolveType: () => 'User' },
    UserConnection: {
      nodes: (page: Page) => page.nodes(),
      edges: (page: Page) => page.edges(),
      pageInfo: (page: Page) => page,
    },
    PageInfo: { hasNextPage: (page: Page) => page.hasNextPage(), endCursor: (page: Page) => page.cursorAt(-1) },
    User: {
      fullName: text('fullName'),
      emails: (owner: Item) => lists.held(owner, email),
      locations: (owner: Item) => lists.held(owner, location),
    },
    Email: { address: text('address') },
    Location: { street: text('street'), city: text('city'), countryCode: text('countryCode') },
  },
  jit: 1,
});
await app.listen(LOOPBACK);
announce(app.server);
