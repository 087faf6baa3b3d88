import type { InputFieldMap } from '@pothos/core';
import type { Filter } from '../../../model/query/filter.js';
import type { Field, SecretField } from '../../../model/roles/fields.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import { type Input, type InputFields, type SchemaRefs, typeName } from '../builder.js';
import { defineOperators, type OperatorRefs } from './operators.js';

type Filterable = Exclude<Field, SecretField>;

export function defineFilters(refs: SchemaRefs): void {
  const { catalog } = refs;
  const operators = defineOperators(refs);

  function define(filter: Input<Filter>, subject: string, fields: (t: InputFields) => InputFieldMap): void {
    refs.defineInput(
      filter,
      `Conditions on ${subject}. All that are given must hold. They see the values that the fields return.`,
      (t) => ({
        and: t.field({ type: [filter], description: 'Each of these holds.' }),
        or: t.field({ type: [filter], description: 'At least one of these holds.' }),
        not: t.field({ type: filter, description: 'This does not hold.' }),
        name: t.field({ type: operators.string, description: "The role's name." }),
        ...fieldFilters(refs, operators, t, COMMON_FIELDS),
        attribute: t.field({ type: operators.attribute, description: 'The role has this attribute.' }),
        memberOf: t.field({ type: operators.membership, description: 'A collection links the role.' }),
        ...fields(t),
      }),
    );
  }

  const ownedByUser = (t: InputFields): InputFieldMap => ({
    user: t.field({
      type: refs.of(user).filter,
      description: "The role's `user` matches. For a user, that is the user.",
    }),
  });

  define(refs.roleFilter, 'a role of any type', (t) => ({
    ...ownedByUser(t),
    ...byName(
      catalog.held,
      ({ type }) => type,
      (roleType) =>
        t.field({
          type: refs.of(roleType).filter,
          description: `The role is of the type \`${roleType.type}\`, and matches.`,
        }),
    ),
  }));

  const lists = new Map(
    catalog.held.map((roleType) => [roleType, operators.list(typeName(roleType), refs.of(roleType).filter)]),
  );
  const holds = (t: InputFields): InputFieldMap =>
    byName(
      [...lists],
      ([{ collection }]) => collection.name,
      ([{ collection }, type]) => t.field({ type, description: `Conditions on the user's \`${collection.name}\`.` }),
    );

  for (const roleType of catalog.all) {
    define(refs.of(roleType).filter, `a role of the type \`${roleType.type}\``, (t) => ({
      ...fieldFilters(refs, operators, t, roleType.fields),
      ...(roleType === user ? holds(t) : ownedByUser(t)),
    }));
  }
}

function fieldFilters(
  refs: SchemaRefs,
  operators: OperatorRefs,
  t: InputFields,
  fields: RoleType['fields'],
): InputFieldMap {
  const typeOf = (field: Filterable): Input<Filter> => {
    if (field.kind === 'reference') return refs.of(field.target).filter;
    return { text: operators.string, list: operators.stringList, years: operators.int }[field.kind];
  };
  return byName(
    Object.entries(fields).filter((entry): entry is [string, Filterable] => entry[1].kind !== 'secret'),
    ([name]) => name,
    ([, field]) => {
      const indexed = field.kind === 'text' && field.indexed ? ' Indexed for `eq`, `in` and `startsWith`.' : '';
      return t.field({ type: typeOf(field), description: field.description + indexed });
    },
  );
}

function byName<Each>(
  all: readonly Each[],
  nameOf: (each: Each) => string,
  fieldOf: (each: Each) => InputFieldMap[string],
): InputFieldMap {
  return Object.fromEntries(all.map((each) => [nameOf(each), fieldOf(each)]));
}
