import type { FieldMap } from '@pothos/core';
import type { AnsweredItem } from '../../../directory/read/removed-items.js';
import { textOf, textsOf } from '../../../model/item/item.js';
import { utcToday, yearsSince } from '../../../model/person/birth.js';
import { computedValue } from '../../../model/roles/derive.js';
import type { Field } from '../../../model/roles/fields.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { capitalise } from '../../../model/text.js';
import { ORDERS, orNull, type SchemaRefs, type Types } from '../builder.js';
import { pageArguments } from './connections.js';

type FieldBuilder = PothosSchemaTypes.ObjectFieldBuilder<Types, AnsweredItem>;

/** The object type and the root list of each role type, made from its definition. */
export function defineRoleTypes(refs: SchemaRefs): void {
  for (const roleType of refs.catalog.all) {
    refs.of(roleType).object.implement({
      description: roleType.description,
      interfaces: [refs.role, refs.item, refs.node],
      fields: (t) => ownFields(refs, roleType, t),
    });
    defineRootList(refs, roleType);
  }

  for (const roleType of refs.catalog.held) {
    const { object, filter } = refs.of(roleType);
    refs.builder.objectField(refs.of(user).object, roleType.collection.name, (t) =>
      t.field({
        type: [object],
        description: `The roles in the user's collection \`${roleType.collection.name}\`, in the order added.`,
        args: { where: t.arg({ type: filter, description: 'Only the roles that match.' }) },
        resolve: (owner, { where }, { directory }) => directory.lists.held(owner, roleType, where),
      }),
    );
  }

  refs.builder.queryField('user', (t) =>
    t.field({
      type: refs.of(user).object,
      description: 'A user by name. Null if there is none.',
      nullable: true,
      args: { name: t.arg.string({ required: true, description: "The user's name. Letter case counts." }) },
      resolve: (_, { name }, { directory }) => directory.items.user(name),
    }),
  );
}

function ownFields(refs: SchemaRefs, roleType: RoleType, t: FieldBuilder): FieldMap {
  const fields: FieldMap = {};
  for (const [name, field] of Object.entries(roleType.fields)) {
    if (!(name in COMMON_FIELDS)) fields[name] = storedField(refs, t, name, field);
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

function storedField(refs: SchemaRefs, t: FieldBuilder, name: string, field: Field): FieldMap[string] {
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
        type: refs.of(field.target).object,
        description,
        nullable: true,
        resolve: (role, _, { directory }) => directory.items.targetOf(role, name),
      });
  }
}

function defineRootList(refs: SchemaRefs, roleType: RoleType): void {
  const { connection, filter } = refs.of(roleType);
  const order =
    roleType === user
      ? refs.builder.enumType('UserOrder', {
          description: 'The order of a list of users.',
          values: {
            ...ORDERS,
            SURNAME: {
              description:
                'As in a phone book: by surname, then first name, ignoring case and accents. No surname comes last.',
            },
          },
        })
      : refs.roleOrder;
  refs.builder.queryField(roleType.collection.name, (t) =>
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
