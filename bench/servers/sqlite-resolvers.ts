import DataLoader from 'dataloader';
import {
  type Email,
  type EntitiesArguments,
  type Location,
  store,
  type UserInput,
  type UsersArguments,
} from './api.js';
import { openTables, type User } from './sqlite-tables.js';

export const tables = openTables(store);

export const rootResolvers = {
  Query: {
    user: (_: unknown, { name }: { name: string }) => tables.user(name),
    users: (_: unknown, args: UsersArguments) => tables.users(args),
    _entities: (_: unknown, args: EntitiesArguments) => tables.usersNamed(args.representations.map(({ name }) => name)),
  },
  Mutation: { createUser: (_: unknown, { input }: { input: UserInput }) => ({ user: tables.create(input) }) },
};

export interface Loaders {
  readonly emails: DataLoader<number, Email[]>;
  readonly locations: DataLoader<number, Location[]>;
}

/** The context of one request. */
export const createLoaders = (): Loaders => ({
  emails: new DataLoader(async (ids) => tables.emailsOf(ids)),
  locations: new DataLoader(async (ids) => tables.locationsOf(ids)),
});

export const dataLoaderResolvers = {
  ...rootResolvers,
  _Entity: { __resolveType: () => 'User' },
  User: {
    emails: ({ id }: User, _: unknown, { emails }: Loaders) => emails.load(id),
    locations: ({ id }: User, _: unknown, { locations }: Loaders) => locations.load(id),
  },
};
