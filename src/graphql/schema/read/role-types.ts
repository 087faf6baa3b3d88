import type { FieldMap } from '@pothos/core';
import type { Found } from '../../../directory/read/removed-items.js';
import { textOf, textsOf } from '../../../model/item/item.js';
import { utcToday, yearsSince } from '../../../model/person/birth.js';
import { computedValue } from '../../../model/roles/derive.js';
import type { Field } from '../../../model/roles/fields.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { capitalise } from '../../../model/text.js';
import { type Kit, ORDERS, orNull, type Types } from '../builder.js';
import { pageArguments } from './connections.js';

type FieldBuilder = PothosSchemaTypes.ObjectFieldBuilder<Types, Found>;

/** The object type and the root list of each role type, made from its definition. */
export function defineRoleTypes(kit: Kit): void {
  for (const roleType of kit.catalog.all) {
    kit.of(roleType).object.implement({
      description: roleType.description,
      interfaces: [kit.role, kit.item, kit.node],
      fields: (t) => ownFields(kit, roleType, t),
    });
    defineRootList(kit, roleType);
  }

  for (const roleType of kit.catalog.held) {
    const { object, filter } = kit.of(roleType);
    kit.builder.objectField(kit.of(user).object, roleType.collection.name, (t) =>
      t.field({
        type: [object],
        description: `The roles in the user's collection \`${roleType.collection.name}\`, in the order added.`,
        args: { where: t.arg({ type: filter, description: 'Only the roles that match.' }) },
        resolve: (owner, { where }, { directory }) => directory.lists.held(owner, roleType, where),
      }),
    );
  }

  kit.builder.queryField('user', (t) =>
    t.field({
      type: kit.of(user).object,
      description: 'A user by name. Null if there is none.',
      nullable: true,
      args: { name: t.arg.string({ required: true, description: "The user's name. Letter case counts." }) },
      resolve: (_, { name }, { directory }) => directory.items.user(name),
    }),
  );
}

function ownFields(kit: Kit, roleType: RoleType, t: FieldBuilder): FieldMap {
  const fields: FieldMap = {};
  for (const [name, field] of Object.entries(roleType.fields)) {
    if (!(name in COMMON_FIELDS)) fields[name] = storedField(kit, t, name, field);
    if (field.kind !== 'secret') continue;
    fields[`has${capitalise(name)}`] = t.boolean({
      description: `Whether \`${name}\` is set. Every caller may ask this.`,
      resolve: (role) => name in role.given,
    });
  }
  for (const [name, computed] of Object.entries(roleType.computed ?? {})) {
    fields[name] = t.field({
      type: computed.type === 'Boolean!' ? 'Boolean' : 'String',
      description: computed.description,
      nullable: orNull(computed.type === 'String'),
      resolve: (role) => computedValue(computed, role),
    });
  }
  return fields;
}

function storedField(kit: Kit, t: FieldBuilder, name: string, field: Field): FieldMap[string] {
  const { description } = field;
  switch (field.kind) {
    case 'text':
      return t.string({
        description,
        nullable: orNull(!field.always),
        // Lets the server copy the text from a store's bytes, without decoding it.
        extensions: { stored: name },
        resolve: (role) => textOf(role, name),
      });
    case 'secret':
      return t.string({
        description: `${description} Only an admin and the user who owns it may read it: for others it is \`FORBIDDEN\`.`,
        nullable: true,
        resolve: (role, _, { directory }) => directory.viewer.secretOf(role, name),
      });
    case 'list':
      return t.stringList({ description, resolve: (role) => textsOf(role, name) });
    case 'years':
      return t.int({
        description,
        nullable: true,
        resolve: (role) => yearsSince(textOf(role, field.since) ?? '', utcToday()),
      });
    case 'reference':
      return t.field({
        type: kit.of(field.target).object,
        description,
        nullable: true,
        resolve: (role, _, { directory }) => directory.items.targetOf(role, name),
      });
  }
}

function defineRootList(kit: Kit, roleType: RoleType): void {
  const { connection, filter } = kit.of(roleType);
  const order =
    roleType === user
      ? kit.builder.enumType('UserOrder', {
          description: 'The order of a list of users.',
          values: {
            ...ORDERS,
            SURNAME: {
              description:
                'As in a phone book: by surname, then first name, ignoring case and accents. No surname comes last.',
            },
          },
        })
      : kit.roleOrder;
  kit.builder.queryField(roleType.collection.name, (t) =>
    t.field({
      type: connection,
      description: `Every ${roleType.type} in the directory.`,
      args: {
        where: t.arg({ type: filter, description: 'Only those that match.' }),
        ...(roleType === user && { search: t.arg.string({ description: SEARCH }) }),
        orderBy: t.arg({ type: order, defaultValue: 'ADDED', description: 'The order of the list.' }),
        ...pageArguments(t.arg),
      },
      resolve: (_, args, { directory }) => directory.lists.all(roleType, args),
    }),
  );
}

const SEARCH =
  "What was typed in a search box. Each word must begin a word of the user's names, email addresses, organizations or cities, ignoring case and accents. Three or more digits find a phone number. Blank text finds everyone.";
