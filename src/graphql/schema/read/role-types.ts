import type { FieldMap } from '@pothos/core';
import type { ReturnedItem } from '../../../directory/index.js';
import { type RelationField, readableFields, type ValueField } from '../../../model/roles/field-values.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { type ObjectFields, ORDERS, orNull, type SchemaRefs } from '../builder.js';
import { pageArguments } from './connections.js';
import { statusArgument } from './people.js';

type FieldBuilder = ObjectFields<ReturnedItem>;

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
    refs.builder.objectField(refs.of(user).object, refs.nameFrom(roleType, roleType.collection.name), (t) =>
      t.field({
        type: [object],
        description: `The roles in the user's collection \`${roleType.collection.name}\`, in the order added.`,
        args: { where: t.arg({ type: filter, description: 'Only the roles that match.' }) },
        resolve: (owner, { where }, { directory }) => directory.lists.held(owner, roleType, where),
      }),
    );
  }
}

function ownFields(refs: SchemaRefs, roleType: RoleType, t: FieldBuilder): FieldMap {
  const fields: FieldMap = {};
  for (const field of readableFields(roleType))
    if (!(field.name in COMMON_FIELDS)) fields[refs.fieldName(roleType, field.name)] = graphqlField(refs, t, field);
  for (const [name, { kind, description }] of Object.entries(roleType.fields)) {
    if (kind !== 'secret') continue;
    fields[name] = t.string({
      description: `${description} Only an admin and the user who owns it may read it: for others it is \`FORBIDDEN\`.`,
      nullable: true,
      resolve: (role, _, { directory }) => directory.viewer.secretOf(role, name),
    });
  }
  return fields;
}

function graphqlField(refs: SchemaRefs, t: FieldBuilder, field: ValueField | RelationField): FieldMap[string] {
  const { name, description } = field;
  if ('target' in field) {
    return t.field({
      type: refs.of(field.target).object,
      description,
      nullable: true,
      resolve: (role, _, { directory }) => directory.items.targetOf(role, name),
    });
  }
  const scalar = field.type.replace(/\W/g, '') as 'String';
  return t.field({
    type: field.type.startsWith('[') ? [scalar] : scalar,
    description,
    nullable: orNull(!field.type.endsWith('!')),
    extensions: field.isStoredText && { stored: name },
    // The type is known only at run time, so Pothos cannot check the value against it.
    resolve: field.read as never,
  });
}

function defineRootList(refs: SchemaRefs, roleType: RoleType): void {
  const { connection, filter } = refs.of(roleType);
  const order =
    roleType.type === user.type
      ? refs.builder.enumType('UserOrder', {
          description: 'The order of a list of users.',
          values: {
            ...ORDERS,
            SURNAME: {
              description:
                "As in a phone book: by surname, then first name, or by a vCard's `SORT-AS`, ignoring case and accents. No surname comes last.",
            },
            FULL_NAME: { description: 'By the name that is shown, ignoring case and accents.' },
            RELEVANCE: {
              description:
                "The best matches of `search` first: whole names, names' beginnings, email addresses, then the rest. If nobody matches, each word may have one slip.",
            },
          },
        })
      : refs.roleOrder;
  refs.builder.queryField(refs.nameFrom(roleType, roleType.collection.name), (t) =>
    t.field({
      type: connection,
      description: `Every ${roleType.type} in the directory.`,
      args: {
        where: t.arg({ type: filter, description: 'Only those that match.' }),
        ...(roleType.type === user.type && { search: t.arg.string({ description: SEARCH }) }),
        orderBy: t.arg({ type: order, defaultValue: 'ADDED', description: 'The order of the list.' }),
        status: statusArgument(refs, t.arg),
        ...pageArguments(t.arg),
      },
      resolve: (_, args, { directory }) => directory.lists.all(roleType, args),
    }),
  );
}

const SEARCH =
  "What was typed in a search box. Each word must begin a word of the user's names, email addresses, job title, department, organizations or cities, ignoring case and accents. Three or more digits find a phone number. Blank text finds everyone.";
