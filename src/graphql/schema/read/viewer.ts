import type { Identity } from '../../../directory/index.js';
import { user } from '../../../model/roles/user.js';
import { defineAccess } from '../access.js';
import type { SchemaRefs } from '../builder.js';

export function defineViewer(refs: SchemaRefs): void {
  const { builder } = refs;
  const scope = builder.enumType('Scope', {
    description: 'How much a caller may do.',
    values: {
      READ: {
        value: 'read',
        description: 'Reads what the policy shows, or without one everything but the passwords of others.',
      },
      WRITE: {
        value: 'write',
        description:
          'Also writes. A caller who is no maintainer changes what the policy allows, or without one their own user.',
      },
      ADMIN: { value: 'admin', description: 'Also takes and restores backups, erases, and reads every password.' },
    } as const,
  });
  const viewer = refs.defineObject<Identity>('Viewer', 'The caller of this request.', (t) => ({
    name: t.exposeString('name', {
      nullable: true,
      description: "The token's name, or the JWT's subject. Null on a server that is open.",
    }),
    scope: t.expose('scope', {
      type: scope,
      description: 'What the caller may do. `READ` for a writer whose user is not there.',
    }),
    isMaintainer: t.exposeBoolean('isMaintainer', {
      description: 'Whether the caller reads everything and, with `WRITE`, changes everyone.',
    }),
    user: t.expose('user', {
      type: refs.of(user).object,
      nullable: true,
      description: 'The user to whom the caller is bound, if any.',
    }),
  }));
  defineAccess(refs, scope);
  builder.queryField('viewer', (t) =>
    t.field({
      type: viewer,
      description: 'Who is calling.',
      resolve: (_, __, { directory }) => directory.viewer.identity(),
    }),
  );
}
