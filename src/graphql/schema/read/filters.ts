import type { InputFieldMap } from '@pothos/core';
import type { Filter } from '../../../model/query/filter.js';
import { COMMON_FIELDS, type RoleType } from '../../../model/roles/role-type.js';
import { user } from '../../../model/roles/user.js';
import type { Input, InputFields, InputFieldsOf, SchemaRefs } from '../builder.js';
import { defineOperators } from './operators.js';

export function defineFilters(refs: SchemaRefs): void {
  const { catalog } = refs;
  const operators = defineOperators(refs);

  function fieldFilters(t: InputFields, fields: RoleType['fields'], of?: RoleType): InputFieldMap {
    const byKind = {
      text: operators.string,
      list: operators.stringList,
      years: operators.int,
      person: refs.of(user).filter,
    };
    const filters: InputFieldMap = {};
    for (const [name, field] of Object.entries(fields)) {
      if (field.kind === 'secret' || field.kind === 'flag' || field.kind === 'internal') continue;
      const type = field.kind === 'reference' ? refs.of(field.target).filter : byKind[field.kind];
      const indexed = field.kind === 'text' && field.indexed ? ' Indexed for `eq`, `in` and `startsWith`.' : '';
      filters[of ? refs.fieldName(of, name) : name] = t.field({ type, description: field.description + indexed });
    }
    return filters;
  }

  function define(filter: Input<Filter>, subject: string, fields: InputFieldsOf): void {
    refs.defineInput(
      filter,
      `Conditions on ${subject}. All that are given must hold. They see the values that the fields return.`,
      (t) => ({
        and: t.field({ type: [filter], description: 'Each of these holds.' }),
        or: t.field({ type: [filter], description: 'At least one of these holds.' }),
        not: t.field({ type: filter, description: 'This does not hold.' }),
        name: t.field({ type: operators.string, description: "The role's name." }),
        ...fieldFilters(t, COMMON_FIELDS),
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

  define(refs.roleFilter, 'a role of any type', (t) => {
    const filters = ownedByUser(t);
    for (const roleType of catalog.held) {
      const description = `The role is of the type \`${roleType.type}\`, and matches.`;
      filters[refs.nameFrom(roleType, roleType.type)] = t.field({ type: refs.of(roleType).filter, description });
    }
    return filters;
  });

  const lists = catalog.held.map(
    (roleType) =>
      [
        refs.nameFrom(roleType, roleType.collection.name),
        operators.list(refs.typeName(roleType), refs.of(roleType).filter),
      ] as const,
  );
  const heldByUser = (t: InputFields): InputFieldMap =>
    Object.fromEntries(
      lists.map(([name, type]) => [name, t.field({ type, description: `Conditions on the user's \`${name}\`.` })]),
    );

  for (const roleType of catalog.all) {
    define(refs.of(roleType).filter, `a role of the type \`${roleType.type}\``, (t) => ({
      ...fieldFilters(t, roleType.fields, roleType),
      ...(roleType.type === user.type && { hasManager: t.boolean({ description: 'Whether the user has a manager.' }) }),
      ...(roleType.type === user.type ? heldByUser(t) : ownedByUser(t)),
    }));
  }
}
