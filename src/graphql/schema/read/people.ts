import type { ArgBuilder, ArgumentRef } from '@pothos/core';
import type { UserStatus } from '../../../model/roles/status.js';
import { user } from '../../../model/roles/user.js';
import type { SchemaRefs, Types } from '../builder.js';
import { pageArguments } from './connections.js';

/** The org chart, and the ways to look up one user. */
export function definePeople(refs: SchemaRefs): void {
  const { object, connection } = refs.of(user);
  refs.builder.objectFields(object, (t) => ({
    managers: t.field({
      type: [object],
      description: 'The users above this one, nearest first.',
      resolve: (person, _, { directory }) => directory.items.managersOf(person),
    }),
    reports: t.field({
      type: connection,
      description: 'The active users whose manager this is, in the order added.',
      args: {
        deep: t.arg.boolean({
          defaultValue: false,
          description: 'Everyone below this user. Each is followed by their own reports, as in an org chart.',
        }),
        ...pageArguments(t.arg),
      },
      resolve: (person, args, { directory }) => directory.lists.reports(person, args),
    }),
  }));
  refs.builder.queryFields((t) => ({
    user: t.field({
      type: object,
      description: 'A user by name. Null if there is none.',
      nullable: true,
      args: { name: t.arg.string({ required: true, description: "The user's name. Letter case counts." }) },
      resolve: (_, { name }, { directory }) => directory.lookups.user(name),
    }),
    userBy: t.field({
      type: object,
      description: 'A user by exactly one of these. Null if there is none, and `AMBIGUOUS_NAME` if there are several.',
      nullable: true,
      args: {
        externalId: t.arg.string({ description: 'Their `externalId`, or else a key that any source gave them.' }),
        email: t.arg.string({ description: 'The address of an email that they own, in any letter case.' }),
      },
      resolve: (_, args, { directory }) => directory.items.userBy(args),
    }),
  }));
}

export function statusArgument(
  refs: SchemaRefs,
  arg: ArgBuilder<Types>,
): ArgumentRef<Types, UserStatus | null | undefined> {
  const description = 'Whether to list people who have left, and the roles that they own.';
  return arg({ type: refs.userStatus, defaultValue: 'ACTIVE', description });
}
